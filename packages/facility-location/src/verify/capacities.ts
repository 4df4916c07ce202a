// What capacities and the rules on pairs do to the loads of the bound.
import type { Multipliers } from '../question/answer.js';
import { type Question, reachOf } from './question.js';
import type { Bid } from './ruler.js';
import { chargeAt, LEEWAY } from './rules.js';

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

/**
 * By site: the most that bids can gain there, pair by pair. With capacities, that is what fits if a
 * part of a client may count. `multipliers` are from 0 up.
 */
export function loadsByPairs(
  question: Question,
  bids: readonly Bid[],
  sites: readonly number[],
  { service = [], minLoad = [] }: Multipliers,
): Float64Array {
  const { ruler, loads, demands, isSplit, capacities, floors, levels, costs } = question;
  const most = new Float64Array(costs.length);
  const groupSize = capacities ? Math.ceil(HELD / (bids.length + 1)) : sites.length;
  const subsidyAt = (site: number): number => (floors ? (minLoad[site] ?? 0) : 0);
  /** What a unit of demand pays for the levels that this distance is beyond. */
  const finesAt = (distance: number): number =>
    levels.reduce((sum, { reach }, at) => (distance > reach ? sum + (service[at] ?? 0) : sum), 0);
  // Sites that pay alike are searched together, so that few searches go far.
  const sorted = sites.toSorted((a, b) => subsidyAt(a) - subsidyAt(b));
  for (let first = 0; first < sorted.length; first += groupSize) {
    const group = sorted.slice(first, first + groupSize);
    const offers = new Map(group.map((site) => [site, { gains: [0], sizes: [1] }]));
    const search = ruler.among(group);
    const topSubsidy = subsidyAt(group[group.length - 1]);
    const leastCharge = group.reduce(
      (least, site) => Math.min(least, chargeAt(question, site)),
      Infinity,
    );
    for (const { client, price, weight } of bids) {
      const paid = price + topSubsidy * loads[client];
      const worth = paid + LEEWAY * Math.abs(paid) - leastCharge * demands[client];
      if (!(worth > 0)) continue;
      const fined = levels.filter(
        ({ reach }) => finesAt(reach * (1 + LEEWAY)) * demands[client] >= worth,
      );
      const radius = Math.min(
        reachOf(question, client),
        worth / weight,
        ...fined.map(({ reach }) => reach * (1 + LEEWAY)),
      );
      search(client, radius, (site, distance) => {
        const charged = demands[client] * (chargeAt(question, site) + finesAt(distance));
        const gain = price - weight * distance - charged + subsidyAt(site) * loads[client];
        if (!(gain > 0)) return;
        if (!capacities) most[site] += gain;
        else if (isSplit || loads[client] <= capacities[site] * ROOM) {
          offers.get(site)?.gains.push(gain);
          offers.get(site)?.sizes.push(loads[client]);
        }
      });
    }
    if (!capacities) continue;
    for (const [site, { gains, sizes }] of offers) {
      const gained = knapsack(gains, sizes, capacities[site] * ROOM);
      const repaid = subsidyAt(site) * (floors?.[site] ?? 0) * (1 - LEEWAY);
      // The two cancel, so what rounding may have done to them is added.
      const rounding = repaid > 0 ? gains.length * 2 ** -51 * (gained + repaid) : 0;
      most[site] = gained - repaid + rounding;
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
