// Prices become a bound under the rules, each of which is relaxed by a multiplier.
import { lagrangianBound } from '@roundtable/protocols/solver';
import type { Multipliers } from '../question/answer.js';
import { chargesUnder, multipliersFor, poolOf, refundsUnder } from '../question/site-limits.js';
import type { CostModel } from './model.js';

/** Of what the multipliers take back: more than rounding can add to that, or take from their charges. */
const REFUND_ERROR = 1e-12;

export type Proof = ReturnType<typeof lagrangianBound> & { readonly multipliers: Multipliers };

/**
 * `loads` were evaluated under the multipliers that are `given`, those of service levels and least
 * loads. The limits on sites get the multipliers that suit these loads best.
 */
export function boundUnderRules(
  model: CostModel,
  prices: Float64Array,
  loads: Float64Array,
  given: Multipliers = {},
): Proof {
  const { limits, costs, kept, service = [], coverTimes = 1 } = model;
  if (!limits) return { ...lagrangianBound(model, prices, loads), multipliers: given };
  const allowed = Int32Array.from(costs.keys()).filter((site) => costs[site] < Infinity);
  const terms = costs.map((cost, site) => cost - loads[site]);
  const multipliers = { ...multipliersFor(limits, poolOf(kept, allowed), terms), ...given };
  const charged = chargesUnder(limits, multipliers, costs.length).map(
    (charge, site) => charge + costs[site],
  );
  const { value: gross } = lagrangianBound(
    { ...model, costs: charged, leastOpen: 0 },
    prices.map((price) => coverTimes * price),
    loads,
  );
  const refunds = [
    ...refundsUnder(limits, multipliers),
    ...service.map(({ spare }, level) => spare * (given.service?.[level] ?? 0)),
  ];
  const error = REFUND_ERROR + refunds.length * Number.EPSILON;
  const value = refunds.reduce((left, refund) => left - refund - error * Math.abs(refund), gross);
  const proven = Math.max(0, value) || 0;
  return { bound: model.isIntegral ? Math.ceil(proven) : proven, value, surcharge: 0, multipliers };
}
