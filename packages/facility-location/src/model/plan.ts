import type { Connection } from '@roundtable/protocols';
import type { Costs, Service } from '../question/costs.js';
import { sufficient, tolerated } from '../question/tolerance.js';
import { isCovered, type Model, rowOfClient, siteMarks } from './model.js';

/** Open sites, and a row for each client: its site (-1 if it has none) and the distance to it. */
export interface Plan {
  /** Ascending. */
  readonly open: Int32Array;
  readonly sites: Int32Array;
  readonly distances: Float64Array;
  /** Where clients are split, each row is a part of one: whose, ascending, and how much of it. */
  readonly parts?: { readonly clients: Int32Array; readonly shares: Float64Array };
}

/** Sends every client to its nearest open site, unless it is cheaper to leave it unserved. */
export function planFor(model: Model, open: Int32Array): Plan {
  const { weights, penalties, coverTimes } = model;
  const marks = siteMarks(model, open);
  const sites = new Int32Array(weights.length).fill(-1);
  const distances = new Float64Array(sites.length).fill(Infinity);
  for (let client = 0; client < sites.length; client++) {
    const row = rowOfClient(model, client);
    if (coverTimes && !isCovered(row, marks, coverTimes)) continue;
    const nearest = row.nearest(marks);
    if (!nearest || (penalties && weights[client] * nearest.distance > penalties[client])) continue;
    sites[client] = nearest.rank;
    distances[client] = nearest.distance;
  }
  return { open, sites, distances };
}

/** The plan that a protocol's nodes arrived at. Clients take the last ranks. */
export function planFrom(outputs: readonly Connection[], clientCount: number): Plan {
  const clients = outputs.slice(outputs.length - clientCount);
  return {
    open: Int32Array.from(outputs.keys()).filter((rank) => outputs[rank].isOpen),
    sites: Int32Array.from(clients, ({ site }) => site),
    distances: Float64Array.from(clients, ({ distance }) => distance),
  };
}

export interface PlanRow {
  readonly client: number;
  readonly site: number;
  readonly distance: number;
  readonly share: number;
}

export function planOfRows(open: Int32Array, unsorted: readonly PlanRow[]): Plan {
  const rows = unsorted.toSorted((a, b) => a.client - b.client || a.site - b.site);
  return {
    open,
    sites: Int32Array.from(rows, ({ site }) => site),
    distances: Float64Array.from(rows, ({ distance }) => distance),
    parts: {
      clients: Int32Array.from(rows, ({ client }) => client),
      shares: Float64Array.from(rows, ({ share }) => share),
    },
  };
}

export function forEachRow(
  { sites, distances, parts }: Plan,
  visit: (client: number, site: number, distance: number, share: number) => void,
): void {
  for (let row = 0; row < sites.length; row++) {
    visit(parts?.clients[row] ?? row, sites[row], distances[row], parts?.shares[row] ?? 1);
  }
}

/** `cost` is what the model minimises: Infinity if a client that must be served is not. */
export function costOf(
  { openingCosts, weights, penalties, travel }: Costs,
  plan: Plan,
): { cost: number; openingCost: number; connectionCost: number; unservedCost: number } {
  const openingCost = plan.open.reduce((sum, site) => sum + openingCosts[site], 0);
  let connectionCost = 0;
  let unservedCost = 0;
  let longest = 0;
  forEachRow(plan, (client, site, distance, share) => {
    if (site < 0) unservedCost += share * (penalties?.[client] ?? Infinity);
    else connectionCost += share * weights[client] * distance;
    longest = Math.max(longest, distance);
  });
  const cost = travel === 'longest' ? longest : openingCost + connectionCost + unservedCost;
  return { cost, openingCost, connectionCost, unservedCost };
}

/** What the model minimises, with every client at its nearest of these sites. */
export function costOfSites(model: Model, open: Int32Array): number {
  return costOf(model, planFor(model, open)).cost;
}

/** By site: what the plan's clients take of its capacity. */
export function takenBy(plan: Plan, loads: Float64Array, siteCount: number): Float64Array {
  const taken = new Float64Array(siteCount);
  forEachRow(plan, (client, site, _, share) => {
    if (site >= 0) taken[site] += share * loads[client];
  });
  return taken;
}

/** The demand that is served from further away than `distance`. */
export function demandBeyond({ demands }: Costs, plan: Plan, distance: number): number {
  let beyond = 0;
  forEachRow(plan, (client, _, away, share) => {
    if (away > distance) beyond += share * demands[client];
  });
  return beyond;
}

/** The first service level that the plan misses. */
export function missedLevel(costs: Costs, plan: Plan): Service | undefined {
  return costs.service?.find(({ within, spare }) => demandBeyond(costs, plan, within) > spare);
}

/** Whether each open site's load is within its capacity and reaches its least load. */
export function fitsItsSites({ capacity, costs }: Costs, plan: Plan): boolean {
  if (!capacity) return true;
  const { loads, limits, floors } = capacity;
  const taken = takenBy(plan, loads, costs.length);
  return (
    taken.every((load, site) => load <= tolerated(limits[site])) &&
    (!floors || plan.open.every((site) => taken[site] >= sufficient(floors[site])))
  );
}

/** Under a tariff, a plan's distances are costs. This is the same plan with the distances themselves. */
export function inRealDistances(model: Model, plan: Plan): Plan {
  const { routes, tariff } = model;
  if (!routes || !tariff) return plan;
  const marks = siteMarks(model, plan.open);
  const distances = plan.distances.map((cost, row) => {
    if (plan.sites[row] < 0) return cost;
    const rank = routes.firstClient + (plan.parts?.clients[row] ?? row);
    const hits = routes.toSites
      .row(rank)
      .within(marks, tariff.rate > 0 ? (2 * cost) / tariff.rate : Infinity);
    return hits.distances[hits.ranks.indexOf(plan.sites[row])];
  });
  return { ...plan, distances };
}
