import { Incumbent } from '../incumbent.js';
import { spreadAround } from '../model/candidates.js';
import type { Model } from '../model/model.js';
import { breakingTies, travelling } from '../model/objectives.js';
import { renumbered } from '../model/renumber.js';
import { kick } from '../plans/improve.js';
import { offer, openAll, searchAround } from '../plans/neighbourhood.js';
import { costOf, type Plan, planFor } from '../plans/plan.js';
import type { Work } from '../work.js';
import type { Solve, Step } from './step.js';

const CANDIDATES_PER_SITE = 24;
/** List entries for kicks: so many for each client-site pair, up to a cap. */
const KICKS = { perPair: 2000, cap: 2e7 };

/** Where the objective ignores most distances, takes the shorter among equally good plans. */
export const shortenStep: Step = {
  name: 'local-search',
  isNeeded: ({ model, refine, stop }) =>
    model.objective !== 'cost' && !model.capacity && refine === 'full' && !stop.signal.aborted,
  async run(solve) {
    await solve.perform(shorten(solve));
  },
};

function tieBreaker(model: Model, plan: Plan): Model {
  if (model.objective === 'coverage') {
    const longest = plan.distances.reduce(
      (most, d) => (d < Infinity ? Math.max(most, d) : most),
      0,
    );
    return breakingTies(model, longest, 1e-2);
  }
  const maxDistance = model.objective === 'worst' ? costOf(model, plan).cost : model.maxDistance;
  return { ...travelling(model), maxDistance, hasGaps: true, sitesWanted: plan.open.length };
}

function* shorten(solve: Solve): Work {
  const { random, isDone, onSpent, patience, best } = solve;
  if (!best.open) return;
  const plan = planFor(solve.model, best.open);
  const guide = tieBreaker(solve.model, plan);
  const shortest = new Incumbent(guide);
  shortest.offerPlan(planFor(guide, plan.open));
  const start = { ...solve.start, open: plan.open };
  const search = renumbered({
    model: guide,
    best: shortest,
    start,
    random,
    isDone,
    onSpent,
    patience,
  });
  const { model } = search;
  const open = search.best.open ?? search.start.open;
  const candidates = yield* spreadAround(model, open, CANDIDATES_PER_SITE, search.start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, shortest.cost);
  descent.swapsOnly = true;
  yield* openAll(descent, open);
  yield* descent.descend();
  const pairs = candidates.length * model.clients.length;
  yield* kick(descent, candidates, patience * Math.min(KICKS.cap, KICKS.perPair * pairs), random);
  offer(search.best, descent);
  best.offerEqual(plan);
  best.offerEqual(planFor(solve.model, shortest.open ?? plan.open));
}
