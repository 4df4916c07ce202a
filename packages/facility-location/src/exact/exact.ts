import { runThread } from '#platform';
import { Arcs, guideFor } from '../capacities/arcs.js';
import { isCapacitated } from '../capacities/knapsack.js';
import { flowTo } from '../capacities/moves.js';
import { cannotFit } from '../model/capacity.js';
import type { Incumbent } from '../model/incumbent.js';
import type { Model } from '../model/model.js';
import { costOf, planFor } from '../model/plan.js';
import { perform, type Work } from '../work.js';
import { columnsFor, formulate, planIn } from './formulation.js';
import type { HighsNews, HighsTask } from './highs-thread.js';
import { type Kernel, MAX_PAIRS, reduce } from './reduce.js';

/** HiGHS's tolerances are absolute, so the plan's cost is scaled to this. */
const SCALED_COST = 1e6;
/** Well inside the gap that counts as optimal, and well above HiGHS's tolerances. */
const LEAST_GAP = 1e-8;

/**
 * Hands what the prices leave open to HiGHS, until it ends or `isSettled`. Returns a warning if it
 * could not finish.
 */
export async function solveExactly(
  model: Model,
  best: Incumbent,
  gap: number,
  signal: AbortSignal,
  isSettled = (): boolean => false,
): Promise<string | undefined> {
  let kernel: Kernel | undefined;
  const reduction = function* (): Generator<void> {
    kernel = yield* reduce(model, best);
  };
  if (!(await perform(reduction(), signal))) return undefined;
  if (!kernel) {
    return (
      `--exact was skipped: the bounds leave more than ${MAX_PAIRS.toLocaleString('en')} ` +
      'client-site pairs open, which is too many for HiGHS. The gap shown is still proven.'
    );
  }
  if (best.open) {
    const allowed = Math.max(LEAST_GAP, 0.99 * gap) * best.bound;
    return runHighs(model, best, kernel, allowed, signal, isSettled);
  }
  // Costs can be scaled only once there is a plan, so the first run asks for any.
  const warning = await runHighs(model, best, kernel, 0, signal, isSettled);
  const goesOn = best.open !== undefined && best.gap > 0;
  return goesOn ? solveExactly(model, best, gap, signal, isSettled) : warning;
}

async function runHighs(
  model: Model,
  best: Incumbent,
  kernel: Kernel,
  allowed: number,
  signal: AbortSignal,
  isSettled: () => boolean,
): Promise<string | undefined> {
  const scale = SCALED_COST / best.cost;
  // Whole costs differ by at least 1, so anything within less than that is the optimum.
  const tolerance = model.isIntegral ? Math.max(allowed, 0.5) : allowed;
  const data = formulate(model, kernel, scale);
  const task: HighsTask = {
    data,
    start: best.open && columnsFor(model, kernel, best.plan ?? planFor(model, best.open)),
    reported: model.capacity ? data.numCols : kernel.sites.length,
    isStrict: model.capacity !== undefined || model.limits !== undefined,
    absoluteGap: tolerance * scale,
  };
  const settled = new AbortController();
  const ended = AbortSignal.any([signal, settled.signal]);
  let hasNoPlan = false;
  const onNews = (news: HighsNews): void => {
    if ('columns' in news) offerColumns(model, best, kernel, news.columns);
    else if (news.bound === Infinity) hasNoPlan = true;
    else if (scale > 0) {
      // HiGHS prunes whatever is within the tolerance of its best plan, so that much is not proven.
      const bound = Math.min(news.bound / scale + model.sunkCost, best.cost) - tolerance;
      best.offerBound(model.isIntegral ? Math.ceil(bound - LEAST_GAP * bound) : bound);
    }
    if (isSettled()) settled.abort();
  };
  try {
    await runThread(new URL('./highs-thread.js', import.meta.url), task, onNews, ended);
  } catch (error) {
    if (ended.aborted) return undefined;
    const reason = error instanceof Error ? error.message : String(error);
    return `--exact did not finish, because HiGHS failed: ${reason}. The gap shown is still proven.`;
  }
  if (hasNoPlan) throw cannotFit(model, 'HiGHS');
  return undefined;
}

function offerColumns(model: Model, best: Incumbent, kernel: Kernel, columns: Float64Array): void {
  const open = kernel.sites.filter((_, column) => columns[column] > 0.5);
  if (!isCapacitated(model)) best.offerSites(open, costOf(model, planFor(model, open)).cost);
  else if (!model.capacity.isSplit) best.offerPlan(planIn(model, kernel, open, columns));
  else {
    // HiGHS's shares overfill sites within its tolerance, so the flow is found anew.
    const reflow = function* (): Work {
      const arcs = yield* Arcs.around(guideFor(model), open, open, Infinity);
      const flow = yield* flowTo(arcs, open);
      if (flow) best.offerPlan(arcs.planOf(open, flow.parts));
    };
    for (const _ of reflow());
  }
}
