import type { Model } from './model.js';
import type { Progress, StepName } from './result.js';

/** Covers the rounding in sums of up to millions of terms, relative to their size. */
const ROUNDING_MARGIN = 1e-11;

export const gapOf = (cost: number, bound: number): number =>
  cost > 0 ? Math.max(0, (cost - bound) / cost) : 0;

/** A bound that was summed from these prices, lowered by what rounding may have added. */
export const lessRounding = (bound: number, prices: Float64Array): number =>
  bound - ROUNDING_MARGIN * prices.reduce((sum, price) => sum + price, Math.abs(bound));

/** The best solution and the best proof so far. Whenever the search stops, this is its answer. */
export class Best {
  step: StepName = 'protocol';
  /** Ascending. */
  open: Int32Array | undefined;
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

  constructor(private readonly model: Pick<Model, 'weights' | 'isIntegral'>) {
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

  offerSolution(open: Iterable<number>, cost: number): void {
    if (!(cost < this.cost * (1 - ROUNDING_MARGIN))) return;
    this.open = Int32Array.from(open).sort();
    this.cost = cost;
    this.history.push(this.progress);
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
