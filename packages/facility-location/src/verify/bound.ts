import type { Question } from './question.js';
import type { Bid } from './ruler.js';

/**
 * The Lagrangian bound. For any prices v, no solution costs less than Σ v_j plus the least that a
 * permitted choice of sites makes of Σ (f_i − load_i), where load_i = Σ_j max(0, v_j − w_j·d_ij).
 * `likely` are sites that this choice may well take. They only save time.
 */
export function boundFrom(
  question: Question,
  prices: readonly number[],
  likely: ReadonlySet<number>,
): number {
  const { weights, costs, kept, forbidden, count, maxDistance, ruler } = question;
  const bids: Bid[] = prices
    .map((price, client) => ({ client, price, weight: weights[client] }))
    .filter(({ price }) => price > 0);
  const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  // Without these allowances, huge prices that cancel could pass their rounding off as a proof.
  const perSum = (prices.length + costs.length) * 2 ** -53;
  const perLoad = total(bids.map(({ price }) => price)) * 2 ** -51;

  /** The terms of these sites. One that is surely above `ceiling` may be given too low, down to that. */
  const termsOf = (sites: readonly number[], ceiling: number): number[] => {
    const loads = ruler.loads(bids, sites, maxDistance, (site) => costs[site] - ceiling);
    return sites.map((site) => costs[site] - loads[site] * (1 + perSum) - perLoad);
  };
  const allowed = [...costs.keys()].filter((site) => !forbidden.has(site));
  const free = allowed.filter((site) => !kept.has(site));
  let added: number[];
  if (count === undefined) added = termsOf(free, 0).filter((term) => !(term >= 0));
  else {
    const wanted = Math.max(0, count - kept.size);
    const known = termsOf(
      free.filter((site) => likely.has(site)),
      Infinity,
    ).sort((a, b) => a - b);
    const terms = termsOf(free, known[wanted - 1] ?? Infinity);
    added = terms.some(Number.isNaN) ? terms : terms.sort((a, b) => a - b).slice(0, wanted);
  }
  const parts = [...prices, ...termsOf([...kept], Infinity), ...added];
  const bound = total(parts) - perSum * total(parts.map(Math.abs));
  if (!(bound > 0)) return 0;
  const isWhole =
    ruler.isWhole &&
    weights.every(Number.isInteger) &&
    allowed.every((site) => Number.isInteger(costs[site]));
  return isWhole ? Math.ceil(bound) : bound;
}
