import { checkProblem, type Problem } from '@roundtable/metrics';
import alea from 'seedrandom/lib/alea.js';
import { runLocalSearch, runnerFor, runPaper } from './engine.js';
import { solveExactly } from './exact/exact.js';
import { transportFor } from './heap.js';
import { modelOf } from './model.js';
import { checkOptions, OPTIMAL_GAP, type SolveOptions } from './options.js';
import { Outcome } from './outcome.js';
import { planFor } from './plan.js';
import { checkReach } from './reach.js';
import { repair } from './repair.js';
import type { Result } from './result.js';
import { closeGap, descendFrom } from './search/refine.js';
import { renumbered } from './search/renumber.js';
import type { Search } from './search/search.js';
import { perform } from './search/work.js';
import { checkTerms } from './site-terms.js';
import { guessSurcharge, surcharged } from './starting-surcharge.js';
import { stopSignal } from './stop.js';
import { warningsFor } from './warnings.js';

/**
 * Chooses the sites to open: the paper's protocol, then refinement, then the certificate. Throws
 * InputError, InfeasibleError or NoSolutionError for the problem's sake, and RunError for the run's.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const startedAt = performance.now();
  const { refine = 'full', exact = false, gap = 0, seed = 1 } = options;
  checkOptions(options);
  checkProblem(problem);
  checkTerms(problem.sites.ids, options);
  const model = modelOf(problem, options);
  checkReach(model, problem, options);

  const { distances, weights, costs, kept, maxDistance, space, sitesWanted } = model;
  const transport = transportFor(space.n, options);
  const runner = runnerFor({ distances, demands: weights, costs, kept, maxDistance }, space.n, {
    ...options,
    transport,
  });
  const surcharge = guessSurcharge(model);
  const run = await runPaper(runner, { costs: surcharged(model, surcharge) }, options);
  const outcome = new Outcome(problem, model, { ...run, surcharge, startedAt });
  run.outputs.length = 0;
  outcome.warnings.push(...warningsFor(model));

  const { best, start, firstPlan } = outcome;
  const stop = stopSignal(options, startedAt, weights.length);
  // Until there is a solution, only the caller's signal may end the work.
  const cancel = options.signal ?? new AbortController().signal;
  const isDone = (): boolean => best.gap <= Math.max(gap, OPTIMAL_GAP);
  const goesOn = (): boolean => !isDone() && !stop.aborted;
  let spent = 0;
  const onSpent = (share: number): void => {
    spent = Math.max(spent, share);
  };
  const search: Search = {
    model,
    best,
    start,
    isDone,
    onSpent,
    random: alea(`${seed}/search`).double,
  };
  const report = (): void => options.onProgress?.(best.progress, spent);

  if (refine === 'distributed' && (!best.open || goesOn())) {
    await runLocalSearch(runner, outcome, sitesWanted, best.open ? stop : cancel);
  }
  if (!best.open) {
    const exactUntil = exact ? stop : undefined;
    await outcome.step('repair', () => repair(search, firstPlan.open, cancel, exactUntil));
  }
  if (refine === 'full' && goesOn()) {
    const nearby = renumbered(search);
    await outcome.step('local-search', () => perform(descendFrom(nearby), stop, report));
    if (goesOn()) await outcome.step('lagrangian', () => perform(closeGap(nearby), stop, report));
  }
  if (exact && goesOn()) {
    await outcome.step('exact', async () => {
      report();
      const warning = await solveExactly(model, best, gap, stop);
      if (warning) outcome.warnings.push(warning);
    });
  }
  const wasCut = refine !== 'none' && stop.aborted && !isDone();
  return outcome.result(planFor(model, best.open ?? firstPlan.open), wasCut);
}
