// Limits on the set of sites, as the methods use them.
import type { Costs } from '../question/costs.js';
import {
  countsIn,
  mostAffordable,
  NO_LIMITS,
  poolOf,
  relaxedChoice,
  type SiteLimits,
  sumOver,
} from '../question/site-limits.js';
import { usable } from '../question/tolerance.js';

/** A reward for room begins at this share of a site's claim to be open, and doubles so often. */
const REWARD = { first: 0.05, doublings: 24 };

/**
 * Limits that come down to a number of sites become that K, for which the methods are fastest. Any
 * others take K in.
 */
export function settledLimits(given: Costs): Pick<Costs, 'limits' | 'sitesWanted'> {
  const { limits, sitesWanted, costs, kept, service, coverTimes, capacity } = given;
  if (!limits) return { sitesWanted };
  const { least, groups, budget } = limits;
  const pool = poolOf(
    kept,
    [...costs.keys()].filter((site) => costs[site] < Infinity),
  );
  const { free } = pool;
  const available = budget ? mostAffordable(budget, pool) : kept.length + free.length;
  const most = Math.min(limits.most, available);
  const areAlike = !budget || free.every((site) => budget.costs[site] === budget.costs[free[0]]);
  const isByCount = areAlike && !groups && !service && !coverTimes && most > kept.length;
  const neverHurts = !capacity?.floors && free.every((site) => costs[site] === 0);
  return isByCount && (least === most || neverHurts)
    ? { sitesWanted: most, limits: undefined }
    : { sitesWanted: 0, limits: { ...limits, most } };
}

/** K too, and that somebody has to serve. */
export function limitsOf({ limits, sitesWanted, penalties }: Costs): SiteLimits {
  const own = limits ?? { ...NO_LIMITS, least: sitesWanted, most: sitesWanted || Infinity };
  return penalties ? own : { ...own, least: Math.max(1, own.least) };
}

/** About the most sites that the rules let open, or 0 if they set no limit. */
export function likelyMost(model: Costs & { readonly sites: Int32Array }): number {
  const { sites, kept, capacity } = model;
  const { most, groups, budget } = limitsOf(model);
  const mean = (values: Float64Array): number => sumOver(sites, values) / sites.length;
  const ungrouped = groups ? sites.filter((site) => groups.of[site] < 0).length : 0;
  const count = Math.min(
    most,
    groups?.most.reduce((sum, own) => sum + own, ungrouped) ?? Infinity,
    budget ? kept.length + (budget.amount / mean(budget.costs) || 0) : Infinity,
    capacity?.floors ? capacity.totalLoad / mean(capacity.floors) || Infinity : Infinity,
  );
  return count < sites.length ? Math.max(1, kept.length, Math.floor(count)) : 0;
}

/**
 * About `count` of the candidates, those with the highest `claims` first, that keep to the limits.
 * With capacities it also tries for sites that the load fits.
 */
export function permittedSet(
  model: Costs,
  candidates: Int32Array,
  claims: Float64Array,
  count: number,
): Int32Array {
  const { kept, capacity, penalties } = model;
  const limits = limitsOf(model);
  const pool = poolOf(kept, candidates);
  const ranked = pool.free.toSorted((a, b) => claims[b] - claims[a] || a - b);
  let wanted = Math.max(0, count - kept.length);
  if (capacity?.floors) {
    let left = usable(capacity.totalLoad) - sumOver(kept, capacity.floors);
    let fitting = 0;
    for (; fitting < wanted && capacity.floors[ranked[fitting]] <= left; fitting++) {
      left -= capacity.floors[ranked[fitting]];
    }
    wanted = fitting;
  }
  // Ranks in the place of claims: from -1 for the first, through 0 at the count, towards 1.
  const terms = new Float64Array(claims.length);
  for (const [rank, site] of ranked.entries()) {
    terms[site] = (rank + 0.5 - wanted) / Math.max(wanted, rank + 1);
  }
  let chosen = relaxedChoice(limits, pool, terms).within;
  if (capacity && !penalties) {
    const { totalLoad } = capacity;
    const rooms = capacity.limits.map((limit) => Math.min(limit, totalLoad));
    const typical = sumOver(candidates, rooms) / candidates.length;
    for (let step = 0; step < REWARD.doublings; step++) {
      if (usable(sumOver(chosen, rooms)) >= totalLoad) break;
      const reward = (REWARD.first * 2 ** step) / typical;
      const rewarded = terms.map((term, site) => term - reward * rooms[site]);
      chosen = relaxedChoice(limits, pool, rewarded).within;
    }
  }
  return Int32Array.from(chosen).sort();
}

/** The same, from sites that are open already. */
export function permittedFrom(model: Costs, candidates: Int32Array, open: Int32Array): Int32Array {
  const claims = new Float64Array(model.costs.length);
  for (const site of open) claims[site] = 1;
  return permittedSet(model, candidates, claims, open.length);
}

/** Tells at once whether a move keeps a set of sites within the limits. -1 stands for no site. */
export class Permits {
  most: number;
  private count: number;
  private spent: number;
  private readonly counts: Float64Array | undefined;

  constructor(
    private readonly limits: SiteLimits,
    open: readonly number[] | Int32Array,
  ) {
    this.most = limits.most;
    this.count = open.length;
    this.spent = limits.budget ? sumOver(open, limits.budget.costs) : 0;
    this.counts = limits.groups && countsIn(limits.groups, open);
  }

  /** The counts alone. A set with too many sites may only lose some. */
  keepsCounts(opens: number, closes: number): boolean {
    const { limits, counts } = this;
    const added = Number(opens >= 0) - Number(closes >= 0);
    const after = this.count + added;
    if (added < 0 ? after < limits.least : after > this.most) return false;
    if (!counts || !limits.groups) return true;
    const { of, least, most } = limits.groups;
    const joined = opens < 0 ? -1 : of[opens];
    const left = closes < 0 ? -1 : of[closes];
    if (joined === left) return true;
    return (
      (joined < 0 || counts[joined] < most[joined]) && (left < 0 || counts[left] > least[left])
    );
  }

  allows(opens: number, closes: number): boolean {
    const amount = this.limits.budget?.amount ?? Infinity;
    return (
      this.spent + this.costOf(opens) - this.costOf(closes) <= amount &&
      this.keepsCounts(opens, closes)
    );
  }

  move(opens: number, closes: number): void {
    const { counts, limits } = this;
    this.count += Number(opens >= 0) - Number(closes >= 0);
    this.spent += this.costOf(opens) - this.costOf(closes);
    if (!counts || !limits.groups) return;
    if (limits.groups.of[opens] >= 0) counts[limits.groups.of[opens]]++;
    if (limits.groups.of[closes] >= 0) counts[limits.groups.of[closes]]--;
  }

  private costOf(site: number): number {
    return site < 0 ? 0 : (this.limits.budget?.costs[site] ?? 0);
  }
}
