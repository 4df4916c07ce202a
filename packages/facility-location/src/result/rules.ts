// What a result says of the rules.
import type { Incumbent } from '../model/incumbent.js';
import type { CostModel } from '../model/model.js';
import { demandBeyond, type Plan, takenBy } from '../model/plan.js';
import type { Multipliers, RuleSummary } from '../question/answer.js';
import { summariseRules } from '../question/rules/index.js';
import type { Terms } from '../question/terms.js';

/** Those of the certificate, if the question has a rule that takes one. */
export function multipliersOf(model: CostModel, best: Incumbent): Multipliers | undefined {
  const { limits, stated, travel, capacity } = model;
  if (limits || !stated.limits) return limits || capacity?.floors ? best.multipliers : undefined;
  // The limits came down to K. For the longest distance, its prices count sites at 1 each.
  return { ...best.multipliers, count: travel === 'longest' ? 1 : best.surcharge || 0 };
}

export function rulesOf(
  model: CostModel,
  terms: Terms,
  plan: Plan,
  multipliers: Multipliers = {},
): RuleSummary[] {
  const { stated, capacity, costs } = model;
  return summariseRules(stated, terms, {
    open: plan.open,
    taken: capacity ? takenBy(plan, capacity.loads, costs.length) : new Float64Array(0),
    beyond: (distance) => demandBeyond(stated, plan, distance),
    multipliers,
  });
}
