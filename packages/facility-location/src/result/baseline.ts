// The comparison with today's sites.
import { type CostModel, hasDistances } from '../model/model.js';
import { costOf, forEachRow, inRealDistances, type Plan } from '../model/plan.js';
import { type Baseline, gapOf, OPTIMAL_GAP } from '../question/answer.js';
import type { Today } from '../steps/baseline.js';
import { assignmentsOf, unservedOf } from './rows.js';

export function compare(model: CostModel, plan: Plan, today: Today): Baseline {
  const { siteIds, clientIds } = model;
  const { cost } = costOf(model, today.plan);
  const onlyIn = (one: Plan, other: Plan): string[] => {
    const shared = new Set(other.open);
    return [...one.open].filter((site) => !shared.has(site)).map((site) => siteIds[site]);
  };
  const [before, after] = [today.plan, plan].map((each) => {
    const used = clientIds.map(() => '');
    forEachRow(each, (client, site) => {
      if (site >= 0) used[client] += `${site} `;
    });
    return used;
  });
  const { proof, shortage } = today;
  const planned = costOf(model, plan).cost;
  return {
    open: Array.from(today.plan.open, (site) => siteIds[site]),
    cost: cost < Infinity ? cost : null,
    saving: cost < Infinity ? cost - planned : null,
    isFeasible: today.isFeasible,
    ...(proof && { lowerBound: proof.bound, prices: [...proof.prices] }),
    ...(proof?.multipliers.minLoad && { multipliers: proof.multipliers }),
    ...(proof &&
      gapOf(cost, proof.bound) > OPTIMAL_GAP && { certainSaving: proof.bound - planned }),
    ...(shortage && { shortOfRoom: Array.from(shortage.clients, (client) => clientIds[client]) }),
    ...(today.isUndecided && { isUndecided: true }),
    ...(today.isCut && { isCut: true }),
    opens: onlyIn(plan, today.plan),
    closes: onlyIn(today.plan, plan),
    moved: clientIds.filter((_, client) => before[client] !== after[client]),
    assignments: assignmentsOf(
      model,
      hasDistances(model) ? inRealDistances(model, today.plan) : today.plan,
    ),
    unserved: unservedOf(model, today.plan).map((client) => clientIds[client]),
  };
}
