import { boundOf } from '../bounds/bound.js';
import { lessRounding } from '../incumbent.js';
import { type CostModel, hasDistances } from '../model/model.js';
import { ASYMMETRIC, UNCHECKED } from '../model/warnings.js';
import { rulingSetOf } from '../options.js';
import { costOf, planFrom } from '../plans/plan.js';
import type { Step } from './step.js';

/** Algorithm 1. It runs to its end whatever the time limit, since there is no answer without it. */
export const protocolStep: Step<CostModel> = {
  name: 'protocol',
  isNeeded: () => true,
  async run(solve) {
    const { model, best, engine, options } = solve;
    const { surcharge } = solve.start;
    const { name, facilityLocation } = rulingSetOf(options);
    const { onTrace, signal } = options;
    const settings = { signal, trace: onTrace !== undefined };
    const { outputs, trace, ...counts } = await engine(facilityLocation, { surcharge }, settings);
    if (trace) onTrace?.(trace);

    // Private rows show only now whether the two ends of each link agree.
    if (!hasDistances(model) && outputs.some(({ isAsymmetric }) => isAsymmetric)) {
      solve.warnings = [...solve.warnings.filter((warning) => warning !== UNCHECKED), ASYMMETRIC];
    }

    const { weights } = model;
    const clients = outputs.slice(outputs.length - weights.length);
    const weighted = (value: 'alpha' | 'rBar'): Float64Array =>
      weights.map((weight, client) => (weight > 0 ? weight * clients[client][value] : 0));
    const provenBy = (given: Float64Array): number =>
      Math.max(0, lessRounding(boundOf(model, given, surcharge), given));
    const prices = weighted('alpha');
    const plan = planFrom(outputs, weights.length);
    const radii = model.costs.map((_, site) => outputs[site].radius);

    best.offerPrices(prices, boundOf(model, prices, surcharge), surcharge);
    best.offerPlan(plan);
    solve.start = { open: plan.open, prices, radii, surcharge };
    solve.traffic = { rounds: counts.rounds, messages: counts.messages };
    solve.protocol = {
      rulingSet: name,
      cost: costOf(model, plan).cost,
      ...counts,
      alphaBound: provenBy(prices),
      lemmaBound: provenBy(weighted('rBar').map((price) => price / 6)),
    };
  },
};
