import { localSearch } from '@roundtable/protocols';
import type { CostModel } from '../model/model.js';
import { planFrom } from '../plans/plan.js';
import type { Step } from './step.js';

/** Local search on the clique. */
export const distributedStep: Step<CostModel> = {
  name: 'distributed',
  isNeeded: (solve) => solve.refine === 'distributed' && (!solve.best.open || solve.goesOn()),
  async run(solve) {
    const { model, best, start } = solve;
    const extra = { open: [...start.open], sitesWanted: model.sitesWanted };
    const { outputs } = await solve.runOnEngine(localSearch, { extra }, {});
    if (outputs) best.offerPlan(planFrom(outputs, model.weights.length));
  },
};
