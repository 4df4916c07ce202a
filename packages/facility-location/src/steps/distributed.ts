import type { RoundSummary } from '@roundtable/core';
import { relaxation } from '@roundtable/protocols';
import { type CostModel, hasDistances } from '../model/model.js';
import { renumbered } from '../model/renumber.js';
import { costOf, planFor, planFrom } from '../plans/plan.js';
import type { Progress } from '../result/result.js';
import { instanceOf } from './engine.js';
import type { Solve, Step } from './step.js';

/** Above this many points, the nodes are ranked along the index, as the search numbers them. */
const MANY_POINTS = 5000;
/** The last step of every node, and sending its output. */
const FINISH_MS_PER_NODE = 0.03;

/** The relaxation and the local search as one protocol, in which no node reads another's row. */
export const distributedStep: Step<CostModel> = {
  name: 'distributed',
  isNeeded: (solve) => solve.refine === 'distributed' && (!solve.best.open || solve.goesOn()),
  async run(solve) {
    const { options, stop } = solve;
    const isLarge = hasDistances(solve.model) && solve.model.space.n > MANY_POINTS;
    const local = isLarge ? renumbered(solve as Solve) : undefined;
    const { model, start, best } = local ?? solve;
    const { weights, costs, sitesWanted, sunkCost, isIntegral } = model;
    const n = hasDistances(model) ? model.space.n : weights.length;
    const prices = new Float64Array(n);
    prices.set(start.prices, n - weights.length);
    const extra = {
      ...{ open: [...start.open], prices, firstSurcharge: start.surcharge, sitesWanted },
      ...{ gap: options.gap, sunkCost, isIntegral, notesPlan: isLarge },
      ...(local && instanceOf(local.model, 0)),
    };

    const seen: Progress[] = [];
    let noted = '';
    const onRound = ({ round, notes }: RoundSummary): void => {
      const cost = Math.min(solve.best.cost, Number(notes.cost ?? Infinity));
      const lowerBound = Math.max(solve.best.bound, Number(notes.bound ?? 0));
      const progress: Progress = {
        step: 'distributed',
        cost: cost < Infinity ? cost : null,
        lowerBound,
      };
      const last = seen.at(-1) ?? solve.best.progress;
      if (progress.cost !== last.cost || lowerBound > last.lowerBound) seen.push(progress);
      noted = `${notes.plan ?? noted}`;
      options.onProgress?.(progress, round / 1000);
    };
    const wrapUp = stop.ahead(FINISH_MS_PER_NODE * n);
    const settings = { wrapUp, onRound, onTrace: options.onRelaxationTrace };
    const { outputs } = await solve.runOnEngine(relaxation, { extra }, settings);
    const historyAt = solve.best.history.length;

    if (outputs) {
      const clients = outputs.slice(n - weights.length);
      const loads = costs.map((_, site) => outputs[site].load);
      best.offerPrices(
        Float64Array.from(clients, ({ price }) => price),
        loads,
      );
    }
    const plan = outputs
      ? planFrom(outputs, weights.length)
      : local && planFor(local.model, Int32Array.from(noted.match(/\d+/g) ?? [], Number));
    if (plan?.open.length) {
      if (local) best.offerSites(plan.open, costOf(model, plan).cost);
      else solve.best.offerPlan(plan);
    }
    if (wrapUp.aborted && !solve.isDone()) solve.remarks.isCut = true;
    // With distances at hand, the repair has its turn first.
    if (!solve.best.open && !hasDistances(model) && wrapUp.aborted) {
      solve.best.offerPlan(solve.settleForRoughPlan());
    }
    // What the nodes noted was summed in another order, so it counts only as far as the end bears it out.
    const { cost, bound, history } = solve.best;
    const borneOut = seen.filter((at) => (at.cost ?? Infinity) >= cost && at.lowerBound <= bound);
    history.splice(historyAt, history.length - historyAt - 1, ...borneOut);
  },
};
