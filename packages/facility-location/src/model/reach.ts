// Which sites a client may use.
import type { Distances } from '@roundtable/metrics';
import { InfeasibleError, listIds } from '../errors.js';
import type { Terms } from '../options.js';

/** More than a sum of thousands of lengths is off by, and too odd a number for any input to hit. */
const ROUNDING = 2 ** -40;
/** A nanometre or so of latitude is lost in reading it, and more in the trigonometry. */
const ROUNDING_KM = 1e-9;
/** Distances this many times longer than all others stand for "no route". */
const PLACEHOLDER_JUMP = 8;

/** `--max-distance`, raised by what rounding may have added to a distance that equals it. */
export function reachOf({ maxDistance = Infinity }: Terms, distances?: Distances): number {
  const reach = maxDistance * (1 + ROUNDING);
  if (distances?.kind !== 'points' || reach === Infinity) return reach;
  if (distances.geometry === 'great-circle') return reach + ROUNDING_KM;
  if (distances.geometry !== 'euclidean') return reach;
  // A coordinate is off in proportion to its own size, however close the other point is.
  const largest = (values: Float64Array = new Float64Array(0)): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const extent = Math.max(largest(distances.clients), largest(distances.sites));
  return reach + distances.dimension * Number.EPSILON * extent;
}

/**
 * If the longest distances up to `limit` look like placeholders, such as 999999, the longest below
 * them. Only the search takes this hint: costs and bounds use every distance as given.
 */
export function belowPlaceholders(
  distances: Readonly<Float64Array>,
  limit: number,
): number | undefined {
  const longestUpTo = (most: number): number => {
    let longest = -1;
    for (let at = 0; at < distances.length; at++) {
      if (distances[at] > longest && distances[at] <= most) longest = distances[at];
    }
    return longest;
  };
  const longest = longestUpTo(Math.min(limit, Number.MAX_VALUE));
  const below = longestUpTo(longest / 2);
  return below >= 0 && longest > PLACEHOLDER_JUMP * (below || 10) ? below : undefined;
}

export function outOfReach(
  clients: readonly string[],
  { maxDistance, forbid }: Terms,
): InfeasibleError {
  const named = listIds(clients);
  const who =
    clients.length === 1 ? `Client ${named} has` : `${clients.length} clients, ${named}, have`;
  const within = maxDistance === undefined ? 'in reach' : `within --max-distance ${maxDistance}`;
  const remedies = [
    maxDistance === undefined ? 'Add the missing distances' : 'Raise --max-distance',
    forbid?.length ? 'forbid fewer sites' : 'add a site nearby',
  ];
  return new InfeasibleError(`${who} no site ${within}. ${remedies.join(', or ')}.`);
}
