import type { Marks } from '@roundtable/metrics';
import { sortByCost } from '@roundtable/protocols/solver';
import { type Model, rowOfClient, siteMarks } from './model.js';

const MOST_GROWTH = 32;

/**
 * For each client, in the order of `model.clients`, the candidate sites up to some connection cost,
 * cheapest first. A list that has to grow moves to the end of the shared columns.
 */
export class Lists {
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** Every candidate left out of a client's list costs it more than this. */
  readonly reach: Float64Array;
  /** What a client pays if it goes unserved. Nothing dearer is listed. */
  readonly ceilings: Float64Array;
  sites: Int32Array;
  costs: Float64Array;
  /** Entries in use. */
  size = 0;
  readonly marks: Marks;
  private used = 0;
  private filled = 0;

  constructor(
    readonly model: Model,
    /** Ascending. */
    readonly candidates: Int32Array,
  ) {
    const { length } = model.clients;
    this.start = new Int32Array(length);
    this.end = new Int32Array(length);
    this.reach = new Float64Array(length);
    this.ceilings = new Float64Array(length).fill(Infinity);
    for (let at = 0; model.penalties && at < length; at++) {
      this.ceilings[at] = model.penalties[model.clients[at]];
    }
    this.sites = new Int32Array(2 * length);
    this.costs = new Float64Array(2 * length);
    this.marks = siteMarks(model, candidates);
  }

  /** Lists the candidates within `distance` of a client. */
  fill(at: number, distance: number): void {
    const { model } = this;
    const weight = model.weights[model.clients[at]];
    const ceiling = this.ceilings[at];
    const furthest = weight > 0 ? Math.min(model.maxDistance, ceiling / weight) : Infinity;
    const radius = weight > 0 ? Math.min(distance, furthest) : Infinity;
    const { count, ranks, distances } = rowOfClient(model, model.clients[at]).within(
      this.marks,
      radius,
    );
    this.size -= this.end[at] - this.start[at];
    this.end[at] = this.start[at];
    this.filled = Math.max(this.filled, at + 1);
    if (this.used + count > this.sites.length) {
      // Leaves room for the lists to come too. Memory costs time only once it is written.
      const growth = Math.min(MOST_GROWTH, (2 * this.start.length) / this.filled);
      this.compact(Math.ceil(growth * (this.size + count)));
    }

    const { sites, costs, used } = this;
    for (let hit = 0; hit < count; hit++) {
      sites[used + hit] = ranks[hit];
      costs[used + hit] = Math.min(ceiling, weight * distances[hit]);
    }
    sortByCost(this, used, used + count);
    this.start[at] = used;
    this.end[at] = used + count;
    const isComplete = count === this.candidates.length || radius >= furthest;
    this.reach[at] = isComplete ? ceiling : weight * radius;
    this.used += count;
    this.size += count;
  }

  /** The same lists with only some of the candidates. They take over the memory of `spare` ones. */
  narrowedTo(candidates: Int32Array, spare: Lists | undefined): Lists {
    const narrow = new Lists(this.model, candidates);
    const isRoomy = spare && spare.sites.length > this.size;
    const sites = isRoomy ? spare.sites : new Int32Array(2 * this.size + 1);
    const costs = isRoomy ? spare.costs : new Float64Array(sites.length);
    const isKept = new Uint8Array(this.model.costs.length);
    for (const site of candidates) isKept[site] = 1;
    let used = 0;
    for (let at = 0; at < this.start.length; at++) {
      narrow.start[at] = used;
      for (let entry = this.start[at], end = this.end[at]; entry < end; entry++) {
        sites[used] = this.sites[entry];
        costs[used] = this.costs[entry];
        used += isKept[this.sites[entry]];
      }
      narrow.end[at] = used;
    }
    narrow.reach.set(this.reach);
    return Object.assign(narrow, { sites, costs, used, size: used, filled: this.filled });
  }

  private compact(least: number): void {
    const sites = new Int32Array(Math.max(least, this.sites.length));
    const costs = new Float64Array(sites.length);
    let used = 0;
    for (let at = 0; at < this.start.length; at++) {
      const from = this.start[at];
      const to = this.end[at];
      this.start[at] = used;
      for (let entry = from; entry < to; entry++) {
        sites[used] = this.sites[entry];
        costs[used++] = this.costs[entry];
      }
      this.end[at] = used;
    }
    this.sites = sites;
    this.costs = costs;
    this.used = used;
  }
}

/** The same entries by site: the clients that list it, and what it costs each. */
export interface Columns {
  readonly start: Int32Array;
  readonly clients: Int32Array;
  readonly costs: Float64Array;
}

export function columnsOf(lists: Lists): Columns {
  const start = new Int32Array(lists.model.costs.length + 1);
  for (let at = 0; at < lists.start.length; at++) {
    for (let entry = lists.start[at]; entry < lists.end[at]; entry++)
      start[lists.sites[entry] + 1]++;
  }
  for (let site = 1; site < start.length; site++) start[site] += start[site - 1];
  const next = start.slice();
  const clients = new Int32Array(lists.size);
  const costs = new Float64Array(lists.size);
  for (let at = 0; at < lists.start.length; at++) {
    for (let entry = lists.start[at]; entry < lists.end[at]; entry++) {
      const place = next[lists.sites[entry]]++;
      clients[place] = at;
      costs[place] = lists.costs[entry];
    }
  }
  return { start, clients, costs };
}
