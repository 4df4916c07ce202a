import { cutPrice, overloadOf } from '@roundtable/protocols/solver';
import type { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';

/** From prices in the order of the model's clients. Others have none. */
export function byClient({ weights, clients }: Model, prices: Float64Array): Float64Array {
  const all = new Float64Array(weights.length);
  for (let at = 0; at < prices.length; at++) all[clients[at]] = prices[at];
  return all;
}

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

/** Prices near `wanted` that overload no listed site: cut, then raised as far as room is left. */
export function feasiblePrices(
  lists: Lists,
  wanted: Float64Array,
  budgets: Float64Array,
  ceilings = lists.reach,
): Float64Array {
  const { start, end, sites, costs } = lists;
  const overloads = loadsOf(lists, wanted).map((load, site) => overloadOf(load, budgets[site]));
  const prices = wanted.map((price, at) => cutPrice(lists, start[at], end[at], price, overloads));

  const room = loadsOf(lists, prices).map((load, site) => Math.max(0, budgets[site] - load));
  for (let at = 0; at < prices.length; at++) {
    const price = prices[at];
    let raised = ceilings[at];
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
