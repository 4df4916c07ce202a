// Where reach decides the number of sites, moves that are scored by cost stall. This search asks
// only who is covered, and raises the weight of a client for as long as it is not.
import type { Marks } from '@roundtable/metrics';
import { chargedClients } from '../model/budget.js';
import { meanListed, union } from '../model/candidates.js';
import { FEW_POINTS } from '../model/cells.js';
import { allowedMarks, isSearched, type Model, rowOfClient, siteMarks } from '../model/model.js';
import type { Work } from '../work.js';
import { CoverScores } from './cover-scores.js';

/** With no more pairs than this, every client counts from the start. */
const FEW_PAIRS = 200_000;
/** With more `sites` than this in a client's reach, of those closer than this share of it only one is tried. */
const THINNING = { sites: 800, share: 1 / 20 };
/** Of the sites that reach an uncovered client, a step tries this many. */
const TRIED_SITES = 40;
/** This share of the effort to find and list missed clients does not count against the allowance. */
const LEARNING = 0.8;
/** A site that closed so few steps ago stays closed, as it would only undo them. */
const TENURE = 2;
const EFFORT_PER_PAUSE = 500_000;

/**
 * Looks for sites that reach every client at ever less cost. Each step covers one client by the best
 * swap.
 */
export class CoverSearch {
  /** The cheapest cover so far. */
  best: Int32Array;
  private bestCost: number;
  private cost = 0;
  private step = 0;
  /** The effort at which `best` was found, or the search could begin. */
  private foundAt: number;
  private readonly coverage: CoverScores;
  private readonly candidates: Marks;
  /** With equal costs each step swaps one site for one, and so can look ahead to the one that closes. */
  private readonly areAlike: boolean;
  /** By site: the step in which it last opened or closed. */
  private readonly changedAt: Float64Array;
  /** By open site: the part of its score that the site being tried would save. */
  private readonly relief: Float64Array;
  /** Most clients never come into question, so one is watched only once a cover has missed it. */
  private readonly isWatched: Uint8Array;
  /** The watched clients, as `coverage` numbers them. */
  private readonly listed: number[] = [];
  /** By client that is not watched: a site in its reach, or -1. It needs no look while that is open. */
  private readonly coveredBy: Int32Array;

  /**
   * `costs` go by site, and those of 0 stay open. `from` covers all that can be covered. `hard` are
   * clients that an earlier search had to watch.
   */
  constructor(
    private readonly model: Model,
    private readonly costs: Float64Array,
    from: Int32Array,
    private readonly random: () => number,
    hard: Iterable<number> = [],
  ) {
    const { sites, clients } = model;
    this.coverage = new CoverScores(costs.length);
    this.changedAt = new Float64Array(costs.length).fill(-Infinity);
    this.relief = new Float64Array(costs.length);
    this.isWatched = new Uint8Array(model.weights.length);
    this.coveredBy = new Int32Array(model.weights.length).fill(-1);
    this.best = union(
      from,
      sites.filter((site) => costs[site] === 0),
    );
    for (const site of this.best) this.toggle(site, 1);
    this.bestCost = this.cost;
    this.areAlike = new Set(Array.from(sites, (site) => costs[site]).filter(Boolean)).size <= 1;
    this.candidates = siteMarks(model, union(this.best, thinned(model, costs)));
    const areFew = !isSearched(model) || clients.length * sites.length <= FEW_PAIRS;
    for (const client of areFew ? clients : hard) this.watch(client);
    this.foundAt = this.coverage.effort;
  }

  get effort(): number {
    return this.coverage.effort;
  }

  get watched(): Int32Array {
    return this.model.clients.filter((client) => this.isWatched[client]);
  }

  /** Those of them that this search has left uncovered at some time. */
  get missed(): Int32Array {
    return Int32Array.from(this.listed).filter((_, at) => this.coverage.weight[at] > 1);
  }

  /** Searches until `enough` sites do, or `allowance` list entries were read without a gain. */
  *run(enough: number, allowance: number): Work {
    const { coverage, random, model } = this;
    const { uncovered } = coverage;
    // Small input has few plans to try.
    const allowed = Math.min(allowance, 50 * model.sites.length ** 2 * model.clients.length);
    const isCheaper = (): boolean => this.cost < this.bestCost * (1 - 1e-12);
    let pauseAt = coverage.effort + EFFORT_PER_PAUSE;
    while (this.best.length > enough && coverage.effort < this.foundAt + allowed) {
      this.step++;
      if (uncovered.length > 0) {
        const client = uncovered[Math.floor(random() * uncovered.length)];
        this.toggle(this.areAlike ? this.bestToSwapIn(client) : this.bestForItsCost(client), 1);
      } else if (isCheaper()) this.checkEveryClient();
      while (!isCheaper()) {
        const site = this.bestToClose();
        if (site < 0) return;
        this.toggle(site, -1);
      }
      coverage.raiseUncovered();
      if (coverage.effort < pauseAt) continue;
      pauseAt = coverage.effort + EFFORT_PER_PAUSE;
      yield;
    }
  }

