import { boundOf } from '../bounds/bound.js';
import type { Incumbent } from '../incumbent.js';
import { type Model, rowOfClient } from '../model/model.js';
import { inBatches, type Work } from '../work.js';

/** HiGHS runs in 32-bit WebAssembly, whose memory a larger model would exhaust. */
export const MAX_PAIRS = 1_000_000;

/** The sites and pairs that a plan no dearer than the best known could use. */
export interface Kernel {
  readonly sites: Int32Array;
  /** Per client of `model.clients`, where its pairs begin. */
  readonly starts: number[];
  readonly pairSites: number[];
  readonly pairCosts: number[];
}

/**
 * Any plan costs the price bound, plus the unused budget of each open site, plus what each client
 * pays above its price. So a site or pair whose share alone exceeds the gap can be left out.
 */
export function* reduce(model: Model, best: Incumbent): Work<Kernel | undefined> {
  const { space, weights, clients, maxDistance } = model;
  const { prices, surcharge } = best;
  // With K, prices and surcharge can dwarf the cost and cancel, so rounding follows their size.
  const rounding = 1e-9 * prices.reduce((sum, price) => sum + price, best.cost);
  const room = best.cost + rounding - boundOf(model, prices, surcharge);
  const reach = new Float64Array(space.n).fill(Number.NaN);
  for (const client of clients) {
    if (prices[client] > 0) reach[space.firstClient + client] = prices[client] / weights[client];
  }

  const slack = new Float64Array(space.n).fill(Number.NaN);
  yield* inBatches(model.sites.length, 32, (start, end) => {
    for (const site of model.sites.subarray(start, end)) {
      const { count, ranks, distances } = space.toClients.row(site, maxDistance).within(reach, 0);
      let unused = model.costs[site] + surcharge;
      for (let at = 0; at < count; at++) {
        const client = ranks[at] - space.firstClient;
        unused -= prices[client] - weights[client] * distances[at];
      }
      if (unused <= room) slack[site] = Math.max(0, unused);
    }
  });
  for (const site of model.kept) slack[site] = 0;

  const marks = slack.map((unused) => 0 * unused);
  const sites = model.sites.filter((site) => marks[site] === 0).sort();
  const kernel: Kernel = { sites, starts: [0], pairSites: [], pairCosts: [] };
  for (const client of clients) {
    const radius = weights[client] > 0 ? (prices[client] + room) / weights[client] : Infinity;
    const { count, ranks, distances } = rowOfClient(model, client).within(marks, radius);
    for (let at = 0; at < count; at++) {
      const cost = weights[client] * distances[at];
      if (slack[ranks[at]] + cost - prices[client] > room) continue;
      kernel.pairSites.push(ranks[at]);
      kernel.pairCosts.push(cost);
    }
    if (kernel.starts.push(kernel.pairSites.length) % 64 === 0) yield;
    if (kernel.pairSites.length > MAX_PAIRS) return undefined;
  }
  return kernel;
}
