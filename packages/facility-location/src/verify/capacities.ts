// What capacities add to the bound.
import type { Question } from './question.js';
import type { Bid } from './ruler.js';

/** Loads of 0.1 and 0.2 fit into 0.3. Plans may be this full, and so proofs have to allow it. */
export const ROOM = 1 + 1e-10;
/** Sites are taken in groups, so that at most this many bids are held at once. */
const HELD = 2e7;

/** How many of the `free` sites it takes, beside the kept ones, to hold the load of all clients. */
export function fewestToHold(
  { loads, kept }: Question,
  capacities: Float64Array,
  free: readonly number[],
): number {
  const total = loads.reduce((a, b) => a + b);
  const sizes = Float64Array.from(free, (site) => capacities[site]).sort();
  let held = [...kept].reduce((sum, site) => sum + capacities[site], 0);
  let count = 0;
  while (count < sizes.length && held * ROOM < total) held += sizes[sizes.length - ++count];
  return count;
}

/** By site: the most that bids can gain there within its capacity, if a part of a client may count. */
export function loadsThatFit(
  { ruler, loads, maxDistance, isSplit }: Question,
  capacities: Float64Array,
  bids: readonly Bid[],
  sites: readonly number[],
): Float64Array {
  const most = new Float64Array(capacities.length);
  const groupSize = Math.ceil(HELD / (bids.length + 1));
  for (let first = 0; first < sites.length; first += groupSize) {
    const group = sites.slice(first, first + groupSize);
    const offers = new Map(group.map((site) => [site, { gains: [0], sizes: [1] }]));
    const search = ruler.among(group);
    for (const { client, price, weight } of bids) {
      search(client, Math.min(maxDistance, (price / weight) * ROOM), (site, distance) => {
        const gain = price - weight * distance;
        if (!(gain > 0) || (!isSplit && loads[client] > capacities[site] * ROOM)) return;
        offers.get(site)?.gains.push(gain);
        offers.get(site)?.sizes.push(loads[client]);
      });
    }
    for (const [site, { gains, sizes }] of offers) {
      most[site] = knapsack(gains, sizes, capacities[site] * ROOM);
    }
  }
  return most;
}

/** Takes the best gain per size first. */
function knapsack(gains: readonly number[], sizes: readonly number[], capacity: number): number {
  const rates = gains.map((gain, at) => Math.min(gain / sizes[at], Number.MAX_VALUE));
  let value = 0;
  let room = capacity;
  for (const at of [...rates.keys()].sort((a, b) => rates[b] - rates[a])) {
    if (sizes[at] > room) return value + rates[at] * room;
    value += gains[at];
    room -= sizes[at];
  }
  return value;
}
