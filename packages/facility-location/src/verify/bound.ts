import { fewestToHold, loadsThatFit } from './capacities.js';
import type { Question } from './question.js';
import type { Bid } from './ruler.js';

/** The least terms are sorted again once there are this many times as many as are wanted. */
const RECOUNT = 1.2;
const MANY_CLIENTS = 100_000;
/** More than the allowances for rounding take from a bound. */
const BEYOND_CLAIM = 1e-7;

/** What the prices prove of the quantity minimised. For `worst` they prove `claimed` or nothing. */
export function provenBy(
  question: Question,
  prices: readonly number[],
  claimed: number,
  likely: ReadonlySet<number>,
): number {
  const { goal, ruler, count = Infinity } = question;
  const weights = question.weights.map((weight) => (goal.travel === 'summed' ? weight : 0));
  const costs = question.costs.map((cost) => goal.perSite ?? cost);
  if (goal.travel !== 'longest') {
    const priced = { ...question, weights, costs };
    // Among so many, it takes far longer to find the very least terms than to see that none is too low.
    if (prices.length >= MANY_CLIENTS && question.count !== undefined && !question.capacities) {
      const proven = boundFrom(priced, prices, likely, claimed * (1 + BEYOND_CLAIM));
      if (proven >= claimed) return proven;
    }
    return boundFrom(priced, prices, likely);
  }
  // If it takes more than K sites to cover within a radius, K sites leave someone further away.
  const radius = claimed * (1 - 1e-11) - 2 * ruler.doubt(claimed);
  const covering = {
    ...question,
    weights,
    costs: costs.map(() => 1),
    count: undefined,
    maxDistance: radius,
  };
  if (!(radius >= 0 && boundFrom(covering, prices, likely) > count)) return 0;
  return ruler.isWhole ? Math.floor(radius) + 1 : radius;
}

/**
 * The Lagrangian bound. For any prices v, no solution costs less than Σ v_j plus the least that a
 * permitted choice of sites makes of Σ (f_i − load_i), where load_i = Σ_j max(0, v_j − w_j·d_ij).
 * A price counts up to its client's penalty, and a load up to what fits into the site.
 * `likely` are sites that this choice may well take. They only save time. With K, a bound above
 * `enough` may come out too low, down to about that.
 */
function boundFrom(
  question: Question,
  prices: readonly number[],
  likely: ReadonlySet<number>,
  enough?: number,
): number {
  const { weights, costs, kept, forbidden, count, maxDistance, ruler, penalties, capacities } =
    question;
  const bids: Bid[] = prices
    .map((price, client) => ({ client, price, weight: weights[client] }))
    .filter(({ price }) => price > 0);
  const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  // Without these allowances, huge prices that cancel could pass their rounding off as a proof.
  const perSum = (prices.length + costs.length) * 2 ** -53;
  const perLoad = total(bids.map(({ price }) => price)) * 2 ** -51;

  const termOf = (site: number, load: number): number =>
    costs[site] - load * (1 + perSum) - perLoad;
  /**
   * The terms of these sites. One that is surely above `ceiling`, or above `wanted` others, may be
   * given too low, down to that.
   */
  const termsOf = (sites: readonly number[], from: number, wanted = Infinity): number[] => {
    let ceiling = from;
    const least: number[] = [];
    const lowerCeiling = (site: number, load: number): void => {
      const term = termOf(site, load);
      if (!(term < ceiling) || least.push(term) < RECOUNT * wanted) return;
      least.sort((a, b) => a - b).length = wanted;
      ceiling = least[wanted - 1];
    };
    const loads = capacities
      ? loadsThatFit(question, capacities, bids, sites)
      : ruler.loads(bids, sites, maxDistance, (site) => costs[site] - ceiling, lowerCeiling);
    return sites.map((site) => termOf(site, loads[site]));
  };
  const allowed = [...costs.keys()].filter((site) => !forbidden.has(site));
  const free = allowed.filter((site) => !kept.has(site));
  const earned = prices.map((price, client) => Math.min(price, penalties?.[client] ?? price));
  const certain = earned.concat(termsOf([...kept], Infinity));
  let added: number[];
  const least = capacities && !penalties ? fewestToHold(question, capacities, free) : 0;
  if (count === undefined && least > 0) {
    const terms = termsOf(free, Infinity).sort((a, b) => a - b);
    added = terms.some(Number.isNaN) ? terms : terms.filter((term, at) => at < least || term < 0);
  } else if (count === undefined) added = termsOf(free, 0).filter((term) => !(term >= 0));
  else {
    const wanted = Math.max(0, count - kept.size);
    const ofLikely = (): number[] =>
      termsOf(
        free.filter((site) => likely.has(site)),
        Infinity,
      );
    const ceiling =
      enough === undefined
        ? (ofLikely().sort((a, b) => a - b)[wanted - 1] ?? Infinity)
        : (enough - total(certain)) / wanted;
    const terms = wanted > 0 ? termsOf(free, ceiling, wanted) : [];
    added = terms.some(Number.isNaN) ? terms : terms.sort((a, b) => a - b).slice(0, wanted);
  }
  const parts = certain.concat(added);
  const bound = total(parts) - perSum * total(parts.map(Math.abs));
  if (!(bound > 0)) return 0;
  const isWhole =
    (weights.every((weight) => weight === 0) || ruler.isWhole) &&
    (!question.isSplit || (question.goal.travel === 'free' && !penalties)) &&
    (penalties?.every(Number.isInteger) ?? true) &&
    weights.every(Number.isInteger) &&
    allowed.every((site) => Number.isInteger(costs[site]));
  return isWhole ? Math.ceil(bound) : bound;
}
