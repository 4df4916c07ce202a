// The relaxation's multipliers for the limits on sites. They keep its openings within those limits.
import { clipped } from '@roundtable/protocols/solver';
import type { Multipliers } from '../question/answer.js';
import { chargesUnder, countsIn, type SiteLimits } from '../question/site-limits.js';

/** Each row is settled in turn, so often. The next step goes on from there. */
const SWEEPS = 2;
const NEWTON = { steps: 40, tolerance: 1e-9 };

/** Σ factor × opening over some sites lies in a range. Kept sites are taken off the range. */
interface Limit {
  readonly least: number;
  readonly most: number;
  readonly factors?: Float64Array;
  sites: number[];
  multiplier: number;
  sum: number;
}

export class LimitPrices {
  /** The number of sites, the budget, and then each group. */
  private readonly rows: readonly Limit[];
  private candidates: Int32Array | undefined;
  private steps = 0;

  constructor(
    private readonly limits: SiteLimits,
    private readonly kept: readonly number[],
  ) {
    const { least, most, budget, groups } = limits;
    const keptIn = groups ? [...countsIn(groups, kept)] : [];
    const ranges = [
      { least: least - kept.length, most: most - kept.length },
      { least: 0, most: budget?.amount ?? Infinity, ...(budget && { factors: budget.costs }) },
      ...keptIn.map((count, at) => ({
        least: Number(groups?.least[at]) - count,
        most: Number(groups?.most[at]) - count,
      })),
    ];
    this.rows = ranges.map((range) => ({ ...range, sites: [], multiplier: 0, sum: 0 }));
  }

  get multipliers(): Multipliers {
    const [count, budget, ...groups] = this.rows.map(({ multiplier }) => multiplier);
    return { count, budget, groups };
  }

  /** These opening costs with all that the multipliers add. */
  charged(costs: Float64Array): Float64Array {
    return chargesUnder(this.limits, this.multipliers, costs.length).map(
      (charge, site) => charge + costs[site],
    );
  }

  adopt(other: LimitPrices): void {
    for (const [at, row] of this.rows.entries()) row.multiplier = other.rows[at].multiplier;
  }

  /** Moves the openings, each by its step times its charges, so that once clipped they keep to the limits. */
  project(candidates: Int32Array, openings: Float64Array, steps: Float64Array): void {
    if (candidates !== this.candidates) this.list(candidates);
    const shift = ({ sites, factors }: Limit, by: number): void => {
      if (by === 0) return;
      for (const site of sites) openings[site] -= by * steps[site] * (factors ? factors[site] : 1);
    };
    for (const row of this.rows) shift(row, row.multiplier);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const row of this.rows) {
        shift(row, -row.multiplier);
        row.multiplier = multiplierOf(row, openings, steps);
        shift(row, row.multiplier);
      }
    }
    for (const row of this.rows) row.sum += row.multiplier;
    this.steps++;
  }

  /** Goes on from the average of the steps since the last restart. */
  restart(): void {
    for (const row of this.rows) {
      row.multiplier = row.sum / this.steps;
      row.sum = 0;
    }
    this.steps = 0;
  }

  private list(candidates: Int32Array): void {
    const { budget, groups } = this.limits;
    const isKept = new Set(this.kept);
    const free = [...candidates].filter((site) => !isKept.has(site));
    const [ofCount, ofBudget, ...ofGroups] = this.rows;
    ofCount.sites = free;
    ofBudget.sites = budget ? free.filter((site) => budget.costs[site] > 0) : [];
    for (const row of ofGroups) row.sites = [];
    if (groups) for (const site of free) ofGroups[groups.of[site]]?.sites.push(site);
    this.candidates = candidates;
  }
}

/** The sum falls piecewise linearly with the multiplier, so Newton's method inside a bracket finds it. */
function multiplierOf(row: Limit, openings: Float64Array, steps: Float64Array): number {
  const { sites, factors, least, most } = row;
  let sum = 0;
  let allOpenAt = 0;
  let allClosedAt = 0;
  for (const site of sites) {
    const factor = factors ? factors[site] : 1;
    sum += factor * clipped(openings[site]);
    allOpenAt = Math.min(allOpenAt, (openings[site] - 1) / (factor * steps[site]));
    allClosedAt = Math.max(allClosedAt, openings[site] / (factor * steps[site]));
  }
  if (sum >= least && sum <= most) return 0;
  const wanted = sum > most ? most : least;
  let low = sum > most ? 0 : allOpenAt;
  let high = sum > most ? allClosedAt : 0;
  if (wanted === 0) return high;
  let multiplier = Math.min(high, Math.max(low, row.multiplier));
  for (let step = 0; step < NEWTON.steps; step++) {
    let excess = -wanted;
    let slope = 0;
    for (const site of sites) {
      const factor = factors ? factors[site] : 1;
      const opening = openings[site] - multiplier * factor * steps[site];
      excess += factor * clipped(opening);
      if (opening > 0 && opening < 1) slope += factor * factor * steps[site];
    }
    if (Math.abs(excess) <= NEWTON.tolerance * wanted) break;
    if (excess > 0) low = multiplier;
    else high = multiplier;
    const next = multiplier + excess / slope;
    multiplier = next > low && next < high ? next : (low + high) / 2;
  }
  return Number.isFinite(multiplier) ? multiplier : 0;
}
