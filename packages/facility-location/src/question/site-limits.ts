// Which sets of sites are permitted, and the cheapest of them under any costs.
import type { Multipliers } from './answer.js';
import { usable } from './tolerance.js';

export interface SiteLimits {
  /** The number of open sites, kept ones included. */
  readonly least: number;
  readonly most: number;
  readonly groups?: Groups | undefined;
  readonly budget?: SiteBudget | undefined;
}

export interface Groups {
  readonly names: readonly string[];
  /** By site: its group, or -1. */
  readonly of: Int32Array;
  /** By group. */
  readonly least: Float64Array;
  readonly most: Float64Array;
}

export interface SiteBudget {
  /** With room for rounding. */
  readonly amount: number;
  /** By site. A kept one takes nothing. */
  readonly costs: Float64Array;
}

export const NO_LIMITS: SiteLimits = { least: 0, most: Infinity };

/** The sites to choose from, beside those that are in every set. */
export interface Pool {
  readonly kept: readonly number[];
  readonly free: Int32Array;
}

export function poolOf(kept: readonly number[], sites: Iterable<number>): Pool {
  const isKept = new Set(kept);
  return { kept, free: Int32Array.from(sites).filter((site) => !isKept.has(site)) };
}

export function sumOver(sites: Iterable<number>, values: Float64Array): number {
  let sum = 0;
  for (const site of sites) sum += values[site];
  return sum;
}

/** By group: how many of these sites it has. */
export function countsIn({ names, of }: Groups, sites: Iterable<number>): Float64Array {
  const counts = new Float64Array(names.length);
  for (const site of sites) if (of[site] >= 0) counts[of[site]]++;
  return counts;
}

export function isPermitted(
  limits: SiteLimits | undefined,
  open: readonly number[] | Int32Array,
): boolean {
  if (!limits) return true;
  const { least, most, groups, budget } = limits;
  if (open.length < least || open.length > most) return false;
  if (budget && sumOver(open, budget.costs) > budget.amount) return false;
  return (
    !groups ||
    countsIn(groups, open).every(
      (count, at) => count >= groups.least[at] && count <= groups.most[at],
    )
  );
}

/** The kept sites, and as many of the cheapest others as the budget pays for. */
export function mostAffordable({ amount, costs }: SiteBudget, { kept, free }: Pool): number {
  let count = kept.length;
  let spent = 0;
  for (const cost of Float64Array.from(free, (site) => costs[site]).sort()) {
    spent += cost;
    // A plan sums its costs in another order.
    if (spent > usable(amount)) break;
    count++;
  }
  return count;
}

/**
 * The set with the least sum of `terms` that keeps to the counts, whatever the budget. Groups do not
 * overlap, so greed is exact. `surcharge` is the multiplier of the number of sites.
 */
export function cheapestCounted(
  { least, most, groups }: SiteLimits,
  { kept, free }: Pool,
  terms: Float64Array,
): { sites: number[]; surcharge: number } {
  const sites = [...kept];
  const counts = groups ? countsIn(groups, kept) : new Float64Array(0);
  const groupOf = (site: number): number => groups?.of[site] ?? -1;
  const take = (site: number): void => {
    sites.push(site);
    if (groupOf(site) >= 0) counts[groupOf(site)]++;
  };
  const others: number[] = [];
  for (const site of free.toSorted((a, b) => terms[a] - terms[b] || a - b)) {
    const group = groupOf(site);
    if (groups && group >= 0 && counts[group] < groups.least[group]) take(site);
    else others.push(site);
  }
  let surcharge = 0;
  for (const site of others) {
    const group = groupOf(site);
    if (groups && group >= 0 && counts[group] >= groups.most[group]) continue;
    if (!(terms[site] < 0) && sites.length >= least) break;
    if (sites.length >= most) return { sites, surcharge: -terms[site] };
    take(site);
    if (terms[site] > 0) surcharge = -terms[site];
  }
  return { sites, surcharge };
}

