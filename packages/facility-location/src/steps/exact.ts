import { solveExactly } from '../exact/exact.js';
import type { Step } from './step.js';
import { settleRadius } from './worst.js';

/** More than the share of the cost that trying every set leaves to rounding. */
const EXHAUSTED_WITHIN = 1e-8;
const IMPRECISE =
  '--exact did not close the gap, because the amounts span more digits than HiGHS tells apart. ' +
  'Round the smallest, or leave out placeholders such as 1e12. The gap shown is still proven.';

export const exactStep: Step = {
  name: 'exact',
  isNeeded: (solve) => solve.options.exact === true && solve.goesOn(),
  async run(solve) {
    const { model, best, options, stop } = solve;
    solve.report();
    const warning = await (model.travel === 'longest'
      ? settleRadius(solve)
      : solveExactly(model, best, options.gap ?? 0, stop.signal));
    if (solve.isDone()) return;
    if (stop.signal.aborted) solve.remarks.isCut = true;
    else if (solve.isExhausted) {
      // HiGHS's tolerances can hide a small client, or the last unit that a site lacks.
      const bound = best.cost * (1 - EXHAUSTED_WITHIN);
      best.offerBound(model.isIntegral ? Math.ceil(bound) : bound);
      solve.restsOnEnumeration = true;
    } else solve.warnings.push(warning ?? IMPRECISE);
  },
};
