import { RunError } from '@roundtable/core';
import { localSearch } from '@roundtable/protocols';
import type { CostModel } from '../model/model.js';
import { planFrom } from '../plans/plan.js';
import type { Step } from './step.js';

/** Local search on the clique. */
export const distributedStep: Step<CostModel> = {
  name: 'distributed',
  isNeeded: (solve) => solve.refine === 'distributed' && (!solve.best.open || solve.goesOn()),
  async run(solve) {
    const { model, best, engine, start, options } = solve;
    const extra = { open: [...start.open], sitesWanted: model.sitesWanted };
    const signal = best.open ? solve.stop : options.signal;
    try {
      const { outputs, rounds, messages } = await engine(localSearch, { extra }, { signal });
      solve.traffic = { rounds, messages };
      best.offerPlan(planFrom(outputs, model.weights.length));
    } catch (error) {
      if (!(error instanceof RunError && error.code === 'aborted' && best.open)) throw error;
    }
  },
};
