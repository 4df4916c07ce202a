// First plans under least loads: close the sites that lack load, or bring them clients.
import { limitsOf, Permits } from '../model/limits.js';
import { siteMarks } from '../model/model.js';
import { forEachRow, type Plan, planOfRows, takenBy } from '../model/plan.js';
import { usable } from '../question/tolerance.js';
import type { Capacitated } from './knapsack.js';
import { pack } from './pack.js';

/** Each round closes this share of the sites that lack load, the emptiest first. */
const CLOSED_PER_ROUND = 1 / 3;

/** Packs into these sites, and closes those that stay under their least load for as long as it may. */
export function packToFloors(model: Capacitated, from: Int32Array): Plan {
  const { floors, loads } = model.capacity;
  const permits = new Permits(limitsOf(model), from);
  for (let open = from; ; ) {
    const plan = pack(model, open, false);
    if (!floors) return plan;
    const filled = takenBy(plan, loads, floors.length).map((load, site) => load / floors[site]);
    const lacking = open
      .filter((site) => filled[site] < 1 && !model.kept.includes(site))
      .sort((a, b) => filled[a] - filled[b]);
    const closing = new Set<number>();
    for (const site of lacking) {
      if (closing.size >= CLOSED_PER_ROUND * lacking.length || !permits.allows(-1, site)) continue;
      permits.move(-1, site);
      closing.add(site);
    }
    if (closing.size === 0) return plan;
    open = open.filter((site) => !closing.has(site));
  }
}

/** Each site that lacks load takes the clients that it costs least to move, from sites that can spare them. */
export function toppedUp(model: Capacitated, plan: Plan): Plan {
  const { space, weights, maxDistance, capacity } = model;
  const { floors, loads, limits } = capacity;
  if (!floors || plan.sites.includes(-1)) return plan;
  const taken = takenBy(plan, loads, floors.length);
  const rows: { client: number; site: number; distance: number; share: number }[] = [];
  forEachRow(plan, (client, site, distance, share) => rows.push({ client, site, distance, share }));
  const whole = rows.filter(({ client, share }) => share === 1 && loads[client] > 0);
  const byRank = new Map(whole.map((row) => [space.firstClient + row.client, row]));
  const movable = siteMarks(model, byRank.keys());
  for (const site of plan.open.filter((own) => taken[own] < floors[own])) {
    const { count, ranks, distances } = space.toClients
      .row(site, maxDistance)
      .within(movable, Infinity);
    const offers = Array.from(ranks.subarray(0, count)).flatMap((rank, hit) => {
      const row = byRank.get(rank);
      if (!row || row.site === site) return [];
      const regret = (weights[row.client] * (distances[hit] - row.distance)) / loads[row.client];
      return { row, distance: distances[hit], regret };
    });
    for (const { row, distance } of offers.sort((a, b) => a.regret - b.regret)) {
      if (taken[site] >= floors[site]) break;
      const load = loads[row.client];
      if (taken[row.site] - load < floors[row.site] || taken[site] + load > usable(limits[site]))
        continue;
      taken[row.site] -= load;
      taken[site] += load;
      row.site = site;
      row.distance = distance;
    }
  }
  return planOfRows(plan.open, rows);
}
