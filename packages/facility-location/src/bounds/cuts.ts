import type { Lists } from '../model/lists.js';

export function loadsOf(lists: Lists, prices: Float64Array): Float64Array {
  const { start, end, sites, costs } = lists;
  const loads = new Float64Array(lists.model.costs.length);
  for (let at = 0; at < prices.length; at++) {
    for (let entry = start[at]; entry < end[at] && costs[entry] < prices[at]; entry++) {
      loads[sites[entry]] += prices[at] - costs[entry];
    }
  }
  return loads;
}

/**
 * Prices near `wanted` that overload no listed site. Each client takes the deepest cut that any of
 * its sites asks for, so one cut serves many sites; then each rises again as far as room is left.
 */
export function feasiblePrices(
  lists: Lists,
  wanted: Float64Array,
  budgets: Float64Array,
): Float64Array {
  const { start, end, sites, costs, reach } = lists;
  const cuts = loadsOf(lists, wanted).map((load, site) =>
    load > budgets[site] ? 1 - budgets[site] / load : 0,
  );
  const prices = wanted.map((price, at) => {
    let cut = 0;
    for (let entry = start[at]; entry < end[at] && costs[entry] < price; entry++) {
      cut = Math.max(cut, cuts[sites[entry]] * (price - costs[entry]));
    }
    return price - cut;
  });

  const room = loadsOf(lists, prices).map((load, site) => Math.max(0, budgets[site] - load));
  for (let at = 0; at < prices.length; at++) {
    const price = prices[at];
    let raised = reach[at];
    for (let entry = start[at]; entry < end[at] && costs[entry] < raised; entry++) {
      raised = Math.min(raised, Math.max(price, costs[entry]) + room[sites[entry]]);
    }
    if (!(raised > price)) continue;
    for (let entry = start[at]; entry < end[at] && costs[entry] < raised; entry++) {
      room[sites[entry]] = Math.max(
        0,
        room[sites[entry]] - (raised - Math.max(price, costs[entry])),
      );
    }
    prices[at] = raised;
  }
  return prices;
}
