import {
  budgetsOf,
  clipped,
  HEADROOM,
  ITERATIONS_PER_EPOCH,
  movedPrice,
  openingDrift,
  surchargeFor,
} from '@roundtable/protocols/solver';
import { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';
import type { Multipliers } from '../question/answer.js';
import { inBatches, type Work } from '../work.js';
import { byClient } from './cuts.js';
import { LimitPrices } from './limit-prices.js';
import { ServicePrices } from './service-prices.js';
import { StepSizes } from './step-sizes.js';

/**
 * On lists of more than `entries`, a closed site sits an epoch out if its load would stay `margin`
 * under its budget after growing as much as in the last one, or at first by `firstGrowth`.
 */
const RESTING = { entries: 400_000, margin: 0.02, firstGrowth: 0.3 };

/** The primal-dual steps of every client and site, in one place and on flat arrays. */
export class Relaxation {
  lists: Lists;
  /** In the order of `model.clients`. */
  readonly prices: Float64Array;
  /** By site. */
  readonly openings: Float64Array;
  /** List entries read, or passed over while their sites rested. */
  effort = 0;
  private loads: Float64Array;
  private previousLoads: Float64Array;
  readonly steps: StepSizes;
  /** As the last epoch began. */
  private loadsAtRestart: Float64Array | undefined;
  private narrowed: Lists | undefined;
  private readonly limitPrices: LimitPrices | undefined;
  private readonly levels: readonly ServicePrices[];

  constructor(
    readonly model: Model,
    pricesByClient: Float64Array,
    open: Int32Array,
    /** The multiplier of "exactly K sites", which acts as an addition to every opening cost. */
    public surcharge: number,
  ) {
    this.lists = new Lists(model, open);
    this.prices = Float64Array.from(model.clients, (client, at) =>
      Math.min(pricesByClient[client], this.lists.ceilings[at]),
    );
    this.openings = new Float64Array(model.costs.length);
    for (const site of open) this.openings[site] = 1;
    this.loads = new Float64Array(model.costs.length);
    this.previousLoads = new Float64Array(model.costs.length);
    this.steps = new StepSizes(model);
    this.limitPrices = model.limits && new LimitPrices(model.limits, model.kept);
    this.levels = ServicePrices.allOf(model);
  }

  get multipliers(): Multipliers {
    const service = this.levels.map(({ multiplier }) => multiplier);
    return { ...this.limitPrices?.multipliers, service };
  }

  /** By site: the load at which it breaks even. */
  get budgets(): Float64Array {
    return budgetsOf({ costs: this.chargedCosts, kept: this.model.kept }, this.surcharge);
  }

  /** In the order of the lists: how far each price may be raised. */
  get ceilings(): Float64Array {
    const ceilings = this.levels.length > 0 ? this.lists.reach.slice() : this.lists.reach;
    for (const level of this.levels) level.cap(ceilings, this.prices);
    return ceilings;
  }

  private get chargedCosts(): Float64Array {
    return this.limitPrices?.charged(this.model.costs) ?? this.model.costs;
  }

  get pricesByClient(): Float64Array {
    return byClient(this.model, this.prices);
  }

  /** A relaxation at the same point, of a model that differs only in its opening costs or its clients. */
  copyFor(model: Model): Relaxation {
    const copy = new Relaxation(model, this.pricesByClient, new Int32Array(0), this.surcharge);
    copy.openings.set(this.openings);
    copy.steps.balance = this.steps.balance;
    if (this.limitPrices) copy.limitPrices?.adopt(this.limitPrices);
    return copy;
  }

  /** Works on these sites alone from now on. They must include a plan that serves everyone. */
  *consider(candidates: Int32Array): Work {
    this.lists = new Lists(this.model, candidates);
    yield* inBatches(this.prices.length, 256, (start, end) => {
      for (let at = start; at < end; at++) this.widen(this.lists, at, this.prices[at]);
    });
  }

  /** Takes a run of steps and restarts from their average, which damps the method's circling. */
  *epoch(): Work {
    const { prices, openings } = this;
    const { surcharge, chargedCosts } = this;
    const budgetOf = (site: number): number => Math.max(0, chargedCosts[site] + surcharge);
    this.steps.choose(this.lists, prices, openings, budgetOf, this.loads);
    const lists = this.withoutResting();
    const effortBefore = this.effort;
    this.previousLoads.set(this.loads);
    const before = { prices: prices.slice(), openings: openings.slice() };
    const priceSums = new Float64Array(prices.length);
    const openingSums = new Float64Array(openings.length);
    let surchargeSum = 0;
    for (let iteration = 0; iteration < ITERATIONS_PER_EPOCH; iteration++) {
      this.moveOpenings(lists.candidates, openingSums);
      surchargeSum += this.surcharge;
      [this.loads, this.previousLoads] = [this.previousLoads.fill(0), this.loads];
      yield* inBatches(this.model.firstCopy ?? prices.length, 4096, (start, end) =>
        this.movePrices(lists, start, end, priceSums),
      );
      for (const level of this.levels) {
        this.effort += level.move(lists, this, this.steps.prices, this.loads, priceSums);
      }
    }
    // An average of prices within reach is within reach, but for rounding.
    for (let at = 0; at < prices.length; at++) {
      prices[at] = Math.min(priceSums[at] / ITERATIONS_PER_EPOCH, lists.reach[at]);
      if (prices[at] > this.lists.reach[at]) this.widen(this.lists, at, prices[at]);
    }
    for (const site of lists.candidates) openings[site] = openingSums[site] / ITERATIONS_PER_EPOCH;
    this.effort +=
      ((this.effort - effortBefore) * (this.lists.size - lists.size)) / (lists.size + 1);
    this.surcharge = surchargeSum / ITERATIONS_PER_EPOCH;
    this.limitPrices?.restart();
    this.steps.rebalance(lists.candidates, before, this);
  }

  private withoutResting(): Lists {
    const { lists, loads, openings, loadsAtRestart } = this;
    // A limit may force a site open whatever its load.
    if (lists.size <= RESTING.entries || this.mayForceSites) return lists;
    this.loadsAtRestart = loads.slice();
    const { budgets } = this;
    const working = lists.candidates.filter((site) => {
      const growth = loadsAtRestart
        ? Math.max(0, loads[site] - loadsAtRestart[site])
        : RESTING.firstGrowth * budgets[site];
      return openings[site] > 0 || loads[site] + growth >= (1 - RESTING.margin) * budgets[site];
    });
    if (working.length > 0.8 * lists.candidates.length) return lists;
    this.narrowed = lists.narrowedTo(working, this.narrowed);
    return this.narrowed;
  }

  private get mayForceSites(): boolean {
    const { limits } = this.model;
    return Number(limits?.least) > 0 || Boolean(limits?.groups?.least.some((least) => least > 0));
  }

  private widen(lists: Lists, at: number, price: number): void {
    lists.fill(at, (HEADROOM * price) / this.model.weights[this.model.clients[at]]);
  }

  private moveOpenings(candidates: Int32Array, sums: Float64Array): void {
    const { openings, loads, previousLoads, model } = this;
    const steps = this.steps.openings;
    for (let at = 0; at < candidates.length; at++) {
      const site = candidates[at];
      openings[site] += openingDrift(
        steps[site],
        loads[site],
        previousLoads[site],
        model.costs[site],
      );
    }
    for (const site of model.kept) openings[site] = Infinity;
    if (model.sitesWanted) {
      this.surcharge = surchargeFor(model.sitesWanted, candidates, openings, steps, this.surcharge);
    }
    this.limitPrices?.project(candidates, openings, steps);
    const { surcharge } = this;
    for (let at = 0; at < candidates.length; at++) {
      const site = candidates[at];
      openings[site] = clipped(openings[site] - steps[site] * surcharge);
      sums[site] += openings[site];
    }
    this.effort += candidates.length;
  }

  private movePrices(lists: Lists, first: number, last: number, sums: Float64Array): void {
    const { prices, openings, loads } = this;
    const { start, end, reach, ceilings } = lists;
    const steps = this.steps.prices;
    // A price rises until the openings that it pays for sum to the number of covers.
    const extraCovers = (this.model.coverTimes ?? 1) - 1;
    let { sites, costs } = lists;
    let effort = 0;
    for (let at = first; at < last; at++) {
      const from = start[at];
      const to = end[at];
      const pulled = prices[at] + extraCovers * steps[at];
      const moved = movedPrice(lists, from, to, pulled, steps[at], openings);
      const price = Math.min(moved, ceilings[at]);
      if (price > reach[at]) {
        // A site that was left out might now carry load, so list more and take this client again.
        this.widen(lists, at--, price);
        ({ sites, costs } = lists);
        continue;
      }
      let entry = from;
      for (; entry < to && costs[entry] < price; entry++)
        loads[sites[entry]] += price - costs[entry];
      prices[at] = price;
      sums[at] += price;
      effort += entry - from + 2;
    }
    this.effort += effort;
  }
}
