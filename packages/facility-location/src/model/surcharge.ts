// The protocol opens as many sites as pay for themselves. To get about K, opening is made dearer.
import { type Model, rowOfClient, siteMarks } from './model.js';
import type { SiteTerms } from './site-terms.js';

/** A rough plan: `count` of the sites, taken at even steps. */
export function spreadOut(sites: ArrayLike<number>, count: number): number[] {
  return Array.from(
    { length: count },
    (_, at) => sites[Math.floor(((at + 0.5) * sites.length) / count)],
  );
}

/** What the last site of a rough plan saves beyond its cost, given the plan's connection cost. */
export function surchargeFrom(
  costs: Float64Array,
  spread: readonly number[],
  connectionCost: number,
): number {
  // In the plane the connection cost falls as 1/√K, so the K-th site saves cost/2K. These sites
  // were not chosen well, hence a little less.
  const typicalCost = Float64Array.from(spread, (site) => costs[site]).sort()[spread.length >> 1];
  return Math.max(0, connectionCost / (3 * spread.length) - typicalCost);
}

/** An addition to every opening cost at which about K sites pay for themselves. */
export function guessSurcharge(model: Model): number {
  const { sites, sitesWanted, clients, weights, costs } = model;
  if (!sitesWanted) return 0;
  const spread = spreadOut(sites, sitesWanted);
  const marks = siteMarks(model, spread);
  const connectionCost = clients.reduce(
    (sum, client) =>
      sum + weights[client] * (rowOfClient(model, client).nearest(marks)?.distance ?? 0),
    0,
  );
  return surchargeFrom(costs, spread, connectionCost);
}

export function surcharged({ costs, kept }: SiteTerms, surcharge: number): Float64Array {
  const raised = costs.map((cost) => cost + surcharge);
  for (const site of kept) raised[site] = 0;
  return raised;
}