/** The search for the budget's multiplier is exact, and seldom takes ten steps. */
const MOST_STEPS = 60;

/** The cheapest choice if a site may be open in part: a mixture of two sets that keep to the counts. */
export interface RelaxedChoice {
  /** This set keeps to the budget too, if any does. */
  readonly within: readonly number[];
  readonly beyond: readonly number[];
  /** The weight of `beyond`. */
  readonly share: number;
  /** The budget's multiplier. */
  readonly rate: number;
}

export function relaxedChoice(limits: SiteLimits, pool: Pool, terms: Float64Array): RelaxedChoice {
  const { budget } = limits;
  let beyond = cheapestCounted(limits, pool, terms).sites;
  if (!budget || sumOver(beyond, budget.costs) <= budget.amount) {
    return { within: beyond, beyond, share: 0, rate: 0 };
  }
  const spend = (sites: readonly number[]): number => sumOver(sites, budget.costs);
  let within = cheapestCounted(limits, pool, budget.costs).sites;
  if (spend(within) > budget.amount) return { within, beyond, share: 0, rate: 0 };
  // Each set's value is a line in the multiplier. The next try is where the two best lines cross.
  let rate = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const dearer = sumOver(within, terms) - sumOver(beyond, terms);
    rate = Math.max(0, dearer / (spend(beyond) - spend(within)));
    const charged = terms.map((term, site) => term + rate * budget.costs[site]);
    const { sites } = cheapestCounted(limits, pool, charged);
    if (!(spend(sites) < spend(beyond) && sumOver(sites, terms) < sumOver(within, terms))) break;
    if (spend(sites) > budget.amount) beyond = sites;
    else within = sites;
  }
  const share = (budget.amount - spend(within)) / (spend(beyond) - spend(within));
  return { within, beyond, share, rate };
}

/** The multipliers at which that choice breaks even, and which therefore give the highest bound. */
export function multipliersFor(limits: SiteLimits, pool: Pool, terms: Float64Array): Multipliers {
  const { groups, budget } = limits;
  const { rate } = relaxedChoice(limits, pool, terms);
  const charged = budget ? terms.map((term, site) => term + rate * budget.costs[site]) : terms;
  const count = cheapestCounted(limits, pool, charged).surcharge || 0;
  const ofSites = { count, ...(budget && { budget: rate }) };
  if (!groups) return ofSites;
  const members = groups.names.map((): number[] => []);
  for (const site of pool.free) members[groups.of[site]]?.push(charged[site] + count);
  const kept = countsIn(groups, pool.kept);
  const ofGroups = members.map((own, group) => {
    own.sort((a, b) => a - b);
    const firstLeftOut = own[groups.most[group] - kept[group]];
    const lastForcedIn = own[groups.least[group] - kept[group] - 1];
    if (firstLeftOut < 0) return -firstLeftOut;
    return lastForcedIn > 0 ? -lastForcedIn : 0;
  });
  return { ...ofSites, groups: ofGroups };
}

/** By site: what these multipliers add to its opening cost. */
export function chargesUnder(
  { groups, budget }: SiteLimits,
  multipliers: Multipliers,
  siteCount: number,
): Float64Array {
  return new Float64Array(siteCount).map(
    (_, site) =>
      (multipliers.count ?? 0) +
      (multipliers.groups?.[groups?.of[site] ?? -1] ?? 0) +
      (multipliers.budget ?? 0) * (budget?.costs[site] ?? 0),
  );
}

/** The parts that sum to the most that those charges can come to for a permitted set. */
export function refundsUnder(limits: SiteLimits, multipliers: Multipliers): number[] {
  const { groups, budget } = limits;
  const refund = (multiplier = 0, least = 0, most = 0): number =>
    multiplier > 0 ? multiplier * most : multiplier * least;
  return [
    refund(multipliers.count, limits.least, limits.most),
    refund(multipliers.budget, 0, budget?.amount),
    ...(multipliers.groups ?? []).map((own, at) =>
      refund(own, groups?.least[at], groups?.most[at]),
    ),
  ];
}
