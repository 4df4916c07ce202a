import { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';
import { inBatches, type Work } from '../work.js';
import { surchargeFor } from './multiplier.js';
import { StepSizes } from './step-sizes.js';

/** A list reaches this much further than its price, so that it seldom has to grow. */
const HEADROOM = 1.3;
const ITERATIONS_PER_EPOCH = 32;

/**
 * The Lagrangian relaxation of the assignment constraints, as the saddle point of
 *
 *   Σ_j v_j + Σ_i y_i · (f_i − load_i),   load_i = Σ_j max(0, v_j − c_ij),
 *
 * over prices v and fractional openings y. Primal-dual hybrid gradient steps find it: y follows the
 * extrapolated loads, then each v_j takes an exact proximal step along its sorted list.
 */
export class Relaxation {
  lists: Lists;
  /** In the order of `model.clients`. */
  readonly prices: Float64Array;
  /** By site. */
  readonly openings: Float64Array;
  /** List entries read. */
  effort = 0;
  private loads: Float64Array;
  private previousLoads: Float64Array;
  private readonly steps: StepSizes;

  constructor(
    private readonly model: Model,
    pricesByClient: Float64Array,
    open: Int32Array,
    /** The multiplier of "exactly K sites", which acts as an addition to every opening cost. */
    public surcharge: number,
  ) {
    this.lists = new Lists(model, open);
    this.prices = Float64Array.from(model.clients, (client) => pricesByClient[client]);
    this.openings = new Float64Array(model.costs.length);
    for (const site of open) this.openings[site] = 1;
    this.loads = new Float64Array(model.costs.length);
    this.previousLoads = new Float64Array(model.costs.length);
    this.steps = new StepSizes(model);
  }

  /** A relaxation at the same point, of a model that differs only in its opening costs. */
  copyFor(model: Model): Relaxation {
    const copy = new Relaxation(model, model.weights, new Int32Array(0), this.surcharge);
    copy.prices.set(this.prices);
    copy.openings.set(this.openings);
    copy.steps.balance = this.steps.balance;
    return copy;
  }

  /** Works on these sites alone from now on. They must include a plan that serves everyone. */
  *consider(candidates: Int32Array): Work {
    this.lists = new Lists(this.model, candidates);
    yield* inBatches(this.prices.length, 256, (start, end) => {
      for (let at = start; at < end; at++) this.widen(at, this.prices[at]);
    });
  }

  /** Takes a run of steps and restarts from their average, which damps the method's circling. */
  *epoch(): Work {
    const { prices, openings, lists } = this;
    this.steps.choose(lists, prices, openings, this.surcharge, this.loads);
    this.previousLoads.set(this.loads);
    const before = { prices: prices.slice(), openings: openings.slice() };
    const priceSums = new Float64Array(prices.length);
    const openingSums = new Float64Array(openings.length);
    let surchargeSum = 0;
    for (let iteration = 0; iteration < ITERATIONS_PER_EPOCH; iteration++) {
      this.moveOpenings(openingSums);
      surchargeSum += this.surcharge;
      [this.loads, this.previousLoads] = [this.previousLoads.fill(0), this.loads];
      yield* inBatches(prices.length, 4096, (start, end) => this.movePrices(start, end, priceSums));
    }
    // An average of prices within reach is within reach, but for rounding.
    for (let at = 0; at < prices.length; at++) {
      prices[at] = Math.min(priceSums[at] / ITERATIONS_PER_EPOCH, lists.reach[at]);
    }
    for (const site of lists.candidates) openings[site] = openingSums[site] / ITERATIONS_PER_EPOCH;
    this.surcharge = surchargeSum / ITERATIONS_PER_EPOCH;
    this.steps.rebalance(lists.candidates, before, this);
  }

  private widen(at: number, price: number): void {
    this.lists.fill(at, (HEADROOM * price) / this.model.weights[this.model.clients[at]]);
  }

  private moveOpenings(sums: Float64Array): void {
    const { openings, loads, previousLoads, model } = this;
    const { candidates } = this.lists;
    const steps = this.steps.openings;
    for (let at = 0; at < candidates.length; at++) {
      const site = candidates[at];
      openings[site] += steps[site] * (2 * loads[site] - previousLoads[site] - model.costs[site]);
    }
    for (const site of model.kept) openings[site] = Infinity;
    if (model.sitesWanted) {
      this.surcharge = surchargeFor(model.sitesWanted, candidates, openings, steps, this.surcharge);
    }
    const { surcharge } = this;
    for (let at = 0; at < candidates.length; at++) {
      const site = candidates[at];
      const opening = openings[site] - steps[site] * surcharge;
      openings[site] = opening < 0 ? 0 : Math.min(1, opening);
      sums[site] += openings[site];
    }
    this.effort += candidates.length;
  }

  private movePrices(first: number, last: number, sums: Float64Array): void {
    const { prices, openings, loads, lists } = this;
    const { start, end, reach } = lists;
    const steps = this.steps.prices;
    let { sites, costs } = lists;
    let effort = 0;
    for (let at = first; at < last; at++) {
      const step = steps[at];
      const from = start[at];
      const to = end[at];
      let price = prices[at] + step;
      let entry = from;
      for (; entry < to && costs[entry] < price; entry++) {
        price -= step * openings[sites[entry]];
        if (price < costs[entry]) {
          price = costs[entry];
          break;
        }
      }
      if (price > reach[at]) {
        // A site that was left out might now carry load, so list more and take this client again.
        this.widen(at--, price);
        ({ sites, costs } = lists);
        continue;
      }
      for (let paid = from; paid < entry; paid++) loads[sites[paid]] += price - costs[paid];
      prices[at] = price;
      sums[at] += price;
      effort += entry - from + 2;
    }
    this.effort += effort;
  }
}
