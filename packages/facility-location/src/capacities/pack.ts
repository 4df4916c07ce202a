// A first plan within the capacities, which needs no lists.

import { union } from '../model/candidates.js';
import { largestFirst } from '../model/capacity.js';
import { rowOfClient, siteMarks } from '../model/model.js';
import { type Plan, type PlanRow, planOfRows } from '../model/plan.js';
import { spreadOut } from '../model/rough.js';
import { usable } from '../question/tolerance.js';
import type { Capacitated } from './knapsack.js';

/** The rounds in which only sites with room for the smallest, the middle and the largest client bid. */
const QUANTILES = [1, 0.5, 0];

/** Adds sites, or with K exchanges the smallest for the largest, until they hold `factor` times the load. */
export function enlarged(model: Capacitated, from: Int32Array, factor: number): Int32Array {
  const { capacity, sites, sitesWanted, penalties } = model;
  const { limits, totalLoad } = capacity;
  const roomOf = (open: Iterable<number>): number =>
    [...open].reduce((sum, site) => sum + Math.min(limits[site], 2 * totalLoad), 0);
  if (sitesWanted) {
    const isOpen = new Set(from);
    const isKept = new Set(model.kept);
    const small = from
      .filter((site) => !isKept.has(site))
      .sort((a, b) => limits[a] - limits[b] || 0);
    const large = largestFirst(model, capacity).filter((site) => !isOpen.has(site));
    let room = penalties ? Infinity : roomOf(from);
    for (let at = 0; room < factor * totalLoad && limits[large[at]] > limits[small[at]]; at++) {
      room += roomOf([large[at]]) - roomOf([small[at]]);
      small[at] = large[at];
    }
    return union(model.kept, small);
  }
  const costs = model.costs.map((cost, site) => cost / limits[site] || 0);
  let open = from;
  while (roomOf(open) < factor * totalLoad && open.length < sites.length) {
    open = spreadOut(
      { ...model, costs, kept: [...open] },
      sites,
      Math.ceil(1.1 * open.length + 0.5),
    );
  }
  return open;
}

/**
 * Sends clients, largest first, to the nearest site that has room, in rounds between which full
 * sites drop out. If `mayOpen`, those left over get new sites. Whoever finds none stays unserved.
 */
export function pack(model: Capacitated, from: Int32Array, mayOpen: boolean): Plan {
  const { capacity, weights, penalties } = model;
  const { loads, isSplit } = capacity;
  const room = capacity.limits.map((limit) => (isSplit ? limit : usable(limit)));
  const left = loads.map(() => 1);
  const open = new Set(from);
  const rows: PlanRow[] = [];
  let waiting = [...loads.keys()].sort((a, b) => loads[b] - loads[a]);

  /** Puts as much of a client at a site as fits. */
  const place = (client: number, site: number, distance: number): void => {
    const fits = left[client] * loads[client] <= room[site];
    const share = fits ? left[client] : Number(isSplit) * (room[site] / loads[client]);
    if (!(share > 0)) return;
    rows.push({ client, site, distance, share });
    room[site] = fits ? room[site] - share * loads[client] : 0;
    left[client] -= share;
    open.add(site);
  };
  /** Returns whether anyone was placed. */
  const offerRoom = (sites: Iterable<number>, least: number): boolean => {
    const marks = siteMarks(
      model,
      [...sites].filter((site) => room[site] >= least),
    );
    const before = rows.length;
    for (const client of waiting) {
      const nearest = rowOfClient(model, client).nearest(marks);
      if (!nearest || weights[client] * nearest.distance > (penalties?.[client] ?? Infinity))
        continue;
      place(client, nearest.rank, nearest.distance);
    }
    waiting = waiting.filter((client) => left[client] > 0);
    return rows.length > before;
  };
  /** Fills each new site before it opens the next, or every client would get one of its own. */
  const openMore = (): void => {
    const { space, maxDistance } = model;
    const closed = siteMarks(
      model,
      model.sites.filter((site) => !open.has(site)),
    );
    const unplaced = siteMarks(
      model,
      waiting.map((client) => space.firstClient + client),
    );
    for (const client of waiting) {
      const site = left[client] > 0 ? rowOfClient(model, client).nearest(closed)?.rank : undefined;
      if (site === undefined || open.has(site)) continue;
      const { count, ranks, distances } = space.toClients
        .row(site, maxDistance)
        .within(unplaced, Infinity);
      const nearestFirst = [...Array(count).keys()].sort((a, b) => distances[a] - distances[b]);
      for (const hit of nearestFirst) place(ranks[hit] - space.firstClient, site, distances[hit]);
    }
    waiting = waiting.filter((client) => left[client] > 0);
  };
  const fill = (sites: Iterable<number>): void => {
    const leastFor = (quantile: number): number =>
      isSplit && quantile === 1
        ? Number.MIN_VALUE
        : loads[waiting[Math.floor(quantile * (waiting.length - 1))]];
    while (
      waiting.length > 0 &&
      QUANTILES.toReversed().some((at) => offerRoom(sites, leastFor(at)))
    );
  };
  fill(from);
  if (mayOpen && !penalties) {
    openMore();
    fill(model.sites);
  }
  for (const client of waiting)
    rows.push({ client, site: -1, distance: Infinity, share: left[client] });
  return planOfRows(union(open), rows);
}
