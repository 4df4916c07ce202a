import { spreadAround } from '../model/candidates.js';
import { Incumbent } from '../model/incumbent.js';
import type { Model } from '../model/model.js';
import { costOf, type Plan, planFor } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import { varied } from '../model/search.js';
import { breakingTies, travelOnly } from '../model/stand-ins.js';
import { kick } from '../plans/improve.js';
import { offer, openAll, searchAround } from '../plans/neighbourhood.js';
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
  return { ...travelOnly(model), maxDistance, hasGaps: true, sitesWanted: plan.open.length };
}

function* shorten(solve: Solve): Work {
  const { random, budget, best } = solve;
  if (!best.open) return;
  const plan = planFor(solve.model, best.open);
  const guide = tieBreaker(solve.model, plan);
  const shortest = new Incumbent(guide);
  shortest.offerPlan(planFor(guide, plan.open));
  const start = { ...solve.start, open: plan.open };
  const search = renumbered(varied(solve, { model: guide, best: shortest, start }));
  const { model } = search;
  const open = search.best.open ?? search.start.open;
  const candidates = yield* spreadAround(model, open, CANDIDATES_PER_SITE, search.start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, shortest.cost);
  descent.swapsOnly = true;
  yield* openAll(descent, open);
  yield* descent.descend();
  const pairs = candidates.length * model.clients.length;
  yield* kick(descent, candidates, budget.for('shorten', { pairs }), random);
  offer(search.best, descent);
  best.offerEqual(plan);
  best.offerEqual(planFor(solve.model, shortest.open ?? plan.open));
}