  /** Takes the open sites as the best, unless they miss clients that were not watched. */
  private checkEveryClient(): void {
    const { model, coverage, coveredBy } = this;
    const before = coverage.effort;
    const marks = siteMarks(model, coverage.open);
    const missed = model.clients.filter((client) => {
      if (this.isWatched[client] || marks[coveredBy[client]] === 0) return false;
      coveredBy[client] = rowOfClient(model, client).nearest(marks)?.rank ?? -1;
      return coveredBy[client] < 0;
    });
    coverage.effort += 30 * Math.max(0, chargedClients(model) - coverage.sitesOf.length);
    const stride = Math.ceil(missed.length / (2 * coverage.open.length + 8));
    for (let at = 0; at < missed.length; at += stride) this.watch(missed[at]);
    // Learning which clients matter is progress too.
    this.foundAt += LEARNING * (coverage.effort - before);
    if (missed.length > 0) return;
    this.best = Int32Array.from(coverage.open).sort();
    this.cost = this.bestCost = this.best.reduce((sum, site) => sum + this.costs[site], 0);
    this.foundAt = coverage.effort;
  }

  private watch(client: number): void {
    this.isWatched[client] = 1;
    const { count, ranks } = rowOfClient(this.model, client).within(this.candidates, Infinity);
    if (count === 0) return;
    this.coverage.addClient(ranks.slice(0, count));
    this.listed.push(client);
  }

  private toggle(site: number, sign: 1 | -1): void {
    this.coverage.toggle(site);
    this.changedAt[site] = this.step;
    this.cost += sign * this.costs[site];
  }

  /** The site for this client that newly covers the most weight for its cost (Gao and others, 2015). */
  private bestForItsCost(client: number): number {
    const { coverage, costs, changedAt, step } = this;
    const sites = coverage.sitesOf[client];
    let best = sites[0];
    let bestGain = -Infinity;
    for (const site of sites) {
      const gain = changedAt[site] + TENURE < step ? coverage.score[site] / costs[site] : -1;
      if (gain < bestGain || (gain === bestGain && changedAt[site] >= changedAt[best])) continue;
      best = site;
      bestGain = gain;
    }
    coverage.effort += 2 * sites.length + 20;
    return best;
  }

  /** The site that covers this client at the best gain, once the cheapest to close has closed. */
  private bestToSwapIn(client: number): number {
    const { coverage, costs, changedAt, relief, step } = this;
    const { score, covers, owner, weight } = coverage;
    const sites = coverage.sitesOf[client];
    const mayClose = (site: number): boolean => costs[site] > 0 && changedAt[site] + 1 < step;
    let leastLoss = Number.MAX_VALUE;
    for (const site of coverage.open) {
      if (mayClose(site)) leastLoss = Math.min(leastLoss, score[site] / costs[site]);
    }
    let best = sites[0];
    let bestGain = -Infinity;
    const relieved: number[] = [];
    for (let tried = 0; tried < Math.min(TRIED_SITES, sites.length); tried++) {
      const site =
        sites[sites.length > TRIED_SITES ? Math.floor(this.random() * sites.length) : tried];
      if (changedAt[site] + TENURE >= step) continue;
      for (const at of coverage.clientsOf[site]) {
        if (covers[at] !== 1) continue;
        if (relief[owner[at]] === 0) relieved.push(owner[at]);
        relief[owner[at]] += weight[at];
      }
      let loss = leastLoss;
      for (let open = relieved.pop(); open !== undefined; open = relieved.pop()) {
        if (mayClose(open)) loss = Math.min(loss, (score[open] - relief[open]) / costs[open]);
        relief[open] = 0;
      }
      coverage.effort += coverage.clientsOf[site].length + 8;
      const gain = score[site] / costs[site] - loss;
      if (gain < bestGain || (gain === bestGain && changedAt[site] >= changedAt[best])) continue;
      best = site;
      bestGain = gain;
    }
    return best;
  }

  private bestToClose(): number {
    const { coverage, costs, changedAt, step } = this;
    let best = -1;
    let least = Infinity;
    for (const site of coverage.open) {
      if (costs[site] === 0) continue;
      const loss = changedAt[site] === step ? Number.MAX_VALUE : coverage.score[site] / costs[site];
      if (loss > least || (loss === least && changedAt[site] >= changedAt[best])) continue;
      best = site;
      least = loss;
    }
    coverage.effort += 2 * coverage.open.length + 20;
    return best;
  }
}

/** A net of the sites, cheapest first. */
function thinned(model: Model, costs: Float64Array): Int32Array {
  const { sites, space, maxDistance } = model;
  if (!isSearched(model) || meanListed(model, () => Infinity, FEW_POINTS) <= THINNING.sites)
    return sites;
  const marks = allowedMarks(model);
  const isNear = new Uint8Array(space.n);
  return sites
    .toSorted((a, b) => costs[a] - costs[b])
    .filter((site) => {
      if (isNear[site]) return false;
      const { count, ranks } = space.betweenSites
        .row(site)
        .within(marks, THINNING.share * maxDistance);
      for (let at = 0; at < count; at++) isNear[ranks[at]] = 1;
      return true;
    });
}
