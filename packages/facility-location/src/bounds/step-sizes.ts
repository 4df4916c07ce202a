import {
  BALANCE,
  openingStep,
  outlookOf,
  priceStep,
  rebalanced,
  scaleOf,
} from '@roundtable/protocols/solver';
import type { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';

interface Iterate {
  readonly prices: Float64Array;
  readonly openings: Float64Array;
}

/** A step size for every price and every opening. */
export class StepSizes {
  readonly prices: Float64Array;
  readonly openings: Float64Array;
  balance: number = BALANCE.initial;

  constructor(private readonly model: Model) {
    this.prices = new Float64Array(model.clients.length);
    this.openings = new Float64Array(model.costs.length);
  }

  /** Also fills `loads`, since it reads the same entries. */
  choose(
    lists: Lists,
    prices: Float64Array,
    openings: Float64Array,
    budget: (site: number) => number,
    loads: Float64Array,
  ): void {
    const { start, end, sites, costs, candidates } = lists;
    const openBudget = candidates.reduce((sum, site) => sum + openings[site] * budget(site), 0);
    const typical = prices.reduce((sum, price) => sum + price, openBudget) / prices.length || 1;
    const siteScales = this.openings.fill(0);
    loads.fill(0);

    for (let at = 0; at < prices.length; at++) {
      const price = prices[at];
      const nearest = end[at] > start[at] ? costs[start[at]] : price;
      const isFree = this.model.weights[this.model.clients[at]] === 0;
      const scale = scaleOf(price, nearest, isFree, typical);
      const outlook = outlookOf(price, scale);
      for (let entry = start[at]; entry < end[at] && costs[entry] <= outlook; entry++) {
        siteScales[sites[entry]] += scale;
        if (costs[entry] < price) loads[sites[entry]] += price - costs[entry];
      }
      this.prices[at] = this.balance * priceStep(lists, start[at], end[at], price, scale, openings);
    }
    for (const site of candidates) {
      const step = openingStep(openings[site], siteScales[site], budget(site), typical);
      this.openings[site] = step / this.balance;
    }
  }

  rebalance(candidates: Int32Array, before: Iterate, after: Iterate): void {
    let priceTravel = 0;
    let openingTravel = 0;
    for (let at = 0; at < this.prices.length; at++) {
      priceTravel += (after.prices[at] - before.prices[at]) ** 2 / this.prices[at];
    }
    for (const site of candidates) {
      openingTravel += (after.openings[site] - before.openings[site]) ** 2 / this.openings[site];
    }
    this.balance = rebalanced(this.balance, priceTravel, openingTravel);
  }
}
