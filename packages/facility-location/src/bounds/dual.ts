import { SAMPLE, SUPPORT } from '@roundtable/protocols/solver';
import { isDense, meanListed, nextTo, spreadAround, topSites, union } from '../model/candidates.js';
import { hasCells } from '../model/cells.js';
import type { Model } from '../model/model.js';
import type { Best, Start } from '../model/search.js';
import type { Work } from '../work.js';
import { CellPricing } from './cell-pricing.js';
import { byClient, feasiblePrices, loadsOf } from './cuts.js';
import { firstHardClients, nextHardClients } from './hard-clients.js';
import { Pricing } from './pricing.js';
import { Relaxation } from './relaxation.js';
import { RowPricing } from './row-pricing.js';
import { withCopies } from './service-copies.js';

/** The least number of candidates for local search, per open site and in all. A sample adds neighbours. */
const CORE = { perSite: 5, least: 200, adjacent: 8, perClient: 5 };

/** A finer level inherits this many sites for each open one, and begins with short steps of its prices. */
const WARM = { perSite: 12, balance: 0.03 };
/** How closely cells bound a load: as a share of the gap aimed for, or else of the gap so far. */
const TOLERANCE = { ofAim: 0.25, ofGap: 0.02, least: 1e-6, most: 1e-3, ofCover: 2e-3 };
/** With more pairs in reach of the priced clients than this, cells price them sooner than lists. */
const MOST_LISTED = 3.5e6;

/**
 * Whether the dual is of a large cover that is solved coarse to fine. Where clients may go unserved,
 * it takes the prices of a coarser level to tell which of them matter.
 */
export const picksClients = (model: Model, { aim, openings }: Start): boolean =>
  aim !== undefined &&
  model.travel === 'free' &&
  !model.limits &&
  (model.penalties ? openings !== undefined : !model.isLevel) &&
  hasCells(model);

/** A price counts once for each cover that its client needs, so it meets its penalty that much sooner. */
function perCover(model: Model): Model {
  const { penalties, coverTimes } = model;
  if (!penalties || !coverTimes) return model;
  return { ...model, penalties: penalties.map((penalty) => penalty / coverTimes) };
}

/**
 * Raises the lower bound. Where few sites open among many, it works on a sample of the sites, holds
 * the prices to all of them afterwards, and takes the most overloaded into the sample.
 */
export class LagrangianDual {
  relaxation: Relaxation;
  /** The relaxation has only the clients that are hard to cover. */
  readonly picksClients: boolean;
  private readonly samples: boolean;
  private pricingEffort = 0;
  private newcomers: Int32Array = new Int32Array(0);

  private readonly model: Model;
  private readonly best: Best;
  private readonly start: Start;

  constructor(
    asked: Model,
    incumbent: Best,
    from: Start,
    private readonly open: Int32Array,
  ) {
    const { model, best, start } = withCopies(perCover(asked), incumbent, from);
    this.model = model;
    this.best = best;
    this.start = start;
    this.picksClients = picksClients(model, start);
    const clients = this.picksClients
      ? firstHardClients(model, start.prices, open.length)
      : model.clients;
    this.relaxation = new Relaxation(
      { ...model, clients },
      start.prices,
      open,
      model.limits ? 0 : start.surcharge,
    );
    this.samples = this.picksClients || isDense(model, start.prices);
  }

  get effort(): number {
    return this.relaxation.effort + this.pricingEffort;
  }

  /** Goes on from the sample and the openings of a coarser level, if the start has them. */
  *prepare(): Work {
    const { model, open, start, relaxation } = this;
    const inherited = model.sites.filter((site) => start.openings && start.openings[site] >= 0);
    let sites: Int32Array;
    if (!this.samples) sites = model.sites.toSorted();
    else if (start.openings) sites = union(inherited, open, nextTo(model, open, CORE.adjacent));
    else sites = yield* spreadAround(model, open, SAMPLE.initial, start.radii);
    if (start.openings) relaxation.openings.fill(0);
    if (start.openings) relaxation.steps.balance = WARM.balance;
    for (const site of inherited) relaxation.openings[site] = start.openings?.[site] ?? 0;
    yield* relaxation.consider(sites);
  }

  /** By site, for a finer level to start from. NaN where a site is not worth its sample. */
  get openings(): Float64Array {
    const { openings } = this.relaxation;
    const sampled = openings.map(() => Number.NaN);
    for (const site of this.nextSample(WARM.perSite)) sampled[site] = openings[site];
    return sampled;
  }

  /** The present prices, by client. */
  get prices(): Float64Array {
    return this.relaxation.pricesByClient;
  }

  /** Runs some epochs, fewer if `isDone`, and offers the prices they lead to. */
  *advance(epochs: number, isDone: () => boolean): Work {
    if (this.picksClients && this.pricingEffort > 0) yield* this.pickClients();
    else if (this.newcomers.length > 0) yield* this.relaxation.consider(this.nextSample());
    const { relaxation } = this;
    for (let epoch = 1; epoch <= epochs && !isDone(); epoch++) {
      yield* relaxation.epoch();
      if (!this.samples) this.offerListed();
      else if (epoch === epochs) yield* this.offerSampled();
    }
  }

