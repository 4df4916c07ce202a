// Where sites are few, every set of them is tried, so that small questions get their optimum.

import type { Budget } from '../model/budget.js';
import type { Model } from '../model/model.js';
import { planFor } from '../model/plan.js';
import type { Search } from '../model/search.js';
import type { Service } from '../question/costs.js';
import { isPermitted } from '../question/site-limits.js';
import type { Work } from '../work.js';

/** More sites than this to choose from, or more sets, are left to the search. */
const MOST = { sites: 24, sets: 2 ** 14 };

export interface CostedSet {
  readonly open: Int32Array;
  /** With every client at its nearest site, and so a lower bound where there are capacities. */
  readonly cost: number;
}

export function hasFewSets(model: Model, budget: Budget): boolean {
  const { sites, kept, clients, sitesWanted, limits } = model;
  const free = sites.length - kept.length;
  if (free > MOST.sites) return false;
  const most = Math.min(free, (sitesWanted || (limits?.most ?? Infinity)) - kept.length);
  let ofSize = 1;
  let upToSize = 1;
  for (let taken = 0; taken < most; taken++) {
    ofSize *= (free - taken) / (taken + 1);
    upToSize += ofSize;
  }
  const sets = Math.round(sitesWanted ? ofSize : upToSize);
  return sets <= MOST.sets && sets * clients.length <= budget.for('everySet');
}

/** What each client has of some sites, how two such standings combine, and what one costs. */
interface Tally {
  of(open: Int32Array): Float64Array;
  join(one: number, other: number): number;
  cost(standing: Float64Array, opening: number): number;
}

/** A client's standing is its distance, or where it needs several covers their number. */
function tallyFor(model: Model): Tally {
  const { clients, weights, demands, penalties, travel, service = [], coverTimes } = model;
  const distancesTo = (open: Int32Array): Float64Array => {
    const { distances } = planFor({ ...model, coverTimes: undefined }, open);
    return Float64Array.from(clients, (client) => distances[client]);
  };
  const penaltyOf = (at: number): number => penalties?.[clients[at]] ?? Infinity;
  if (coverTimes) {
    return {
      of: (open) =>
        open.reduce((counts, site) => {
          const distances = distancesTo(Int32Array.of(site));
          return counts.map((count, at) => count + Number(distances[at] < Infinity));
        }, new Float64Array(clients.length)),
      join: (one, other) => one + other,
      cost: (counts, opening) =>
        counts.reduce(
          (sum, count, at) => (count < coverTimes ? sum + penaltyOf(at) : sum),
          opening,
        ),
    };
  }
  const isMet = (distances: Float64Array, { within, spare }: Service): boolean =>
    distances.reduce((sum, away, at) => (away > within ? sum + demands[clients[at]] : sum), 0) <=
    spare;
  return {
    of: distancesTo,
    join: Math.min,
    cost(distances, opening) {
      if (!service.every((level) => isMet(distances, level))) return Infinity;
      return distances.reduce((sum, away, at) => {
        const paid = away < Infinity ? weights[clients[at]] * away : penaltyOf(at);
        return travel === 'longest' ? Math.max(sum, paid) : sum + paid;
      }, opening);
    },
  };
}

/** The permitted sets of sites that cost less than `ceiling`, cheapest first. */
export function* setsBelow(model: Model, ceiling: number): Work<CostedSet[]> {
  const { kept, sitesWanted, limits } = model;
  const free = model.sites.filter((site) => !kept.includes(site)).sort();
  const tally = tallyFor(model);
  const columns = Array.from(free, (site) => tally.of(Int32Array.of(site)));
  const sets: CostedSet[] = [];

  function* extend(
    open: readonly number[],
    next: number,
    opening: number,
    standing: Float64Array,
  ): Work {
    const missing = sitesWanted ? sitesWanted - open.length : 0;
    if (missing === 0) {
      const cost = isPermitted(limits, open) ? tally.cost(standing, opening) : Infinity;
      if (cost < ceiling) sets.push({ open: Int32Array.from(open).sort(), cost });
      if (sitesWanted || open.length === limits?.most) return;
    }
    yield;
    for (let at = next; at < free.length && at + missing <= free.length; at++) {
      const withSite = opening + model.costs[free[at]];
      if (withSite >= ceiling) continue;
      yield* extend(
        [...open, free[at]],
        at + 1,
        withSite,
        standing.map((own, client) => tally.join(own, columns[at][client])),
      );
    }
  }
  yield* extend(kept, 0, model.sunkCost, tally.of(Int32Array.from(kept)));
  return sets.sort((a, b) => a.cost - b.cost);
}

/** Offers the optimum of a model without capacities. */
export function* offerBestSet({ model, best }: Search): Work {
  const [cheapest] = yield* setsBelow(model, best.cost);
  if (cheapest) best.offerSites(cheapest.open, cheapest.cost);
}
