import type { Multipliers } from '../question/answer.js';
import { fewestToHold, loadsByPairs } from './capacities.js';
import { relaxLimits } from './limits.js';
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
  given: Multipliers = {},
): number {
  const { goal, ruler, count = Infinity, limits } = question;
  // These two are multipliers of limits on one side, and prove nothing below 0.
  const [service, minLoad] = [given.service, given.minLoad].map((own = []) =>
    own.map((one) => Math.max(0, one)),
  );
  const multipliers = { ...given, service, minLoad };
  const weights = question.weights.map((weight) => (goal.travel === 'summed' ? weight : 0));
  const costs = question.costs.map((cost) => goal.perSite ?? cost);
  if (goal.travel !== 'longest') {
    const priced = { ...question, weights, costs, multipliers };
    // Among so many, it takes far longer to find the very least terms than to see that none is too low.
    if (
      prices.length >= MANY_CLIENTS &&
      question.count !== undefined &&
      !question.capacities &&
      !limits
    ) {
      const proven = boundFrom(priced, prices, likely, claimed * (1 + BEYOND_CLAIM));
      if (proven >= claimed) return proven;
    }
    return boundFrom(priced, prices, likely);
  }
  // If it takes more than K sites to cover within a radius, K sites leave someone further away. Under
  // limits, sites are free, and a cover that would cost anything does not exist.
  const radius = claimed * (1 - 1e-11) - 2 * ruler.doubt(claimed);
  const covering = {
    ...question,
    weights,
    multipliers,
    costs: costs.map(() => (limits ? 0 : 1)),
    count: undefined,
    maxDistance: radius,
  };
  if (!(radius >= 0 && boundFrom(covering, prices, likely) > (limits ? 0 : count))) return 0;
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
  question: Question & { readonly multipliers: Multipliers },
  prices: readonly number[],
  likely: ReadonlySet<number>,
  enough?: number,
): number {
  const { weights, kept, forbidden, maxDistance, ruler, penalties, capacities } = question;
  const { limits, floors, levels, coverTimes, multipliers } = question;
  const { charges, refunds } = relaxLimits(question, multipliers);
  const costs = question.costs.map((cost, site) => cost + charges[site]);
  const count = limits ? undefined : question.count;
  const hasCharges = (question.handling ?? question.inbound) !== undefined;
  const isPlain = !capacities && !hasCharges && !question.reaches && levels.length === 0;
  const bids: Bid[] = prices
    .map((price, client) => ({ client, price, weight: weights[client] }))
    .filter(({ price }) => price > 0 || floors);
  const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  // Without these allowances, huge prices that cancel could pass their rounding off as a proof.
  const perSum = (prices.length + costs.length) * 2 ** -53;
  const perLoad = total(bids.map(({ price }) => Math.abs(price))) * 2 ** -51;

  const termOf = (site: number, load: number): number =>
    costs[site] - load - Math.abs(load) * perSum - perLoad;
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
    const loads = isPlain
      ? ruler.loads(bids, sites, maxDistance, (site) => costs[site] - ceiling, lowerCeiling)
      : loadsByPairs(question, bids, sites, multipliers);
    return sites.map((site) => termOf(site, loads[site]));
  };
  const allowed = [...costs.keys()].filter((site) => !forbidden.has(site));
  const free = allowed.filter((site) => !kept.has(site));
  const earned = prices.map((price, client) =>
    Math.min(coverTimes * price, penalties?.[client] ?? Infinity),
  );
  const certain = earned.concat(
    termsOf([...kept], Infinity),
    refunds.map((refund) => -refund),
  );
  let added: number[];
  const least = capacities && !penalties && !limits ? fewestToHold(question, capacities, free) : 0;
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
    !hasCharges &&
    (weights.every((weight) => weight === 0) || ruler.isWhole) &&
    (!question.isSplit || (question.goal.travel === 'free' && !penalties)) &&
    (penalties?.every(Number.isInteger) ?? true) &&
    weights.every(Number.isInteger) &&
    allowed.every((site) => Number.isInteger(question.costs[site]));
  return isWhole ? Math.ceil(bound) : bound;
}
