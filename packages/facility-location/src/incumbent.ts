import type { CostModel, Model } from './model/model.js';
import { costOf, type Plan } from './plans/plan.js';
import type { Progress, StepName } from './result/result.js';

/** Covers the rounding in sums of up to millions of terms, relative to their size. */
const ROUNDING_MARGIN = 1e-11;

export const gapOf = (cost: number, bound: number): number =>
  cost > 0 ? Math.max(0, (cost - bound) / cost) : 0;

/** A bound that was summed from these prices, lowered by what rounding may have added. */
export const lessRounding = (bound: number, prices: Float64Array): number =>
  bound - ROUNDING_MARGIN * prices.reduce((sum, price) => sum + price, Math.abs(bound));

/** The best solution and the best proof so far. Whenever the search stops, this is its answer. */
export class Incumbent {
  step: StepName = 'protocol';
  /** Ascending. */
  open: Int32Array | undefined;
  /** Who goes where, if whoever found `open` has said so. */
  plan: Plan | undefined;
  cost = Infinity;
  /** By client. */
  prices: Float64Array;
  /** The addition to opening costs under which `prices` overload no site. */
  surcharge = 0;
  /** What `prices` prove. */
  priceBound = 0;
  /** The higher of that and what HiGHS has proven. */
  bound = 0;
  readonly history: Progress[] = [];

  constructor(private readonly model: CostModel) {
    this.prices = new Float64Array(model.weights.length);
  }

  get gap(): number {
    return this.open ? gapOf(this.cost, this.bound) : Infinity;
  }

  get progress(): Progress {
    return {
      step: this.step,
      cost: this.open ? this.cost : null,
      lowerBound: Math.min(this.bound, this.cost),
    };
  }

  /** Returns whether these sites are as many as were asked for, and now the best. */
  offerSites(sites: Iterable<number>, cost: number): boolean {
    if (!(cost < this.cost * (1 - ROUNDING_MARGIN))) return false;
    const open = Int32Array.from(sites).sort();
    if (this.model.sitesWanted && open.length !== this.model.sitesWanted) return false;
    this.open = open;
    this.plan = undefined;
    this.cost = cost;
    this.history.push(this.progress);
    return true;
  }

  offerPlan(plan: Plan): void {
    if (this.offerSites(plan.open, costOf(this.model, plan).cost)) this.plan = plan;
  }

  /** `value` is at most what the prices prove, as computed in doubles. */
  offerPrices(prices: Float64Array, value: number, surcharge: number): void {
    const safe = lessRounding(value, prices);
    const bound = this.model.isIntegral ? Math.ceil(safe) : safe;
    if (!(bound > this.priceBound)) return;
    this.prices = prices;
    this.surcharge = surcharge;
    this.priceBound = bound;
    this.offerBound(bound);
  }

  offerBound(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    this.history.push(this.progress);
  }
}

/** The best so far, as the search reads and improves it. */
export type Best = Readonly<
  Pick<Incumbent, 'open' | 'cost' | 'gap' | 'offerSites' | 'offerPrices'>
>;

/** What the protocol leaves the search to start from. */
export interface Start {
  /** Its own plan, which with K may have another number of sites. */
  readonly open: Int32Array;
  /** w·α, by client. */
  readonly prices: Float64Array;
  /** By site. */
  readonly radii: Float64Array;
  readonly surcharge: number;
}

/** What the search for plans and the search for prices share. */
export interface Search {
  readonly model: Model;
  readonly best: Best;
  readonly start: Start;
  readonly random: () => number;
  isDone(): boolean;
  /** Told what share of its allowance the search has spent. */
  onSpent(share: number): void;
}
