import { movedPrice } from '@roundtable/protocols/solver';
import type { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';

const NEWTON = { steps: 30, tolerance: 1e-9 };

/** The prices of one service level's copies, from `first` up to `end` in the lists, and its multiplier. */
export class ServicePrices {
  multiplier = 0;
  private readonly demands: Float64Array;

  static allOf(model: Model): ServicePrices[] {
    const { service = [], clients, firstCopy = clients.length } = model;
    const count = (clients.length - firstCopy) / service.length;
    return service.map(
      ({ spare }, level) =>
        new ServicePrices(model, firstCopy + level * count, firstCopy + (level + 1) * count, spare),
    );
  }

  private constructor(
    model: Model,
    private readonly first: number,
    private readonly end: number,
    private readonly spare: number,
  ) {
    this.demands = Float64Array.from(model.clients, (client) => model.demands[client]);
  }

  /** One proximal step of all the prices and the multiplier together. Returns the effort. */
  move(
    lists: Lists,
    { prices, openings }: { prices: Float64Array; openings: Float64Array },
    steps: Float64Array,
    loads: Float64Array,
    sums: Float64Array,
  ): number {
    const { first, end, demands } = this;
    let effort = 0;
    for (let at = first; at < end; at++) {
      prices[at] = movedPrice(
        lists,
        lists.start[at],
        lists.end[at],
        prices[at],
        steps[at],
        openings,
      );
      effort += lists.end[at] - lists.start[at] + 4;
    }
    this.settle(prices, steps);
    for (let at = first; at < end; at++) {
      const price = Math.min(prices[at], this.multiplier * demands[at]);
      prices[at] = price;
      sums[at] += price;
      if (price === 0) continue;
      for (let entry = lists.start[at]; entry < lists.end[at]; entry++)
        loads[lists.sites[entry]] += price;
    }
    return effort;
  }

  /** Lowers the copies' `ceilings` to where a higher price would gain nothing. */
  cap(ceilings: Float64Array, prices: Float64Array): void {
    for (let at = this.first; at < this.end; at++) {
      ceilings[at] = Math.max(prices[at], this.multiplier * this.demands[at]);
    }
  }

  /** What a price is capped by, over its step, is the share of that copy which is left beyond. */
  private settle(prices: Float64Array, steps: Float64Array): void {
    const { first, end, demands, spare } = this;
    for (let step = 0; step < NEWTON.steps; step++) {
      let excess = -spare;
      let slope = 0;
      for (let at = first; at < end; at++) {
        const over = prices[at] - this.multiplier * demands[at];
        if (!(over > 0)) continue;
        excess += (demands[at] * over) / steps[at];
        slope += (demands[at] * demands[at]) / steps[at];
      }
      if (slope === 0 && step > 0) return;
      const next = slope > 0 ? Math.max(0, this.multiplier + excess / slope) : 0;
      const isSettled = Math.abs(next - this.multiplier) <= NEWTON.tolerance * next;
      this.multiplier = next;
      if (isSettled) return;
    }
  }
}
