import type { Model } from '../model/model.js';
import { inBatches, type Work } from '../work.js';

export interface Pricing {
  /** Overload no site at all. In the order of `model.clients`. */
  readonly prices: Float64Array;
  /** By site: how much of the cut in prices it caused. */
  readonly blame: Float64Array;
  readonly effort: number;
}

/**
 * Holds prices found on a sample of the sites to every site, cutting them as `feasiblePrices` does.
 * Each site's clients come from the index and are forgotten at once, so no pair is ever stored.
 */
export function* priceEverySite(
  model: Model,
  wanted: Float64Array,
  budgets: Float64Array,
): Work<Pricing> {
  const { space, clients, sites, weights, maxDistance } = model;
  const price = new Float64Array(space.n);
  const weight = new Float64Array(space.n);
  const reach = new Float64Array(space.n).fill(Number.NaN);
  for (const [at, client] of clients.entries()) {
    const rank = space.firstClient + client;
    price[rank] = wanted[at];
    weight[rank] = weights[client];
    if (wanted[at] > 0) reach[rank] = wanted[at] / weights[client];
  }

  const cuts = new Float64Array(space.n);
  const culprits = new Int32Array(space.n);
  let effort = 0;
  const holdTo = (site: number): void => {
    const { count, ranks, distances } = space.toClients.row(site, maxDistance).within(reach, 0);
    let load = 0;
    for (let at = 0; at < count; at++) load += price[ranks[at]] - weight[ranks[at]] * distances[at];
    effort += count;
    if (load <= budgets[site]) return;
    const share = 1 - budgets[site] / load;
    for (let at = 0; at < count; at++) {
      const cut = share * (price[ranks[at]] - weight[ranks[at]] * distances[at]);
      if (cut <= cuts[ranks[at]]) continue;
      cuts[ranks[at]] = cut;
      culprits[ranks[at]] = site;
    }
  };
  yield* inBatches(sites.length, 32, (start, end) => {
    for (let at = start; at < end; at++) holdTo(sites[at]);
  });

  const blame = new Float64Array(budgets.length);
  for (let rank = 0; rank < space.n; rank++) blame[culprits[rank]] += cuts[rank];
  const prices = wanted.map((own, at) => own - cuts[space.firstClient + clients[at]]);
  return { prices, blame, effort };
}
