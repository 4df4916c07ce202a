import { solveExactly } from '../exact/exact.js';
import type { Step } from './step.js';
import { settleRadius } from './worst.js';

export const exactStep: Step = {
  name: 'exact',
  isNeeded: (solve) => solve.options.exact === true && solve.goesOn(),
  async run(solve) {
    const { model, best, options, stop } = solve;
    solve.report();
    const warning = await (model.travel === 'longest'
      ? settleRadius(solve)
      : solveExactly(model, best, options.gap ?? 0, stop.signal));
    if (stop.signal.aborted) solve.remarks.isCut = true;
    if (warning) solve.warnings.push(warning);
  },
};
