// Plans that take one pass to make: for a first guess, and for when there is no time for more.
import type { Marks, Row } from '@roundtable/metrics';
import type { Costs } from '../question/costs.js';
import { allowedMarks, isSearched, type Model, rowOfClient, siteMarks } from './model.js';
import { belowPlaceholders } from './placeholders.js';
import { type Plan, planFor } from './plan.js';

const SAMPLED_CLIENTS = 500;

/** The kept sites, and the cheapest of each of as many even stretches of the others as make `count`. */
export function spreadOut(
  { costs, kept }: Pick<Costs, 'costs' | 'kept'>,
  sites: Readonly<Int32Array>,
  count: number,
): Int32Array {
  const isKept = new Set(kept);
  const free = kept.length > 0 ? sites.filter((site) => !isKept.has(site)) : sites;
  const stretches = Math.max(0, Math.min(free.length, count - kept.length));
  const picked = Array.from({ length: stretches }, (_, stretch) => {
    const [from, middle, to] = [0, 0.5, 1].map((part) =>
      Math.floor(((stretch + part) * free.length) / stretches),
    );
    let cheapest = free[middle];
    for (let at = from; at < to; at++) if (costs[free[at]] < costs[cheapest]) cheapest = free[at];
    return cheapest;
  });
  return Int32Array.from([...kept, ...picked]).sort();
}

/** Evenly spread sites, and more for the clients that they miss. With K it may miss some. */
export function roughPlan(model: Model): Plan {
  const { sites, sitesWanted } = model;
  const plan = planFor(model, spreadOut(model, sites, sitesWanted || likelyCount(model)));
  if (model.penalties || !plan.sites.includes(-1)) return plan;
  const kept = [...completed(model, sitesWanted ? Int32Array.from(model.kept) : plan.open)];
  return planFor(model, spreadOut({ ...model, kept }, sites, sitesWanted));
}

/** These sites, and the nearest one of each client that is still out of reach when its turn comes. */
export function completed(model: Model, from: Int32Array): Int32Array {
  const { space, maxDistance } = model;
  const marks = siteMarks(model, from);
  const needy = [...model.clients].filter((client) => !rowOfClient(model, client).nearest(marks));
  const needyMarks = siteMarks(
    model,
    needy.map((client) => space.firstClient + client),
  );
  const allowed = allowedMarks(model);
  const isServed = new Uint8Array(space.n);
  const open = new Set(from);
  for (const client of needy) {
    if (isServed[space.firstClient + client]) continue;
    const site = rowOfClient(model, client).nearest(allowed)?.rank;
    if (site === undefined) continue;
    open.add(site);
    const { count, ranks } = space.toClients.row(site, maxDistance).within(needyMarks, Infinity);
    for (let at = 0; at < count; at++) isServed[ranks[at]] = 1;
  }
  return Int32Array.from(open).sort();
}

/** The number of evenly spread sites that costs least, judged on a sample of the clients. */
export function likelyCount(model: Model): number {
  const { sites, clients, weights, costs } = model;
  const stride = Math.ceil(clients.length / SAMPLED_CLIENTS);
  let best = { count: 1, cost: Infinity };
  for (let count = 1; count < 3 * sites.length; count *= 3) {
    const open = spreadOut(model, sites, count);
    let cost = open.reduce((sum, site) => sum + costs[site], 0);
    if (cost >= best.cost) break;
    const marks = siteMarks(model, open);
    for (let at = 0; at < clients.length; at += stride) {
      const distance = rowOfClient(model, clients[at]).nearest(marks)?.distance ?? 0;
      cost += stride * weights[clients[at]] * distance;
    }
    if (cost < best.cost) best = { count, cost };
  }
  return best.count;
}

/** What a client pays in a rough plan, for the guess below. A placeholder counts as a blank does. */
export function roughDistance(row: Row, open: Marks, all?: Readonly<Float64Array>): number {
  const distance = row.nearest(open)?.distance ?? 0;
  let limit = Infinity;
  for (let below: number | undefined = limit; all && below !== undefined && distance <= limit; ) {
    limit = below;
    below = belowPlaceholders(all, limit);
  }
  return distance <= limit ? distance : 0;
}

/**
 * The protocol opens as many sites as pay for themselves. This is an addition to every opening cost
 * at which about K do: what the last site of a rough plan saves beyond its cost.
 */
export function surchargeFrom(
  costs: Float64Array,
  open: Int32Array,
  connectionCost: number,
): number {
  // In the plane the connection cost falls as 1/√K, so the K-th site saves cost/2K. These sites
  // were not chosen well, hence a little less.
  const typicalCost = Float64Array.from(open, (site) => costs[site]).sort()[open.length >> 1];
  return Math.max(0, connectionCost / (3 * open.length) - typicalCost);
}

export function guessSurcharge(model: Model): number {
  const { sites, sitesWanted, clients, weights, costs, space } = model;
  if (!sitesWanted) return 0;
  // Hosts with private rows do not know one another's costs, and must arrive at the same sites.
  const open = spreadOut({ ...model, costs: costs.map(() => 0) }, sites, sitesWanted);
  const marks = siteMarks(model, open);
  const everySite = new Float64Array(space.n);
  let connectionCost = 0;
  for (const client of clients) {
    const row = rowOfClient(model, client);
    const hits = isSearched(model) ? undefined : row.within(everySite, Infinity);
    const all = hits?.distances.subarray(0, hits.count);
    connectionCost += weights[client] * roughDistance(row, marks, all);
  }
  return surchargeFrom(costs, open, connectionCost);
}
