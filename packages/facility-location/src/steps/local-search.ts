import { spreadAround } from '../model/candidates.js';
import { countingSites, isBySum, type Model } from '../model/model.js';
import { belowPlaceholders } from '../model/placeholders.js';
import { costOf, planFor } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import { roughPlan } from '../model/rough.js';
import type { Search } from '../model/search.js';
import { CoverSearch } from '../plans/cover.js';
import { offer, openAll, searchAround } from '../plans/neighbourhood.js';
import { resize } from '../plans/resize.js';
import type { Work } from '../work.js';
import type { Step } from './step.js';

const FIRST_CANDIDATES_PER_SITE = 12;
/** Where cost alone decides, opening takes about a third of it. Far more is a sign that reach does. */
const OPENING_SHARE = 0.45;

/** Add, drop and swap moves from the best plan, and from a smaller cover where reach decides. */
export const localSearchStep: Step = {
  name: 'local-search',
  isNeeded: (solve) =>
    solve.refine === 'full' && isBySum(solve.model) && !solve.model.limits && solve.goesOn(),
  async run(solve) {
    await solve.perform(improve(renumbered(solve)));
  },
};

export function* improve(search: Search): Work {
  const { model, best } = search;
  // A move is scored to about twelve digits of the cost, so a steep fall calls for another look.
  for (let before = Infinity; best.open && best.cost < before / 1000; ) {
    before = best.cost;
    yield* descendFrom(search, best.open, best.cost);
  }
  if (model.penalties) return;
  const { distances } = model;
  const values = 'values' in distances ? distances.values : new Float64Array(0);
  let reach = model.hasGaps ? model.maxDistance : belowPlaceholders(values, Infinity);
  for (; reach !== undefined && !search.isDone(); reach = belowPlaceholders(values, reach)) {
    yield* coverWithin(search, { ...model, maxDistance: reach });
  }
}

function* descendFrom({ model, best, start }: Search, open: Int32Array, cost: number): Work {
  const candidates = yield* spreadAround(model, open, FIRST_CANDIDATES_PER_SITE, start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, cost);
  descent.swapsOnly = model.sitesWanted > 0;
  yield* openAll(descent, open);
  yield* descent.descend();
  offer(best, descent);
}

/** With K, looks for K sites that reach everyone in `near`. Without, for the cheapest that do. */
export function* coverWithin(search: Search, near: Model): Work {
  const { model, best, random } = search;
  const { sitesWanted } = model;
  if (!best.open) return;
  const plan = planFor(near, best.open);
  const isCover = near.clients.every((client) => plan.sites[client] >= 0);
  const opening = best.open.reduce((sum, site) => sum + model.costs[site], 0);
  if (sitesWanted ? isCover : opening < OPENING_SHARE * (best.cost - model.sunkCost)) return;

  const costs = sitesWanted ? countingSites(model).costs : model.costs;
  const from = isCover ? best.open : roughPlan({ ...near, sitesWanted: 0 }).open;
  const cover = new CoverSearch(near, costs, from, random);
  yield* cover.run(sitesWanted, search.budget.for('cheaperCover'));
  if (sitesWanted) yield* resize(search, cover.best);
  const covering = planFor(model, sitesWanted ? best.open : cover.best);
  const { cost } = costOf(model, covering);
  if (cost < Infinity) yield* descendFrom(search, covering.open, cost);
}
