import { planFor, takenBy } from '../model/plan.js';
import { type Search, type Start, varied } from '../model/search.js';
import { chargesOf } from '../model/views.js';

/** The protocol's prices where they are on the scale of the plan `open`, and else a guess from it. */
export function startingPrices(search: Search, open: Int32Array): Start {
  const { model, best, start } = search;
  const { travel, penalties, weights, costs } = model;
  if (travel === 'free' && !penalties) return { ...start, prices: weights, surcharge: 0 };
  if (model.tariff) {
    // The protocol knows nothing of what sites charge.
    const charges = chargesOf(model.tariff);
    const { sites } = planFor(model, open);
    const prices = start.prices.map((price, at) => price + weights[at] * (charges[sites[at]] ?? 0));
    return startingPrices(
      varied(search, { model: { ...model, tariff: undefined }, start: { ...start, prices } }),
      open,
    );
  }
  // A poor guess of the surcharge can make prices dwarf the cost, which drowns it in rounding.
  if (travel === 'summed' && start.surcharge <= best.cost) return start;
  const plan = planFor(model, open);
  const { sites, distances } = plan;
  if (travel === 'free' && penalties) {
    // The clients of each site share what the last site is worth.
    const covered = takenBy(plan, penalties, costs.length);
    const surcharge = Math.min(best.cost, covered.reduce((a, b) => a + b) / (3 * open.length));
    const prices = penalties.map((demand, client) =>
      covered[sites[client]] > surcharge ? (demand * surcharge) / covered[sites[client]] : demand,
    );
    return { ...start, prices, surcharge };
  }
  const surcharge = best.cost / (2 * open.length);
  const prices = start.prices.map((price, client) =>
    sites[client] < 0
      ? price
      : Math.min(price, weights[client] * distances[client] + costs[sites[client]] + surcharge),
  );
  return { ...start, prices, surcharge };
}
