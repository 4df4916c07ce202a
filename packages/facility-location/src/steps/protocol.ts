import type { Trace } from '@roundtable/core';
import type { FacilityOutput } from '@roundtable/protocols';
import { budgetsOf, lagrangianBound } from '@roundtable/protocols/solver';
import { type CostModel, hasDistances } from '../model/model.js';
import { costOf, planFor, planFrom } from '../model/plan.js';
import { ASYMMETRIC, UNCHECKED } from '../model/warnings.js';
import type { ProtocolSummary } from '../question/answer.js';
import { rulingSetOf } from '../question/options.js';
import type { Solve, Step } from './step.js';

/** Algorithm 1, which gives the first plan and the first prices. */
export const protocolStep: Step<CostModel> = {
  name: 'protocol',
  isNeeded: () => true,
  async run(solve) {
    const { plain: model, options, warmStart } = solve.setup;
    if (warmStart && hasDistances(model)) {
      solve.start = { ...solve.start, ...warmStart.start };
      solve.protocol = warmStart.protocol;
      return solve.offerPlain(planFor(model, warmStart.start.open));
    }
    const { name, facilityLocation } = rulingSetOf(options);
    const { surcharge } = solve.start;
    const listeners = [options.onTrace, options.onReplay].filter((one) => one !== undefined);
    const onTrace = (trace: Trace): void => {
      for (const listener of listeners) listener(trace);
    };
    const { outputs, ...counts } = await solve.runOnEngine(
      facilityLocation,
      { surcharge },
      { onTrace: listeners.length > 0 ? onTrace : undefined },
    );
    const plan = outputs ? planFrom(outputs, model.weights.length) : solve.settleForRoughPlan();
    const bounds = outputs ? takePrices(solve, outputs) : { alphaBound: 0, lemmaBound: 0 };
    solve.offerPlain(plan);
    // With every site forbidden, each client pays its penalty, and nothing is left to search.
    if (solve.model.penalties && !model.costs.some(Number.isFinite)) {
      solve.best.offerPlan(plan);
      solve.best.offerPrices(
        solve.model.penalties,
        model.costs.map(() => 0),
      );
    }
    // Where no client can reach any site, none opens.
    const anySite = Int32Array.of(model.costs.findIndex(Number.isFinite));
    solve.start = { ...solve.start, open: plan.open.length > 0 ? plan.open : anySite };
    const { openingCost, connectionCost } = costOf(model, plan);
    const cost = openingCost + connectionCost;
    const nodes = outputs?.length ?? (hasDistances(model) ? model.space.n : model.weights.length);
    solve.protocol = { rulingSet: name, nodes, cost, ...counts, ...bounds };

    // Private rows show only now whether the two ends of each link agree.
    if (!hasDistances(model) && outputs?.some(({ isAsymmetric }) => isAsymmetric)) {
      solve.warnings = [...solve.warnings.filter((warning) => warning !== UNCHECKED), ASYMMETRIC];
    }
  },
};

/**
 * Each site has evaluated Σ w·max(0, r − D) and found it within its budget, and α ≤ max(r, D). So
 * prices that are lower than w·α by the rounding of that sum load no site beyond its budget.
 */
function takePrices(
  solve: Solve<CostModel>,
  outputs: readonly FacilityOutput[],
): Pick<ProtocolSummary, 'alphaBound' | 'lemmaBound'> {
  const model = solve.setup.plain;
  const { weights } = model;
  const { travel, penalties } = solve.model;
  const firstClient = outputs.length - weights.length;
  const lowered = 1 - 4 * (weights.length + 8) * Number.EPSILON;
  const weighted = (value: 'alpha' | 'rBar', factor: number): Float64Array =>
    weights.map((weight, client) => {
      const price = weight > 0 ? factor * weight * outputs[firstClient + client][value] : 0;
      // A client with no site in reach has an endless α, and only where it may go unserved.
      if (!(price < Infinity)) return 0;
      return travel === 'summed' && penalties ? Math.min(price, penalties[client]) : price;
    });
  const prices = weighted('alpha', lowered);
  const loads = budgetsOf(model, solve.start.surcharge);
  if (travel === 'summed') solve.best.offerPrices(prices, loads);
  solve.start = { ...solve.start, prices, radii: loads.map((_, site) => outputs[site].radius) };
  const provenBy = (given: Float64Array): number =>
    lagrangianBound({ ...model, isIntegral: false }, given, loads).bound;
  solve.lemmaPrices = weighted('rBar', lowered / 6);
  return { alphaBound: provenBy(prices), lemmaBound: provenBy(solve.lemmaPrices) };
}
