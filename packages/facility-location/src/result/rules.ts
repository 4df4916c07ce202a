// What a result says of the rules.
import { Pricing } from '../bounds/pricing.js';
import type { Incumbent } from '../model/incumbent.js';
import { type CostModel, hasDistances, type Model } from '../model/model.js';
import { costOf, demandBeyond, forEachRow, type Plan, takenBy } from '../model/plan.js';
import type { Multipliers, RuleSummary } from '../question/answer.js';
import { summariseRules } from '../question/rules/index.js';
import { sumOver } from '../question/site-limits.js';
import type { Terms } from '../question/terms.js';

/** Those of the certificate, if the question has a rule that takes one. */
export function multipliersOf(model: CostModel, best: Incumbent): Multipliers | undefined {
  const { limits, stated, travel, capacity } = model;
  if (limits || !stated.limits) return limits || capacity?.floors ? best.multipliers : undefined;
  // The limits came down to K. For the longest distance, its prices count sites at 1 each.
  return { ...best.multipliers, count: travel === 'longest' ? 1 : best.surcharge || 0 };
}

/** A multiplier of a count below this share of the cost is rounding. */
const LEAST_MULTIPLIER = 1e-9;

export function rulesOf(
  model: CostModel,
  terms: Terms,
  plan: Plan,
  given: Multipliers = {},
): RuleSummary[] {
  const { stated, capacity, costs, travel } = model;
  const least = LEAST_MULTIPLIER * (travel === 'longest' ? 1 : costOf(model, plan).cost);
  const significant = (multiplier = 0): number => (Math.abs(multiplier) > least ? multiplier : 0);
  const ceilings = given.groups && hasDistances(model) ? worthOfOneMore(model, plan) : undefined;
  const groups = given.groups?.map((own, group) =>
    significant(Math.min(own, ceilings?.[group] ?? own)),
  );
  // With every site open, room for one more is of no use.
  const isFull = plan.open.length === costs.filter(Number.isFinite).length;
  const count = significant(isFull ? Math.min(0, given.count ?? 0) : given.count);
  return summariseRules(stated, terms, {
    open: plan.open,
    taken: capacity ? takenBy(plan, capacity.loads, costs.length) : new Float64Array(0),
    beyond: (distance) => demandBeyond(stated, plan, distance),
    multipliers: { ...given, count, ...(groups && { groups }) },
  });
}

/**
 * By group: what its best closed site would spare the clients of this plan, and save against a typical
 * open one. The best prices are seldom unique, and some make a twin of an open site look far more useful.
 */
function worthOfOneMore(model: Model, plan: Plan): Float64Array | undefined {
  const { limits, costs, weights, penalties, travel, service, coverTimes, kept } = model;
  const paysInFull = !service && !coverTimes && (travel === 'summed' || penalties);
  if (!limits?.groups || !paysInFull) return undefined;
  const paid = weights.map(() => 0);
  forEachRow(plan, (client, site, distance, share) => {
    paid[client] += share * (site < 0 ? (penalties?.[client] ?? 0) : weights[client] * distance);
  });
  const { names, of } = limits.groups;
  const isOpen = new Set(plan.open);
  const closed = model.sites.filter((site) => !isOpen.has(site) && of[site] >= 0);
  const pricing = new Pricing(model, costs, 0);
  for (const _ of pricing.evaluate(paid, closed));
  const typical = sumOver(plan.open, costs) / (plan.open.length - kept.length) || 0;
  const worth = new Float64Array(names.length);
  for (const site of closed) {
    const own = pricing.loads[site] + Math.max(0, typical - costs[site]);
    worth[of[site]] = Math.max(worth[of[site]], own);
  }
  return worth;
}
