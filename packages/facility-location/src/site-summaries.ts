import type { Parties, Tariff } from './model.js';
import type { Plan } from './plan.js';
import type { SiteSummary } from './result.js';

export function summariseSites(
  parties: Parties,
  tariff: Tariff,
  { open, sites, distances }: Plan,
): SiteSummary[] {
  const [clients, demand, travel, longest, cost] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(tariff.costs.length),
  );
  for (const [client, site] of sites.entries()) {
    clients[site]++;
    demand[site] += parties.clients.demands[client];
    travel[site] += parties.clients.demands[client] * distances[client];
    cost[site] += tariff.weights[client] * distances[client];
    longest[site] = Math.max(longest[site], distances[client]);
  }
  return Array.from(open, (site) => ({
    id: parties.sites.ids[site],
    clients: clients[site],
    demand: demand[site],
    meanDistance: demand[site] > 0 ? travel[site] / demand[site] : 0,
    longestDistance: longest[site],
    openingCost: tariff.openingCosts[site],
    connectionCost: cost[site],
  }));
}
