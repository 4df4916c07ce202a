import { Pricing } from '../bounds/pricing.js';
import { isCapacitated, knapsackLoads, largestAt } from '../capacities/knapsack.js';
import { boundUnderRules } from '../model/bound.js';
import type { Incumbent } from '../model/incumbent.js';
import { type Model, rowOfClient } from '../model/model.js';
import { chargesUnder } from '../question/site-limits.js';
import type { Work } from '../work.js';

/** HiGHS runs in 32-bit WebAssembly, whose memory a larger model would exhaust. */
export const MAX_PAIRS = 1_000_000;

/** The sites and pairs that a plan no dearer than the best known could use. */
export interface Kernel {
  readonly sites: Int32Array;
  /** Per client of `model.clients`, where its pairs begin. */
  readonly starts: number[];
  /** -1 for going unserved. */
  readonly pairSites: number[];
  readonly pairDistances: number[];
  readonly pairCosts: number[];
}

/**
 * Any plan costs the price bound, plus the unused budget of each open site, plus what each client
 * pays above its price. So a site or pair whose share alone exceeds the gap can be left out.
 */
export function* reduce(model: Model, best: Incumbent): Work<Kernel | undefined> {
  const { space, weights, clients, costs, penalties, capacity } = model;
  // What follows does not hold for the prices of these rules, and all pairs then stay.
  const isPriced = !model.service && !model.coverTimes && !capacity?.floors;
  const prices = isPriced ? best.prices : best.prices.map(() => 0);
  const pricing = new Pricing(model, costs, 0);
  if (!capacity) yield* pricing.evaluate(prices, model.sites);
  const loads =
    isPriced && isCapacitated(model) ? yield* knapsackLoads(model, prices) : pricing.loads;
  const { value, surcharge, multipliers } = boundUnderRules(model, prices, loads);
  const charges = model.limits && chargesUnder(model.limits, multipliers, costs.length);
  // With K, prices and surcharge can dwarf the cost and cancel, so rounding follows their size.
  const rounding = 1e-9 * prices.reduce((sum, price) => sum + price, best.cost);
  const room = best.cost + rounding - value;
  // No part of a better plan costs more than the best one. That keeps placeholders from HiGHS.
  const ceiling = best.cost * (1 + 1e-9);

  const slack = new Float64Array(space.n).fill(Number.NaN);
  for (const site of model.sites) {
    const unused = costs[site] + (charges?.[site] ?? surcharge) - loads[site];
    if (unused <= room && costs[site] <= ceiling) slack[site] = Math.max(0, unused);
  }
  for (const site of model.kept) slack[site] = 0;

  const marks = slack.map((unused) => 0 * unused);
  const sites = model.sites.filter((site) => marks[site] === 0).sort();
  const kernel: Kernel = { sites, starts: [0], pairSites: [], pairDistances: [], pairCosts: [] };
  // A part of a client may go where the whole could not, down to a part that HiGHS takes for 0.
  const parts = capacity?.isSplit ? 1e9 : 1;
  const list = (client: number, site: number, distance: number, cost: number): void => {
    const unused = site < 0 ? 0 : slack[site];
    if (unused + Math.max(0, cost - prices[client]) / parts > room || cost > parts * ceiling)
      return;
    kernel.pairSites.push(site);
    kernel.pairDistances.push(distance);
    kernel.pairCosts.push(cost);
  };
  for (const client of clients) {
    const penalty = penalties?.[client] ?? Infinity;
    const radius =
      weights[client] > 0 ? (prices[client] + parts * room) / weights[client] : Infinity;
    const { count, ranks, distances } = rowOfClient(model, client).within(marks, radius);
    for (let at = 0; at < count; at++) {
      const cost = weights[client] * distances[at];
      const fits =
        !capacity || capacity.loads[client] <= largestAt(capacity.limits[ranks[at]], capacity);
      if (fits && cost <= penalty) list(client, ranks[at], distances[at], cost);
    }
    if (penalties) list(client, -1, Infinity, penalty);
    if (kernel.starts.push(kernel.pairSites.length) % 64 === 0) yield;
    if (kernel.pairSites.length > MAX_PAIRS) return undefined;
  }
  return kernel;
}
