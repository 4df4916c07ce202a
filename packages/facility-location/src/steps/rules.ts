// The steps that find plans under limits on sites, service levels and cover times.

import { LagrangianDual } from '../bounds/dual.js';
import { figure, InfeasibleError, NoSolutionError } from '../errors.js';
import { solveExactly } from '../exact/exact.js';
import { cannotFit } from '../model/capacity.js';
import { Incumbent } from '../model/incumbent.js';
import { permittedFrom } from '../model/limits.js';
import { countingSites, type Model } from '../model/model.js';
import { planFor } from '../model/plan.js';
import { completed } from '../model/rough.js';
import { type Search, varied } from '../model/search.js';
import { countingMissed, sitesOnly } from '../model/stand-ins.js';
import { CoverSearch } from '../plans/cover.js';
import { hasFewSets, offerBestSet } from '../plans/enumerate.js';
import { findPermitted, searchFrom } from '../plans/permitted.js';
import { roundedTo } from '../question/objectives/style.js';
import { wordReach } from '../question/rules/reach.js';
import { wordLimits } from '../question/rules/site-count.js';
import { NO_LIMITS } from '../question/site-limits.js';
import type { Work } from '../work.js';
import { PROVEN_ABOVE, raiseBound } from './repair.js';
import type { Solve, Step } from './step.js';

/** Leaves a plan that meets the rules, or throws. */
export const permitStep: Step = {
  name: 'repair',
  isNeeded: ({ best, model }) => !best.open && model.limits !== undefined && !model.capacity,
  async run(solve) {
    const open = await permittedSites(solve, solve.model);
    if (open) return solve.best.offerPlan(planFor(solve.model, open));
    const { signal, exact } = solve.options;
    signal?.throwIfAborted();
    const remedy =
      exact || solve.stop.signal.aborted ? 'give the search more time' : 'settle it with --exact';
    throw new NoSolutionError(
      `No plan was found that ${aimsOf(solve)} under ${wordLimits(solve.options) || 'these terms'}, though one may exist. Loosen a rule, or ${remedy}.`,
    );
  },
};

export const ruledSearchStep: Step = {
  name: 'local-search',
  isNeeded: (solve) =>
    solve.refine === 'full' &&
    solve.model.limits !== undefined &&
    !solve.model.capacity &&
    solve.model.travel !== 'longest' &&
    solve.goesOn(),
  async run(solve) {
    const improve = function* (): Work {
      const { model, best, budget, start } = solve;
      const allowance = budget.for('afterRounding', { pairs: pairsOf(model) });
      const isCover = model.travel === 'free' && isPlainCover(model);
      const from = isCover ? yield* smallCover(solve, 0) : (best.open ?? start.open);
      yield* searchFrom(solve, from, allowance);
    };
    await solve.perform(improve());
  },
};

const pairsOf = ({ sites, clients }: Model): number => sites.length * clients.length;

const isPlainCover = ({ hasGaps, penalties, coverTimes }: Model): boolean =>
  hasGaps && !penalties && !coverTimes;

/** Few sites that reach everyone, whatever the other rules say. */
function* smallCover({ model, start, random, budget }: Search, enough: number): Work<Int32Array> {
  const cover = new CoverSearch(
    model,
    countingSites(model).costs,
    completed(model, start.open),
    random,
  );
  yield* cover.run(enough, budget.for('cheaperCover'));
  return cover.best;
}

/** Sites that meet the rules of a model without capacities, if it finds any. Throws if there are none. */
export async function permittedSites(solve: Solve, given: Model): Promise<Int32Array | undefined> {
  const { start, stop, budget, options } = solve;
  const model = sitesOnly(given);
  const best = new Incumbent(model);
  const search = varied(solve, { model, best });
  const pairs = pairsOf(model);
  const seek = function* (from: Int32Array, method: 'firstPermitted' | 'lastPermitted'): Work {
    const { open } = yield* findPermitted(search, from, budget.for(method, { pairs }));
    if (open) best.offerPlan(planFor(model, open));
  };
  const tryHarder = function* (): Work {
    const isSmall = hasFewSets(model, budget);
    if (isSmall) yield* offerBestSet(search);
    if (!best.open) yield* explainIfContradictory(solve, model);
    if (best.open) return;
    if (isSmall) throw cannotFit(model, 'Trying every set of sites');
    const from = isPlainCover(model)
      ? yield* smallCover(search, model.limits?.most ?? 0)
      : start.open;
    yield* seek(from, 'lastPermitted');
  };
  best.offerPlan(planFor(model, permittedFrom(model, model.sites, start.open)));
  if (!best.open) await solve.perform(seek(start.open, 'firstPermitted'), stop.lastCall);
  if (!best.open) await solve.perform(tryHarder(), stop.lastCall);
  // If a search was stopped, as many sites as may open are still likely to do.
  if (!best.open) best.offerPlan(planFor(model, permittedFrom(model, model.sites, model.sites)));
  if (!best.open && options.exact) await solveExactly(model, best, 0, stop.signal);
  return best.open;
}

/** Ends "a plan that …". */
function aimsOf({ model, options }: Solve): string {
  const { hasGaps, penalties, coverTimes, service = [] } = model;
  const serves = coverTimes ? `covers every client ${coverTimes} times` : 'serves every client';
  return [
    ...(hasGaps && !penalties ? [`${serves} ${wordReach(options, model)}`] : []),
    ...service.map(({ stated }) => `meets --service ${stated.share}@${stated.within}`),
  ].join(' and ');
}

/** Throws, with the figures, if prices show that reach and service take more than the limits allow. */
function* explainIfContradictory(solve: Solve, model: Model): Work {
  const { options, start, budget } = solve;
  const { limits = NO_LIMITS, sites } = model;
  const from = completed(model, permittedFrom(model, sites, start.open));
  function* boundOf(side: Model, enough: number): Work<number> {
    const best = new Incumbent(side);
    const dual = new LagrangianDual(
      side,
      best,
      { ...start, prices: side.weights, aim: undefined },
      from,
    );
    yield* raiseBound(dual, budget.for('contradiction'), () => best.bound > enough);
    return best.bound;
  }
  const unlimited = { ...model, limits: NO_LIMITS };
  const aims = aimsOf(solve);
  const most = Math.min(options.open ?? Infinity, options.atMost ?? Infinity);
  if (most < sites.length) {
    const least = yield* boundOf({ ...countingSites(unlimited), isIntegral: true }, most);
    if (least > most) {
      const flag = most === options.open ? '--open' : '--at-most';
      throw new InfeasibleError(
        `${flag} ${most} is too few: a plan that ${aims} takes at least ${least} sites.`,
      );
    }
  }
  if (limits.budget) {
    const { costs, amount } = limits.budget;
    const least = yield* boundOf(sitesOnly(unlimited, costs), amount);
    if (least > amount) {
      // Three digits of the excess say enough.
      const step = 10 ** (Math.floor(Math.log10(least - amount)) - 2);
      const rounded = roundedTo(least, step, 'down');
      throw new InfeasibleError(
        `--budget ${figure(options.budget ?? 0)} is too little: the new sites of a plan that ${aims} cost at least ${figure(rounded)}.`,
      );
    }
  }
  const missed = yield* boundOf(model.hasGaps ? countingMissed(model) : model, PROVEN_ABOVE);
  if (!(missed > PROVEN_ABOVE)) return;
  const count = model.service
    ? ''
    : ` Each leaves out at least ${Math.ceil(missed)} of the clients.`;
  throw new InfeasibleError(
    `No set of sites under ${wordLimits(options)} ${aims}.${count} Loosen one of these.`,
  );
}
