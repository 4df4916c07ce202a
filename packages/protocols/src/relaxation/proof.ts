// What all nodes make of the sites' loads: a bound, cuts, and which sites are worth looking at.
import { type Board, type Ledger, message } from '@roundtable/core';
import { type Bids, type Marks, marksOn } from '@roundtable/metrics';
import { bidsOf, overloadOf, SAMPLE, worstOfStretches } from './arithmetic.js';
import { budgetsOf, lagrangianBound } from './bound.js';
import { average, type Iterate, introduction, iterate, load, scatter } from './iterate.js';
import { ranksOf } from './marks.js';

export const cut = message('cut', ['v']);
export const cutLoad = message('cut-load', ['load']);

/** Sites are sampled if lists would hold more entries than this in all, and than this for a client. */
const PAIR_BUDGET = { least: 1_000_000, perClient: 100 };
/** Per open site, and in all, the sites that take part in the local search. */
const CORE = { perSite: 5, least: 500 };

export class Proof {
  /** The best so far, without the cost of kept sites. Prices and loads go by rank. */
  best: { bound: number; prices: Float64Array; loads: Float64Array };
  /** The round in which `best` last changed. */
  raisedAt = 0;
  /** The best bound as each restart began. */
  readonly bounds: number[] = [];
  /** The sites that clients list. Where few open among many, listing all would take every pair. */
  listed: Marks;
  isSampled = false;
  /** Of the present prices, for the sites that list no clients. */
  bids: Bids | undefined;
  budgets: Float64Array;
  overloads: Float64Array;
  cutPrices: Float64Array;
  private nextListed: Marks | undefined;
  /** By site: its load as a share of its budget. */
  private fullness: Float64Array;

  constructor(private readonly n: number) {
    const nothing = new Float64Array(n);
    this.best = { bound: 0, prices: nothing, loads: nothing };
    this.budgets = this.overloads = this.cutPrices = this.fullness = nothing;
    this.listed = marksOn(n, []);
  }

  hear(board: Board): this {
    const now = board.read(iterate);
    const before = this.best;
    if (board.heard(introduction).count > 0) this.sample(now);
    if (board.heard(average).count > 0) {
      this.bounds.push(this.best.bound);
      this.budgets = budgetsOf(now, now.surcharge);
      this.listed = this.nextListed ?? this.listed;
      if (this.isSampled) this.bids = bidsOf(now.prices.slice(), now.weights);
    }
    const [loads, cuts, cutLoads] = [board.heard(load), board.heard(cut), board.heard(cutLoad)];
    const byRank = (from: Readonly<Int32Array>, values: Readonly<Float64Array>): Float64Array =>
      scatter(new Float64Array(this.n), from, values);
    if (loads.count > 0) this.weigh(now, byRank(loads.from, loads.load));
    if (cuts.count > 0) this.cutPrices = byRank(cuts.from, cuts.v);
    if (cutLoads.count > 0) this.offer(now, this.cutPrices, byRank(cutLoads.from, cutLoads.load));
    if (this.best !== before) this.raisedAt = board.round;
    return this;
  }

  /** Marks on the sites in use and those nearest to paying for themselves. */
  core({ openings, start }: Iterate): Marks {
    const inUse = openings.reduce((sum, open) => sum + open, 0) || start.length;
    return marksOn(this.n, this.fullest(openings, Math.max(CORE.least, CORE.perSite * inUse)));
  }

  private sample({ costs, start, sitesWanted, clientCount }: Iterate): void {
    const sites = [...costs.keys()].filter((rank) => costs[rank] < Infinity);
    const perOpen = sites.length / (sitesWanted || start.length);
    this.isSampled = perOpen > Math.max(PAIR_BUDGET.perClient, PAIR_BUDGET.least / clientCount);
    const stride = this.isSampled ? Math.floor(perOpen / SAMPLE.initial) : 1;
    this.listed = marksOn(this.n, [...start, ...sites.filter((_, at) => at % stride === 0)]);
  }

  private weigh(now: Iterate, loads: Float64Array): void {
    const { budgets } = this;
    this.overloads = loads.map((own, site) => overloadOf(own, budgets[site]));
    this.fullness = loads.map((own, site) => (budgets[site] > 0 ? own / budgets[site] : 1));
    this.offer(now, now.prices.slice(), loads);
    if (!this.isSampled) return;

    // No client knows the sites outside the sample. But a load is convex in the prices, so it falls
    // at least as fast as they all do.
    const worst = this.overloads.reduce(
      (most, own, site) => Math.max(most, budgets[site] && own),
      0,
    );
    const lowered = (values: Float64Array): Float64Array => values.map((own) => own * (1 - worst));
    this.offer(now, lowered(now.prices), lowered(loads));
    this.resample(now);
  }

  private resample({ openings, start, sitesWanted }: Iterate): void {
    const { overloads, listed } = this;
    const open = sitesWanted || start.length;
    const missed = Int32Array.from(overloads.keys()).filter(
      (site) => overloads[site] > 0 && listed[site] !== 0,
    );
    const stretch = Math.ceil(missed.length / (SAMPLE.added * open));
    const newcomers = worstOfStretches(missed, stretch, (site) => overloads[site]);
    const staying = this.fullest(openings, SAMPLE.initial * open);
    this.nextListed = marksOn(this.n, [...start, ...staying, ...newcomers]);
  }

  /** Of the listed sites, the `count` fullest and all that are at all open. */
  private fullest(openings: Float64Array, count: number): number[] {
    const { listed, fullness } = this;
    const sites = ranksOf(listed);
    const shares = new Float64Array(sites).map((site) => fullness[site]);
    const least = shares.sort().at(-Math.ceil(count)) ?? 0;
    return sites.filter((site) => fullness[site] >= least || openings[site] > 0);
  }

  private offer(
    { costs, kept, sitesWanted }: Iterate,
    prices: Float64Array,
    loads: Float64Array,
  ): void {
    const sites = { costs, kept, sitesWanted, sunkCost: 0, isIntegral: false };
    const { bound } = lagrangianBound(sites, prices, loads);
    if (bound > this.best.bound) this.best = { bound, prices, loads };
  }
}

export const proof: Ledger<Proof> = {
  initial: (n) => new Proof(n),
  update: (known, board) => known.hear(board),
};
