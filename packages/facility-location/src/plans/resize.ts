import { spreadAround } from '../model/candidates.js';
import { costOf, planFor } from '../model/plan.js';
import type { Search } from '../model/search.js';
import type { Work } from '../work.js';
import { openAll, reachCount, searchAround } from './neighbourhood.js';

/** Lists reach this many open sites away, so one step may at most halve the number that is open. */
const DEPTH = 6;
/** An unserved client must cost more than any plan that closing sites could lead to. */
const CEILING_FACTOR = 1e4;

/** At least twice as many sites as are wanted, if there are that many. */
function* sitesToAdd({ model, start }: Search, open: Int32Array): Work<Int32Array> {
  for (let quota = Math.ceil((4 * model.sitesWanted) / open.length); ; quota *= 2) {
    const candidates = yield* spreadAround(model, open, quota, start.radii);
    if (candidates.length >= Math.min(model.sites.length, 2 * model.sitesWanted)) return candidates;
  }
}

/** Opens or closes sites greedily until K are open, and offers the result if it serves every client. */
export function* resize(search: Search, from: Int32Array): Work {
  const { model, best } = search;
  let plan = planFor(model, from);
  while (model.sitesWanted && plan.open.length !== model.sitesWanted) {
    const { open } = plan;
    const candidates = open.length < model.sitesWanted ? yield* sitesToAdd(search, open) : open;
    const dearest = candidates.reduce((most, site) => Math.max(most, model.costs[site]), 0);
    const ceiling = CEILING_FACTOR * (costOf(model, plan).cost + dearest) || 1e100;
    const descent = yield* searchAround(model, candidates, open, DEPTH, ceiling);
    yield* openAll(descent, open);
    descent.plan.refresh();
    yield* reachCount(descent, Math.max(model.sitesWanted, open.length >> 1));
    plan = planFor(model, Int32Array.from(descent.plan.open).sort());
    if (!model.penalties && plan.sites.includes(-1)) return;
  }
  best.offerSites(plan.open, costOf(model, plan).cost);
}
