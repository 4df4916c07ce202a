// A plan as the lists of a result.
import type { CostModel } from '../model/model.js';
import { forEachRow, type Plan, takenBy } from '../model/plan.js';
import type { Assignment, SiteSummary } from '../question/answer.js';

export function assignmentsOf(model: CostModel, plan: Plan): Assignment[] {
  const assignments: Assignment[] = [];
  forEachRow(plan, (client, site, distance, share) => {
    if (site < 0) return;
    const assignment = { client: model.clientIds[client], site: model.siteIds[site], distance };
    assignments.push(model.capacity?.isSplit ? { ...assignment, share } : assignment);
  });
  return assignments;
}

/** The clients of which no part is served. */
export function unservedOf({ clientIds }: CostModel, plan: Plan): number[] {
  const isServed = new Uint8Array(clientIds.length);
  forEachRow(plan, (client, site) => {
    if (site >= 0) isServed[client] = 1;
  });
  return [...clientIds.keys()].filter((client) => !isServed[client]);
}

export function summariseSites(model: CostModel, plan: Plan): SiteSummary[] {
  const { capacity, costs, tariff, groups, suppliers } = model;
  const [clients, demand, travel, longest, cost] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(costs.length),
  );
  forEachRow(plan, (client, site, distance, share) => {
    if (site < 0) return;
    clients[site]++;
    demand[site] += share * model.demands[client];
    travel[site] += share * model.demands[client] * distance;
    cost[site] += share * model.weights[client] * distance;
    longest[site] = Math.max(longest[site], distance);
  });
  const taken = capacity && takenBy(plan, capacity.loads, costs.length);
  return Array.from(plan.open, (site) => ({
    id: model.siteIds[site],
    clients: clients[site],
    demand: demand[site],
    meanDistance: demand[site] > 0 ? travel[site] / demand[site] : 0,
    longestDistance: longest[site],
    openingCost: model.openingCosts[site],
    connectionCost: cost[site],
    ...(taken && { load: taken[site] }),
    ...(capacity && capacity.limits[site] < Infinity && { capacity: capacity.limits[site] }),
    ...(capacity?.floors && { minLoad: capacity.floors[site] }),
    ...(groups?.[site] && { group: groups[site] }),
    ...(tariff?.handling && { handlingCost: demand[site] * tariff.handling[site] }),
    ...(tariff?.inbound && { inboundCost: demand[site] * tariff.inbound[site] }),
    ...(suppliers && {
      supplier: suppliers.ids[suppliers.nearest[site]],
      supplierDistance: suppliers.distances[site],
    }),
  }));
}
