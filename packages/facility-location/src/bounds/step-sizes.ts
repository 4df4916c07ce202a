import type { Lists } from '../model/lists.js';
import type { Model } from '../model/model.js';

/** A closed site moves as if it were this far open, so that it can still come into play. */
const OPENING_FLOOR = 0.02;
/** Sites this share of a client's scale beyond its price are counted as about to be reached. */
const MARGIN = 0.1;
const BALANCE = { initial: 0.15, least: 0.01, most: 2, lean: 0.3 };

interface Iterate {
  readonly prices: Float64Array;
  readonly openings: Float64Array;
}

/**
 * A step size for every price and every opening. Each follows the local scale of costs and the
 * number of terms that the variable meets, so a city and a hamlet converge at the same rate.
 */
export class StepSizes {
  readonly prices: Float64Array;
  readonly openings: Float64Array;
  /** Trades the pace of prices against that of openings. Their product is what stability limits. */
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
    surcharge: number,
    loads: Float64Array,
  ): void {
    const { start, end, sites, costs, candidates } = lists;
    const budget = (site: number): number => Math.max(0, this.model.costs[site] + surcharge);
    // The scale of a client whose price is still 0, as it is for one without demand.
    const openBudget = candidates.reduce((sum, site) => sum + openings[site] * budget(site), 0);
    const typical = prices.reduce((sum, price) => sum + price, openBudget) / prices.length || 1;
    const siteScales = this.openings.fill(0);
    loads.fill(0);

    for (let at = 0; at < prices.length; at++) {
      const price = prices[at];
      const nearest = end[at] > start[at] ? costs[start[at]] : price;
      const isFree = this.model.weights[this.model.clients[at]] === 0;
      const scale =
        Math.max(price - nearest, MARGIN * price, isFree ? typical : 0) || MARGIN * typical;
      let mass = 0;
      for (
        let entry = start[at];
        entry < end[at] && costs[entry] <= price + MARGIN * scale;
        entry++
      ) {
        mass += openings[sites[entry]] + OPENING_FLOOR;
        siteScales[sites[entry]] += scale;
        if (costs[entry] < price) loads[sites[entry]] += price - costs[entry];
      }
      this.prices[at] = (this.balance * scale) / Math.max(mass, 1);
    }
    for (const site of candidates) {
      const scale = Math.max(siteScales[site], MARGIN * budget(site)) || typical;
      this.openings[site] = (openings[site] + OPENING_FLOOR) / (this.balance * scale);
    }
  }

  /** Gives longer steps to whichever side had further to go in the last epoch. */
  rebalance(candidates: Int32Array, before: Iterate, after: Iterate): void {
    let priceTravel = 0;
    let openingTravel = 0;
    for (let at = 0; at < this.prices.length; at++) {
      priceTravel += (after.prices[at] - before.prices[at]) ** 2 / this.prices[at];
    }
    for (const site of candidates) {
      openingTravel += (after.openings[site] - before.openings[site]) ** 2 / this.openings[site];
    }
    if (!(priceTravel > 0)) return;
    const balance = this.balance * ((BALANCE.lean * priceTravel) / openingTravel) ** 0.25;
    this.balance = Math.min(BALANCE.most, 4 * this.balance, Math.max(BALANCE.least, balance));
  }
}
