// Today's sites, costed as a plan is.
import { listIds } from '../errors.js';
import type { CostModel, Model } from '../model/model.js';
import { costOf, forEachRow, type Plan, planFor } from '../model/plan.js';
import type { Baseline } from '../question/answer.js';
import { assignTo } from '../steps/capacities.js';
import type { Solve } from '../steps/step.js';
import { assignmentsOf, unservedOf } from './rows.js';

export interface Today {
  readonly plan: Plan;
  readonly isFeasible: boolean;
}

/** Serves the clients from today's sites. If that beats the search, it becomes the plan. */
export async function serveToday(solve: Solve, ids: readonly string[]): Promise<Today> {
  const { model, best } = solve;
  const named = new Set(ids);
  const open = Int32Array.from(model.siteIds.keys()).filter((at) => named.has(model.siteIds[at]));
  const plan = model.capacity ? await assignTo(solve, open) : planFor(model, open);
  if (plan && costOf(model, plan).cost < Infinity) {
    const isPermitted =
      model.kept.every((site) => named.has(model.siteIds[site])) &&
      open.every((site) => model.costs[site] < Infinity);
    if (isPermitted && solve.refine === 'full') best.offerPlan(plan);
    return { plan, isFeasible: true };
  }
  const nearest = planFor({ ...model, maxDistance: Infinity }, open);
  solve.warnings.push(complaintAbout(model, nearest));
  return { plan: nearest, isFeasible: false };
}

function complaintAbout({ clientIds, maxDistance }: Model, { distances }: Plan): string {
  const cutOff = clientIds.filter((_, client) => distances[client] === Infinity);
  if (cutOff.length > 0) {
    return `No site of the baseline has a route from ${listIds(cutOff)}, so it has no cost.`;
  }
  const far = clientIds.filter((_, client) => distances[client] > maxDistance);
  const fault =
    far.length > 0
      ? `The baseline leaves ${listIds(far)} beyond --max-distance.`
      : "No way was found to fit the clients into the capacities of the baseline's sites.";
  return `${fault} Its cost counts every client at its nearest site all the same.`;
}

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
  return {
    open: Array.from(today.plan.open, (site) => siteIds[site]),
    cost: cost < Infinity ? cost : null,
    saving: cost < Infinity ? cost - costOf(model, plan).cost : null,
    isFeasible: today.isFeasible,
    opens: onlyIn(plan, today.plan),
    closes: onlyIn(today.plan, plan),
    moved: clientIds.filter((_, client) => before[client] !== after[client]),
    assignments: assignmentsOf(model, today.plan),
    unserved: unservedOf(model, today.plan).map((client) => clientIds[client]),
  };
}
