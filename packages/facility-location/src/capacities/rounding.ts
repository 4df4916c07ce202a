// From the relaxation's openings and terms to sets of sites.

import { union } from '../model/candidates.js';
import { permittedSet } from '../model/limits.js';
import type { Arcs } from './arcs.js';
import { hasLimitsOrFloors } from './knapsack.js';
import { enlarged } from './pack.js';
import type { Volume } from './volume.js';

/** Sums of capacities are told apart to one part in so many, among at most so many sites. */
const KNAPSACK = { buckets: 2048, sites: 200 };
/** Terms are shaken by up to this share of their site's cost. */
const SHAKE = 0.05;

/**
 * Sites by the relaxation's openings: the most open, or one wherever their running sum passes a
 * whole number. Near sites come together in that sum, so each region gets its share.
 */
export function rounded(
  { lists, model }: Arcs,
  { openings }: Volume,
  takesTop: boolean,
  random: () => number,
): Int32Array {
  const { sitesWanted, kept, penalties, capacity } = model;
  const isKept = new Set(kept);
  const free = model.sites.filter((site) => lists.marks[site] === 0 && !isKept.has(site));
  const keys = openings.slice();
  let sum = random();
  let total = 0;
  for (const site of free) {
    total += openings[site];
    if (!takesTop && Math.floor(sum + openings[site]) > Math.floor(sum)) keys[site]++;
    sum += openings[site];
  }
  const open = [...kept];
  const wanted = sitesWanted || kept.length + Math.round(total);
  if (hasLimitsOrFloors(model)) return permittedSet(model, lists.candidates, keys, wanted);
  let room = kept.reduce((held, site) => held + capacity.limits[site], 0);
  for (const site of free.sort((a, b) => keys[b] - keys[a] || a - b)) {
    if (open.length >= wanted && (sitesWanted || penalties || room >= capacity.totalLoad)) break;
    open.push(site);
    room += capacity.limits[site];
  }
  return sitesWanted
    ? enlarged({ ...model, sites: lists.candidates }, union(open), 1)
    : union(open);
}

/**
 * Sites of `pool` with low terms that hold the load with little to spare. Where room is dear, the best
 * sets differ by several sites at once, and no single move leads from one to the next.
 */
export function justEnough(
  arcs: Arcs,
  { terms }: Volume,
  pool: Int32Array,
  random: () => number,
): Int32Array | undefined {
  const { sitesWanted, penalties, kept, costs, capacity } = arcs.model;
  const { limits, totalLoad } = capacity;
  const needed = kept.reduce((left, site) => left - limits[site], totalLoad);
  if (sitesWanted || penalties || !(needed > 0)) return undefined;
  const free = pool.filter((site) => !kept.includes(site) && limits[site] > 0);
  const areAlike = free.every((site) => limits[site] === limits[free[0]]);
  if (areAlike || free.length > KNAPSACK.sites) return undefined;
  const roomOf = (site: number): number => Math.min(limits[site], needed);
  const perRoom = free.reduce(
    (least, site) => Math.min(least, costs[site] / roomOf(site)),
    Infinity,
  );
  const waste = perRoom * random();
  const shake = SHAKE * random() ** 2;

  // By bucket, the cheapest set whose room falls into it. The last is for those that hold the load.
  const { buckets } = KNAPSACK;
  const values = new Float64Array(buckets + 1).fill(Infinity);
  const rooms = new Float64Array(buckets + 1);
  const sets = Array.from(values, (): Chain | undefined => undefined);
  values[0] = 0;
  for (const site of free) {
    const value = terms[site] + shake * costs[site] * (random() - 0.5);
    for (let from = buckets - 1; from >= 0; from--) {
      const room = rooms[from] + roomOf(site);
      const to = room >= needed ? buckets : Math.floor((buckets * room) / needed);
      const sum = values[from] + value + waste * Math.max(0, room - needed);
      if (!(sum < values[to])) continue;
      values[to] = sum;
      rooms[to] = room;
      sets[to] = { site, rest: sets[from] };
    }
  }
  arcs.effort += 3 * buckets * free.length;
  const open: number[] = [];
  for (let link = sets[buckets]; link; link = link.rest) open.push(link.site);
  return open.length > 0 ? union(kept, open) : undefined;
}

interface Chain {
  readonly site: number;
  readonly rest: Chain | undefined;
}
