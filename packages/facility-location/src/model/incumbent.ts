import { gapOf, type Multipliers, type Progress, type StepName } from '../question/answer.js';
import { isPermitted } from '../question/site-limits.js';
import { boundUnderRules } from './bound.js';
import { type CostModel, hasDistances } from './model.js';
import { costOf, fitsItsSites, missedLevel, type Plan, planFor } from './plan.js';

/** A plan that is cheaper by less than this share may be the same, summed in another order. */
const LEAST_SAVING = 1e-11;

/** The best plan and the best proof so far. Whenever the search stops, this is its answer. */
export class Incumbent {
  step: StepName = 'protocol';
  /** Ascending. */
  open: Int32Array | undefined;
  /** Who goes where, if whoever found `open` has said so. */
  plan: Plan | undefined;
  cost = Infinity;
  /** By client. */
  prices: Float64Array;
  /** What `prices` prove. */
  priceBound = 0;
  /** The addition to opening costs under which they prove it. */
  surcharge = 0;
  multipliers: Multipliers = {};
  /** The higher of `priceBound` and what HiGHS has proven. */
  bound = 0;
  /** As in `Start`: where the relaxation ended. */
  openings: Float64Array | undefined;
  readonly history: Progress[] = [];

  constructor(private readonly model: CostModel) {
    this.prices = new Float64Array(model.weights.length);
  }

  get gap(): number {
    return this.open ? gapOf(this.cost, this.bound) : Infinity;
  }

  get progress(): Progress {
    return { step: this.step, cost: this.open ? this.cost : null, lowerBound: this.bound };
  }

  /** Returns whether these sites are permitted, and now the best. */
  offerSites(sites: Iterable<number>, claimed: number): boolean {
    const { model } = this;
    const saves = (cost: number): boolean => cost < this.cost * (1 - LEAST_SAVING);
    if (!saves(claimed)) return false;
    const open = Int32Array.from(sites).sort();
    if (model.sitesWanted && open.length !== model.sitesWanted) return false;
    if (!isPermitted(model.limits, open)) return false;
    // Not every method knows of these two rules.
    const needsCheck = (model.service || model.coverTimes) && hasDistances(model);
    const cost = needsCheck ? this.costIfFitting(planFor(model, open)) : claimed;
    if (!saves(cost)) return false;
    this.open = open;
    this.plan = undefined;
    this.cost = cost;
    this.record();
    return true;
  }

  offerPlan(plan: Plan): void {
    if (this.offerSites(plan.open, this.costIfFitting(plan))) this.plan = plan;
  }

  /** Takes a plan that is as good as the best, for the sake of something that the cost ignores. */
  offerEqual(plan: Plan): void {
    this.offerPlan(plan);
    // A K that only stands for an upper limit need not be reached.
    const { sitesWanted, stated, limits = stated.limits } = this.model;
    const isCounted = plan.open.length === (sitesWanted || plan.open.length);
    if (!(limits ? isPermitted(limits, plan.open) : isCounted)) return;
    const cost = this.costIfFitting(plan);
    if (!(cost <= this.cost * (1 + 4 * Number.EPSILON) && cost < Infinity)) return;
    this.open = plan.open;
    this.plan = plan;
  }

  /** `loads` are those of every site that may open under these very prices and multipliers, or more. */
  offerPrices(prices: Float64Array, loads: Float64Array, given?: Multipliers): void {
    const { bound, surcharge, multipliers } = boundUnderRules(this.model, prices, loads, given);
    if (bound > this.priceBound) this.surcharge = surcharge;
    this.offerProof(prices, bound, multipliers);
  }

  /** For the longest distance, `prices` show that no permitted sites bring every client closer than `bound`. */
  offerProof(prices: Float64Array, bound: number, multipliers: Multipliers = {}): void {
    if (!(bound > this.priceBound)) return;
    this.prices = prices;
    this.multipliers = multipliers;
    this.priceBound = bound;
    this.offerBound(bound);
  }

  noteOpenings(openings: Float64Array): void {
    this.openings = openings;
  }

  offerBound(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    this.record();
  }

  private costIfFitting(plan: Plan): number {
    const { model } = this;
    return fitsItsSites(model, plan) && !missedLevel(model, plan)
      ? costOf(model, plan).cost
      : Infinity;
  }

  private record(): void {
    if (this.bound > this.cost) throw boundAbove(this.bound, this.cost);
    this.history.push(this.progress);
  }
}

export const boundAbove = (bound: number, cost: number): Error =>
  new Error(
    `The solver derived a bound of ${bound} and has a plan of ${cost}. That is a ` +
      'fault in the solver and not in the input, so it gives no result. Please report it.',
  );
