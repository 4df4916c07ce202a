import { poolOf, relaxedChoice } from '../question/site-limits.js';
import type { Work } from '../work.js';
import type { Arcs } from './arcs.js';
import { type Capacitated, Knapsack } from './knapsack.js';

/** The step's factor grows with each gain, and shrinks after so many iterations without one. */
const STEP = { first: 0.1, most: 2, least: 1e-4, growth: 1.1, decay: 0.66, patience: 12 };
/** The weight of the latest solution in the averages lies between this and a tenth of it. */
const BLEND = { first: 0.1, least: 0.01, decay: 0.997 };
/** Prices of a model that has no plan would grow for ever. */
const DEAREST = 1e150;

/**
 * Barahona and Anbil's volume algorithm on the relaxation in which each site solves a knapsack.
 * Prices move by how much of each client an average of the solutions leaves unserved, and that
 * average also tells how far each site is open.
 */
export class Volume {
  /** By site. */
  readonly openings: Float64Array;
  /** By site, at the best prices: its opening cost less its load. */
  readonly terms: Float64Array;
  /** The relaxation's value at `prices`, over the listed sites. It only steers, and proves nothing. */
  value = -Infinity;
  private readonly unserved: Float64Array;
  private step: number = STEP.first;
  private blend: number = BLEND.first;
  private failures = 0;

  constructor(
    /** In the order of the lists. */
    readonly prices: Float64Array,
    siteCount: number,
  ) {
    this.openings = new Float64Array(siteCount);
    this.terms = new Float64Array(siteCount);
    this.unserved = new Float64Array(prices.length);
  }

  get hasConverged(): boolean {
    return this.step <= STEP.least;
  }

  /** For other lists, on which the best value so far no longer holds. */
  reopen(): void {
    this.value = -Infinity;
    this.step = Math.max(this.step, STEP.first / 4);
  }

  /** `target` is the cost of a plan, if there is one. */
  *advance(arcs: Arcs, iterations: number, target: number): Work {
    const { prices, unserved, openings } = this;
    const { reach, candidates } = arcs.lists;
    const knapsack = new Knapsack(arcs.lists.size);
    const scales = this.scales(arcs);
    const trial = prices.slice();
    // A client that helps a site to its least load may be worth a negative price.
    const lowest = arcs.model.capacity.floors ? -DEAREST : 0;
    for (let iteration = 0; iteration < iterations; iteration++) {
      const isFirst = this.value === -Infinity;
      const pull = (at: number): number =>
        (unserved[at] > 0 ? prices[at] < reach[at] : prices[at] > lowest) ? unserved[at] : 0;
      let norm = 0;
      for (let at = 0; at < prices.length; at++) norm += scales[at] * pull(at) ** 2;
      const goal = Math.min(target, this.value + 0.2 * Math.abs(this.value) + 0.01 * scales[0]);
      const room = Math.max(
        goal - this.value,
        1e-4 * Math.abs(goal),
        target < Infinity ? 0.05 * (target - this.value) : 0,
      );
      const length = isFirst || norm === 0 ? 0 : (this.step * room) / norm;
      for (let at = 0; at < prices.length; at++) {
        const price = prices[at] + length * scales[at] * pull(at);
        trial[at] = Math.max(lowest, Math.min(price, reach[at], DEAREST));
      }

      const { value, chosen, lacking, terms } = relax(arcs, knapsack, trial);
      let agreement = 0;
      let along = 0;
      let apart = 0;
      for (let at = 0; at < prices.length; at++) {
        agreement += scales[at] * lacking[at] * pull(at);
        along += scales[at] * unserved[at] * (unserved[at] - lacking[at]);
        apart += scales[at] * (unserved[at] - lacking[at]) ** 2;
      }
      const shortest = Math.min(this.blend, Math.max(this.blend / 10, along / apart || 0));
      const blend = isFirst && norm === 0 ? 1 : shortest;
      for (let at = 0; at < prices.length; at++)
        unserved[at] += blend * (lacking[at] - unserved[at]);
      for (const site of candidates) openings[site] *= 1 - blend;
      for (const [site, weight] of chosen) openings[site] += blend * weight;
      this.blend = Math.max(BLEND.least, this.blend * BLEND.decay);

      if (value > this.value) {
        if (agreement >= 0) this.step = Math.min(STEP.most, this.step * STEP.growth);
        this.value = value;
        this.failures = 0;
        prices.set(trial);
        this.terms.set(terms);
      } else if (++this.failures % STEP.patience === 0) {
        this.step = Math.max(STEP.least, this.step * STEP.decay);
      }
      yield;
    }
  }

