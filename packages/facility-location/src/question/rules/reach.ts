import type { Distances } from '@roundtable/metrics';
import { InfeasibleError, listIds } from '../../errors.js';
import type { Rule } from '../costs.js';
import type { Terms } from '../terms.js';

/** More than a sum of thousands of lengths is off by, and too odd a number for any input to hit. */
const ROUNDING = 2 ** -40;
/** A nanometre or so of latitude is lost in reading it, and more in the trigonometry. */
const ROUNDING_KM = 1e-9;

/** The limit is raised by what rounding may have added to a distance that equals it. */
export const reach: Rule = {
  apply: (_, { maxDistance }, { distances }) =>
    maxDistance === undefined
      ? undefined
      : { maxDistance: maxDistance * (1 + ROUNDING) + lostInReading(distances) },
};

function lostInReading(distances: Distances | undefined): number {
  if (distances?.kind !== 'points') return 0;
  if (distances.geometry !== 'euclidean')
    return distances.geometry === 'great-circle' ? ROUNDING_KM : 0;
  // A coordinate is off in proportion to its own size, however close the other point is.
  const largest = (values: Float64Array = new Float64Array(0)): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const extent = Math.max(largest(distances.clients), largest(distances.sites));
  return distances.dimension * Number.EPSILON * extent;
}

export function outOfReach(
  clients: readonly string[],
  { maxDistance, forbid }: Terms,
): InfeasibleError {
  const named = listIds(clients);
  // A table of covers sets this limit itself, and no higher one would help.
  if (maxDistance === 0) {
    const remedy = forbid?.length ? 'Forbid fewer sites, or add' : 'Add';
    return new InfeasibleError(`No site covers ${named}. ${remedy} a site that does.`);
  }
  const who =
    clients.length === 1 ? `Client ${named} has` : `${clients.length} clients, ${named}, have`;
  const within = maxDistance === undefined ? 'in reach' : `within --max-distance ${maxDistance}`;
  const remedies = [
    maxDistance === undefined ? 'Add the missing distances' : 'Raise --max-distance',
    forbid?.length ? 'forbid fewer sites' : 'add a site nearby',
  ];
  return new InfeasibleError(`${who} no site ${within}. ${remedies.join(', or ')}.`);
}
