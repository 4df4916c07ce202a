import { spreadAround } from '../model/candidates.js';
import { Incumbent } from '../model/incumbent.js';
import type { Model } from '../model/model.js';
import { costOf, type Plan, planFor } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import { type Search, varied } from '../model/search.js';
import { breakingTies, travelOnly } from '../model/stand-ins.js';
import { kick } from '../plans/improve.js';
import { offer, openAll, searchAround } from '../plans/neighbourhood.js';
import { searchFrom } from '../plans/permitted.js';
import type { Work } from '../work.js';
import type { Solve, Step } from './step.js';

const CANDIDATES_PER_SITE = 24;

/** Where the objective ignores most distances, takes the shorter among equally good plans. */
export const shortenStep: Step = {
  name: 'local-search',
  isNeeded: ({ model, refine, stop }) =>
    model.travel !== 'summed' && !model.capacity && refine === 'full' && !stop.signal.aborted,
  async run(solve) {
    await solve.perform(shorten(solve));
  },
};

function tieBreaker(model: Model, plan: Plan): Model {
  if (model.penalties) {
    const longest = plan.distances.reduce(
      (most, d) => (d < Infinity ? Math.max(most, d) : most),
      0,
    );
    return breakingTies(model, longest, 1e-2);
  }
  const maxDistance = model.travel === 'longest' ? costOf(model, plan).cost : model.maxDistance;
  const near = {
    ...travelOnly(model),
    maxDistance,
    hasGaps: model.hasGaps || maxDistance < Infinity,
  };
  const { length } = plan.open;
  return model.limits
    ? { ...near, limits: { ...model.limits, most: length } }
    : { ...near, hasGaps: true, sitesWanted: length };
}

function* shorten(solve: Solve): Work {
  const { best } = solve;
  // Travel cannot break ties where a client that is not covered has a site all the same.
  if (!best.open || (solve.model.coverTimes && solve.model.penalties)) return;
  const plan = planFor(solve.model, best.open);
  const guide = tieBreaker(solve.model, plan);
  const shortest = new Incumbent(guide);
  shortest.offerPlan(planFor(guide, plan.open));
  const start = { ...solve.start, open: plan.open };
  const search = renumbered(varied(solve, { model: guide, best: shortest, start }));
  const pairs = guide.sites.length * guide.clients.length;
  if (guide.limits)
    yield* searchFrom(search, plan.open, solve.budget.for('afterRounding', { pairs }));
  else yield* swap(search);
  best.offerEqual(plan);
  best.offerEqual(planFor(solve.model, shortest.open ?? plan.open));
}

function* swap(search: Search): Work {
  const { model, random, budget } = search;
  const open = search.best.open ?? search.start.open;
  const candidates = yield* spreadAround(model, open, CANDIDATES_PER_SITE, search.start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, search.best.cost);
  descent.swapsOnly = true;
  yield* openAll(descent, open);
  yield* descent.descend();
  const pairs = candidates.length * model.clients.length;
  yield* kick(descent, candidates, budget.for('shorten', { pairs }), random);
  offer(search.best, descent);
}
