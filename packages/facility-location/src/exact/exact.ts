import { runThread } from '#platform';
import type { Incumbent } from '../incumbent.js';
import type { Model } from '../model/model.js';
import { costOf, planFor } from '../plans/plan.js';
import type { Step } from '../steps/step.js';
import { perform } from '../work.js';
import { columnsFor, formulate } from './formulation.js';
import type { HighsNews, HighsTask } from './highs-thread.js';
import { type Kernel, MAX_PAIRS, reduce } from './reduce.js';

/** HiGHS's tolerances are absolute, so the plan's cost is scaled to this. */
const SCALED_COST = 1e6;
/** Well inside the gap that counts as optimal, and well above HiGHS's tolerances. */
const LEAST_GAP = 1e-8;

/** Hands what the prices leave open to HiGHS. Returns a warning if it could not finish. */
export async function solveExactly(
  model: Model,
  best: Incumbent,
  gap: number,
  signal: AbortSignal,
): Promise<string | undefined> {
  let kernel: Kernel | undefined;
  const reduction = function* (): Generator<void> {
    kernel = yield* reduce(model, best);
  };
  if (!(await perform(reduction(), signal)) || !best.open) return undefined;
  if (!kernel) {
    return (
      `--exact was skipped: the bounds leave more than ${MAX_PAIRS.toLocaleString('en')} ` +
      'client-site pairs open, which is too many for HiGHS. The gap shown is still proven.'
    );
  }
  return runHighs(model, best, kernel, Math.max(LEAST_GAP, 0.99 * gap) * best.bound, signal);
}

async function runHighs(
  model: Model,
  best: Incumbent,
  kernel: Kernel,
  allowed: number,
  signal: AbortSignal,
): Promise<string | undefined> {
  const scale = SCALED_COST / best.cost;
  // Whole costs differ by at least 1, so anything within less than that is the optimum.
  const tolerance = model.isIntegral ? Math.max(allowed, 0.5) : allowed;
  const task: HighsTask = {
    data: formulate(model, kernel, scale),
    start: columnsFor(kernel, best.open ?? new Int32Array(0)),
    siteCount: kernel.sites.length,
    absoluteGap: tolerance * scale,
  };
  const onNews = (news: HighsNews): void => {
    if ('openings' in news) {
      const open = kernel.sites.filter((_, column) => news.openings[column] > 0.5);
      best.offerSites(open, costOf(model, planFor(model, open)).cost);
      return;
    }
    // HiGHS prunes whatever is within the tolerance of its best plan, so that much is not proven.
    const bound = Math.min(news.bound / scale + model.sunkCost, best.cost) - tolerance;
    best.offerBound(model.isIntegral ? Math.ceil(bound - LEAST_GAP * bound) : bound);
  };
  try {
    await runThread(new URL('./highs-thread.js', import.meta.url), task, onNews, signal);
    return undefined;
  } catch (error) {
    if (signal.aborted) return undefined;
    const reason = error instanceof Error ? error.message : String(error);
    return `--exact did not finish, because HiGHS failed: ${reason}. The gap shown is still proven.`;
  }
}

export const exactStep: Step = {
  name: 'exact',
  isNeeded: (solve) => solve.options.exact === true && solve.goesOn(),
  async run(solve) {
    solve.report();
    const warning = await solveExactly(
      solve.model,
      solve.best,
      solve.options.gap ?? 0,
      solve.stop.signal,
    );
    if (solve.stop.signal.aborted) solve.remarks.isCut = true;
    if (warning) solve.warnings.push(warning);
  },
};