  /** A price moves in proportion to what it pays beyond the nearest site, so all settle at one rate. */
  private scales({ lists }: Arcs): Float64Array {
    const surplus = this.prices.map((price, at) =>
      Math.max(0, price - (lists.end[at] > lists.start[at] ? lists.costs[lists.start[at]] : 0)),
    );
    const mean = surplus.reduce((a, b) => a + b) / surplus.length || 1;
    return surplus.map((own) => own + 0.1 * mean);
  }
}

/** The relaxation's solution at given prices: its value, its sites, and what each client lacks of 1. */
function relax(arcs: Arcs, knapsack: Knapsack, prices: Float64Array) {
  const { lists, columns, loads, largest, model } = arcs;
  const { start, end, sites, costs, candidates, ceilings } = lists;
  const { limits, floors } = model.capacity;
  const mustOpenSome =
    model.sitesWanted > 0 || model.limits !== undefined || Number(model.leastOpen) > 1;
  const next = columns.start.slice();
  let value = model.sunkCost;
  let bids = 0;
  for (let at = 0; at < prices.length; at++) {
    const price = prices[at];
    const load = loads[at];
    value += price;
    let entry = start[at];
    for (; entry < end[at] && costs[entry] < price; entry++) {
      const site = sites[entry];
      if (load <= largest[site]) knapsack.put(next[site]++, at, price - costs[entry], load);
    }
    bids += entry - start[at];
  }
  const terms = new Float64Array(limits.length);
  const taken = new Float64Array(limits.length);
  for (const site of candidates) {
    const from = columns.start[site];
    terms[site] = model.costs[site] - knapsack.solve(from, next[site], limits[site]);
    // A floor only raises a term, which matters not for a site that is not taken anyway.
    const mayOpen = terms[site] < 0 || mustOpenSome;
    if (floors && mayOpen && knapsack.sizeOf(from, next[site]) < floors[site]) {
      const to = addLosses(arcs, knapsack, prices, site, next[site]);
      terms[site] = model.costs[site] - knapsack.fill(from, to, floors[site]);
      bids += to - from;
    }
    next[site] = knapsack.critical;
    taken[site] = knapsack.fraction;
  }
  arcs.effort += 6 * bids + 20 * prices.length + 30 * candidates.length + 500;

  const chosen = chosenSites(model, candidates, terms);
  const lacking = new Float64Array(prices.length).fill(1);
  for (const [site, weight] of chosen) {
    value += weight * terms[site];
    for (let bid = columns.start[site]; bid < next[site]; bid++)
      lacking[knapsack.clients[bid]] -= weight;
    if (taken[site] > 0) lacking[knapsack.clients[next[site]]] -= weight * taken[site];
  }
  // At its penalty, a client that no site takes goes unserved instead.
  for (let at = 0; at < prices.length; at++) {
    if (prices[at] >= ceilings[at] && lacking[at] > 0) lacking[at] = 0;
  }
  return { value, chosen, lacking, terms };
}

/** Puts a site's bids that gain nothing after the others, which end at `end`. Returns the new end. */
function addLosses(
  { columns, loads, largest }: Arcs,
  knapsack: Knapsack,
  prices: Float64Array,
  site: number,
  end: number,
): number {
  let next = end;
  for (let entry = columns.start[site]; entry < columns.start[site + 1]; entry++) {
    const at = columns.clients[entry];
    const gain = prices[at] - columns.costs[entry];
    if (gain <= 0 && loads[at] > 0 && loads[at] <= largest[site])
      knapsack.put(next++, at, gain, loads[at]);
  }
  return next;
}

/** The permitted sites with the least sum of terms, and how far each is open. Only a budget opens one in part. */
function chosenSites(
  model: Capacitated,
  candidates: Int32Array,
  terms: Float64Array,
): [site: number, weight: number][] {
  if (model.limits) {
    const { within, beyond, share } = relaxedChoice(
      model.limits,
      poolOf(model.kept, candidates),
      terms,
    );
    const weights = new Map(within.map((site) => [site, 1 - share]));
    for (const site of share > 0 ? beyond : []) weights.set(site, (weights.get(site) ?? 0) + share);
    return [...weights];
  }
  const isKept = new Set(model.kept);
  const free = candidates.filter((site) => !isKept.has(site));
  const needed = (model.sitesWanted || (model.leastOpen ?? 0)) - isKept.size;
  const last =
    needed > 0 ? Float64Array.from(free, (site) => terms[site]).sort()[needed - 1] : -Infinity;
  const below = free.filter((site) => terms[site] < (model.sitesWanted ? last : Math.max(0, last)));
  const tied = free
    .filter((site) => terms[site] === last)
    .subarray(0, Math.max(0, needed - below.length));
  return [...model.kept, ...below, ...tied].map((site) => [site, 1]);
}
