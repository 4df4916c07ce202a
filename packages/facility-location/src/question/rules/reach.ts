import { type Distances, InputError } from '@roundtable/metrics';
import { InfeasibleError, listIds } from '../../errors.js';
import type { Costs, Rule } from '../costs.js';
import { objectiveOf } from '../objectives/index.js';
import type { Terms } from '../terms.js';

/** More than a sum of thousands of lengths is off by, and too odd a number for any input to hit. */
const ROUNDING = 2 ** -40;
/** A nanometre or so of latitude is lost in reading it, and more in the trigonometry. */
const ROUNDING_KM = 1e-9;

/** No client is served from beyond its own reach, or without one from beyond the common limit. */
export const reach: Rule = {
  apply(_, { maxDistance }, { distances, clients }) {
    if (maxDistance === undefined && !clients.reaches) return undefined;
    const raised = withRounding(distances);
    const common = raised(maxDistance ?? Infinity);
    const reaches = clients.reaches?.map((own) => (Number.isNaN(own) ? common : raised(own)));
    return reaches
      ? { reaches, maxDistance: reaches.reduce((most, own) => Math.max(most, own), 0) }
      : { maxDistance: common };
  },

  check(_, terms, { clients: { ids, reaches } }) {
    const isNeeded = objectiveOf(terms).needs.maxDistance && !terms.service?.length;
    if (!reaches || !isNeeded || terms.maxDistance !== undefined) return;
    const blank = ids.filter((_, client) => Number.isNaN(reaches[client]));
    if (blank.length === 0) return;
    throw new InputError(
      `No reach is given for ${listIds(blank)}. Fill it in, or give --max-distance for all that have none.`,
    );
  },

  flagIn: (_, { clients }) => clients.reaches && '--reach-column',
};

/** Raises a limit by what rounding may have added to a distance that equals it. */
export function withRounding(distances: Distances | undefined): (limit: number) => number {
  const lost = lostInReading(distances);
  return (limit) => limit * (1 + ROUNDING) + lost;
}

/** Ends "serving every client …". */
export function wordReach({ maxDistance = Infinity }: Terms, { reaches }: Costs): string {
  if (reaches) return 'within its own reach';
  return maxDistance < Infinity
    ? `within --max-distance ${maxDistance}`
    : 'over the pairs that are given';
}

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
  { reaches, coverTimes }: Partial<Costs> = {},
): InfeasibleError {
  const named = listIds(clients);
  if (coverTimes) {
    return new InfeasibleError(
      `Fewer than ${coverTimes} sites are in reach of ${named}. Lower --cover-times, raise the reach, or add sites.`,
    );
  }
  if (reaches) {
    const remedy = forbid?.length ? 'forbid fewer sites' : 'add a site nearby';
    return new InfeasibleError(`No site is within the reach of ${named}. Raise it, or ${remedy}.`);
  }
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
