// Prices held to every site through the spatial index, so that no pair is ever stored.

import type { Bids } from '@roundtable/metrics';
import {
  bidsOf,
  GRAINS,
  loadFrom,
  overloadOf,
  worstOfStretches,
} from '@roundtable/protocols/solver';
import { topSites } from '../model/candidates.js';
import type { Model } from '../model/model.js';
import type { Best } from '../model/search.js';
import { inBatches, type Work } from '../work.js';

/** With no more clients than this to a site, the exact load costs no more than the others. */
const SMALL_BALL = 400;
/** Clients visited for the cuts of one pass, as a multiple of their number. */
const CUT_VISITS = 100;
const CUT_PASSES = 3;
/** About as many cells as a load that need not be exact takes. */
const VISITS_PER_LOOK = 1000;

/** Evaluates and cuts prices, which go by client. */
export class Pricing {
  effort = 0;
  /** By site: at least its load under the latest prices. */
  readonly loads: Float64Array;
  /** By site: how much of the cut in prices it caused. */
  private readonly blame: Float64Array;
  private latest: { prices: Float64Array; bids: Bids } | undefined;

  constructor(
    private readonly model: Model,
    private readonly budgets: Float64Array,
    /** About how many clients bid for a site. */
    private readonly ball: number,
  ) {
    this.loads = new Float64Array(budgets.length);
    this.blame = new Float64Array(budgets.length);
  }

  /** Offers `wanted`, and the same prices cut so that they overload next to no site. */
  *offer(wanted: Float64Array, best: Pick<Best, 'offerPrices'>): Work {
    yield* this.evaluate(wanted, this.model.sites);
    best.offerPrices(wanted, this.loads);
    best.offerPrices(yield* this.cut(wanted), this.loads);
  }

  /** The `count` sites for the relaxation to take up, which are those that caused the deepest cuts. */
  newcomers(count: number, isNew: (site: number) => boolean): Int32Array {
    const blamed = this.model.sites.filter((site) => this.blame[site] > 0 && isNew(site));
    return topSites(blamed, this.blame, count);
  }

  /** Bounds each load closely enough to tell on which side of its budget it lies. */
  *evaluate(prices: Float64Array, sites: Int32Array): Work {
    const { model, budgets, loads, ball } = this;
    yield* this.bound(prices, sites, ball < SMALL_BALL ? [0] : GRAINS);
    if (ball < SMALL_BALL) return;
    // An overload is charged as it stands, so it pays to know it exactly.
    const overloaded = sites.filter((site) => loads[site] > budgets[site]);
    const areFew = overloaded.length * ball <= CUT_VISITS * model.clients.length;
    yield* this.bound(prices, areFew ? overloaded : Int32Array.from(model.kept), [0]);
  }

  private *bound(prices: Float64Array, sites: Int32Array, grains: readonly number[]): Work {
    const { model, budgets, loads, ball } = this;
    const bids = this.bidsFor(prices);
    yield* inBatches(sites.length, 16, (start, end) => {
      for (const site of sites.subarray(start, end)) {
        const row = model.space.toClients.row(site, model.maxDistance);
        loads[site] = loadFrom(row, bids, budgets[site], grains);
        this.effort += 4 * (grains.length > 1 ? Math.min(ball, VISITS_PER_LOOK) : ball);
      }
    });
  }

  /** Prices near `wanted`, which `evaluate` has seen, that overload next to no site. */
  private *cut(wanted: Float64Array): Work<Float64Array> {
    const { model, budgets, loads } = this;
    const shareOf = (site: number): number => overloadOf(loads[site], budgets[site]);
    const overloaded = (sites: Int32Array): Int32Array =>
      sites.filter((site) => shareOf(site) > 1e-9);
    let prices = wanted;
    let left = overloaded(model.sites);
    for (let pass = 0; pass < CUT_PASSES && left.length > 0; pass++) {
      const stretch = Math.ceil((left.length * this.ball) / (CUT_VISITS * model.clients.length));
      prices = yield* this.cutFor(worstOfStretches(left, stretch, shareOf), prices);
      yield* this.evaluate(prices, left);
      left = overloaded(left);
    }
    // A load is convex in the prices, so it falls at least as fast as they all do.
    const share = left.reduce((most, site) => Math.max(most, budgets[site] && shareOf(site)), 0);
    if (share === 0) return prices;
    prices = prices.map((price) => price * (1 - share));
    yield* this.evaluate(prices, left);
    return prices;
  }

  /** Each client takes the deepest cut that any of these sites asks for. */
  private *cutFor(sites: Int32Array, prices: Float64Array): Work<Float64Array> {
    const { n, firstClient } = this.model.space;
    const bids = this.bidsFor(prices);
    const cuts = new Float64Array(n);
    const culprits = new Int32Array(n);
    yield* inBatches(sites.length, 4, (start, end) => {
      for (const site of sites.subarray(start, end)) this.cutsFor(site, bids, cuts, culprits);
    });
    for (let rank = 0; rank < n; rank++) this.blame[culprits[rank]] += cuts[rank];
    return prices.map((price, client) => price - cuts[firstClient + client]);
  }

  /** Deepens `cuts` to what would bring a site within its budget. */
  private cutsFor(site: number, bids: Bids, cuts: Float64Array, culprits: Int32Array): void {
    const { reaches, prices, weights } = bids;
    const row = this.model.space.toClients.row(site, this.model.maxDistance);
    const share = overloadOf(loadFrom(row, bids, 0, [0]), this.budgets[site]);
    const { count, ranks, distances } = row.within(reaches, 0);
    this.effort += 8 * count;
    for (let at = 0; at < count; at++) {
      const cut = share * (prices[ranks[at]] - weights[ranks[at]] * distances[at]);
      if (cut <= cuts[ranks[at]]) continue;
      cuts[ranks[at]] = cut;
      culprits[ranks[at]] = site;
    }
  }

  /** The same prices give the same bids, whose index is then built once. */
  private bidsFor(prices: Float64Array): Bids {
    if (this.latest?.prices === prices) return this.latest.bids;
    const { n, firstClient } = this.model.space;
    const byRank = new Float64Array(n);
    const weights = new Float64Array(n);
    byRank.set(prices, firstClient);
    weights.set(this.model.weights, firstClient);
    this.latest = { prices, bids: bidsOf(byRank, weights) };
    return this.latest.bids;
  }
}
