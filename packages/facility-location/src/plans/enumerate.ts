// Where sites are few, every set of them is tried, so that small questions get their optimum.
import type { Budget } from '../model/budget.js';
import type { Model } from '../model/model.js';
import { planFor } from '../model/plan.js';
import type { Search } from '../model/search.js';
import type { Work } from '../work.js';

/** More sites than this to choose from, or more sets, are left to the search. */
const MOST = { sites: 24, sets: 2 ** 14 };

export interface CostedSet {
  readonly open: Int32Array;
  /** With every client at its nearest site, and so a lower bound where there are capacities. */
  readonly cost: number;
}

export function hasFewSets({ sites, kept, clients, sitesWanted }: Model, budget: Budget): boolean {
  const free = sites.length - kept.length;
  if (free > MOST.sites) return false;
  let sets = sitesWanted ? 1 : 2 ** free;
  for (let taken = 0; taken < sitesWanted - kept.length; taken++)
    sets *= (free - taken) / (taken + 1);
  return sets <= MOST.sets && sets * clients.length <= budget.for('everySet');
}

/** The permitted sets of sites that cost less than `ceiling`, cheapest first. */
export function* setsBelow(model: Model, ceiling: number): Work<CostedSet[]> {
  const { clients, weights, penalties, kept, sitesWanted, travel } = model;
  const free = model.sites.filter((site) => !kept.includes(site)).sort();
  const paidAt = (open: Int32Array): Float64Array => {
    const { distances } = planFor(model, open);
    return Float64Array.from(clients, (client) =>
      distances[client] < Infinity
        ? weights[client] * distances[client]
        : (penalties?.[client] ?? Infinity),
    );
  };
  const columns = Array.from(free, (site) => paidAt(Int32Array.of(site)));
  const sets: CostedSet[] = [];

  function* extend(
    open: readonly number[],
    next: number,
    opening: number,
    paid: Float64Array,
  ): Work {
    const missing = sitesWanted ? sitesWanted - open.length : 0;
    if (missing === 0) {
      const cost = paid.reduce(
        travel === 'longest' ? (a, b) => Math.max(a, b) : (a, b) => a + b,
        opening,
      );
      if (cost < ceiling) sets.push({ open: Int32Array.from(open).sort(), cost });
      if (sitesWanted) return;
    }
    yield;
    for (let at = next; at < free.length && at + missing <= free.length; at++) {
      const withSite = opening + model.costs[free[at]];
      if (withSite >= ceiling) continue;
      yield* extend(
        [...open, free[at]],
        at + 1,
        withSite,
        paid.map((cost, client) => Math.min(cost, columns[at][client])),
      );
    }
  }
  yield* extend(kept, 0, model.sunkCost, paidAt(Int32Array.from(kept)));
  return sets.sort((a, b) => a.cost - b.cost);
}

/** Offers the optimum of a model without capacities. */
export function* offerBestSet({ model, best }: Search): Work {
  const [cheapest] = yield* setsBelow(model, best.cost);
  if (cheapest) best.offerSites(cheapest.open, cheapest.cost);
}