  private *pickClients(): Work {
    const { model, relaxation, open } = this;
    const sample = union(this.nextSample(), open);
    const {
      openings,
      model: { clients: hard },
    } = relaxation;
    const clients = nextHardClients(model, hard, this.prices, openings, open.length);
    this.relaxation = relaxation.copyFor({ ...model, clients });
    this.relaxation.effort = relaxation.effort;
    yield* this.relaxation.consider(sample);
  }

  /** The lists hold every site that a price up to their reach could load. */
  private offerListed(): void {
    const { lists, prices, budgets, ceilings } = this.relaxation;
    // Where several sites must cover a client, the best prices overload some.
    if (this.model.coverTimes) this.best.offerPrices(this.prices, loadsOf(lists, prices));
    const cut = feasiblePrices(lists, prices, budgets, ceilings);
    for (let at = 0; at < cut.length; at++)
      cut[at] = Math.max(0, Math.min(cut[at], lists.reach[at]));
    this.best.offerPrices(byClient(this.model, cut), loadsOf(lists, cut));
  }

  private *offerSampled(): Work {
    const { relaxation, best, open } = this;
    const pricing = this.pricingWithin(relaxation.budgets);
    yield* pricing.offer(this.prices, best);
    this.pricingEffort += pricing.effort;
    const isNew = (site: number): boolean => relaxation.lists.marks[site] !== 0;
    this.newcomers = pricing.newcomers(SAMPLE.added * open.length, isNew);
  }

  private pricingWithin(budgets: Float64Array): Pricing | CellPricing | RowPricing {
    const { model, open } = this;
    // Where clients may go unserved, too many have a price for lists to pay.
    if (this.picksClients && !model.penalties) {
      const { prices, model: hard } = this.relaxation;
      const clients = hard.clients.filter((_, at) => prices[at] > 0);
      const pairs = clients.length * meanListed({ ...model, clients }, () => Infinity) || 0;
      if (pairs <= MOST_LISTED) return new RowPricing(model, budgets);
    }
    if (hasCells(model)) return new CellPricing(model, budgets, this.tolerance);
    return new Pricing(model, budgets, (1.5 * model.clients.length) / open.length);
  }

  /** About the bound that the prices would prove if there were no sites but those listed. */
  get listedBound(): number {
    const { lists, prices, surcharge, budgets } = this.relaxation;
    const { sunkCost, sitesWanted, kept } = this.model;
    const cut = feasiblePrices(lists, prices, budgets);
    return (
      cut.reduce((sum, price) => sum + price, sunkCost) - surcharge * (sitesWanted - kept.length)
    );
  }

  /** Loads that are too high by some share widen the gap by about as much. */
  private get tolerance(): number {
    const { ofGap, ofAim, least, most } = TOLERANCE;
    const { aim } = this.start;
    if (this.picksClients)
      return Math.max(least, Math.min(TOLERANCE.ofCover, ofGap * this.best.gap));
    if (aim && this.model.isLevel) return Math.max(least, ofAim * aim);
    // The plan may use up most of a wide aim, so the last level has no more slack than an ordinary solve.
    return Math.max(least, Math.min(most, aim ? ofAim * aim : ofGap * this.best.gap));
  }

  /** The sites that the relaxation uses. */
  support(): Int32Array {
    return this.relaxation.lists.candidates.filter(
      (site) => this.relaxation.openings[site] > SUPPORT,
    );
  }

  /** The sites worth a local search: those in use, and those nearest to paying for themselves. */
  core(inUse: Int32Array): Int32Array {
    const count = Math.max(CORE.least, CORE.perSite * inUse.length);
    const promising = topSites(this.relaxation.lists.candidates, this.fullness(), count);
    const adjacent = this.samples ? nextTo(this.model, inUse, CORE.adjacent) : [];
    return union(inUse, this.support(), promising, adjacent);
  }

  /** For a cover: those sites, and for each client the few whose load comes nearest to their cost. */
  coverCore(inUse: Int32Array): Int32Array {
    const { lists, prices } = this.relaxation;
    const { costs } = this.model;
    const surplus = loadsOf(lists, prices).map((load, site) => load - costs[site]);
    const ofClients = Array.from(prices, (_, at) =>
      topSites(lists.sites.subarray(lists.start[at], lists.end[at]), surplus, CORE.perClient),
    );
    return union(
      this.core(inUse),
      ofClients.flatMap((sites) => [...sites]),
    );
  }

  private nextSample(perSite = SAMPLE.initial + SAMPLE.added): Int32Array {
    const { lists, openings } = this.relaxation;
    const kept = topSites(lists.candidates, this.fullness(), perSite * this.open.length);
    const used = lists.candidates.filter((site) => openings[site] > 0);
    return union(kept, used, this.newcomers, this.best.open ?? []);
  }

  /** By site: its load as a share of its budget. */
  private fullness(): Float64Array {
    const { lists, prices, budgets } = this.relaxation;
    return loadsOf(lists, prices).map((load, site) =>
      budgets[site] > 0 ? load / budgets[site] : 1,
    );
  }
}
