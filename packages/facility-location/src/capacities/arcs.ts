import { type Columns, columnsOf, Lists } from '../model/lists.js';
import { rowOfClient, siteMarks } from '../model/model.js';
import { type Plan, planOfRows } from '../model/plan.js';
import { breakingTies } from '../model/stand-ins.js';
import { inBatches, type Work } from '../work.js';
import { type Capacitated, largestAt } from './knapsack.js';

/** With no more pairs than this, all are listed. */
const FEW_PAIRS = 400_000;
/** A list reaches this much further than its price, so that it seldom has to grow. */
const HEADROOM = 1.3;

/** A part of the client at `at` of the lists, with what the whole client would pay there. */
export interface Part {
  readonly at: number;
  /** -1 for what is not served. */
  readonly site: number;
  readonly share: number;
  readonly cost: number;
}

/** The client-site pairs that the search with capacities works on. Clients go by their list. */
export class Arcs {
  readonly columns: Columns;
  readonly loads: Float64Array;
  /** By site: the greatest load of a client that may use it. */
  readonly largest: Float64Array;
  /** Per unit of load that must be served and is not. It only ranks moves: no flow takes it by choice. */
  readonly fine: number;
  effort = 0;

  private constructor(
    readonly model: Capacitated,
    readonly lists: Lists,
  ) {
    const { capacity, clients, costs } = model;
    this.columns = columnsOf(lists);
    this.loads = Float64Array.from(clients, (client) => capacity.loads[client]);
    this.largest = capacity.limits.map((limit) => largestAt(limit, capacity));
    const dearest = this.loads.reduce((most, load, at) => {
      const isListed = load > 0 && lists.end[at] > lists.start[at];
      return isListed ? Math.max(most, lists.costs[lists.end[at] - 1] / load) : most;
    }, 0);
    const opening = lists.candidates.reduce((most, site) => Math.max(most, costs[site]), 0);
    this.fine = 100 * (dearest + (opening * clients.length) / (capacity.totalLoad || 1)) || 1;
    this.effort = 20 * lists.size;
  }

  /** Lists `candidates` as far as each client's `depth`-th nearest site of `open`, and past its price. */
  static *around(
    model: Capacitated,
    candidates: Int32Array,
    open: Int32Array,
    depth: number,
    prices?: Float64Array,
  ): Work<Arcs> {
    const lists = new Lists(model, candidates);
    const marks = siteMarks(model, open);
    const listsAll = candidates.length * model.clients.length <= FEW_PAIRS || depth >= open.length;
    yield* inBatches(model.clients.length, 128, (start, end) => {
      for (let at = start; at < end; at++) {
        const client = model.clients[at];
        const near = listsAll ? Infinity : rowOfClient(model, client).kthDistance(marks, depth);
        lists.fill(
          at,
          Math.max(near, (HEADROOM * (prices?.[at] ?? 0)) / model.weights[client] || 0),
        );
      }
    });
    return new Arcs(model, lists);
  }

  /** What a client pays if it has no site. */
  unservedCost(at: number): number {
    const ceiling = this.lists.ceilings[at];
    const { totalLoad } = this.model.capacity;
    return ceiling < Infinity ? ceiling : this.fine * (this.loads[at] || totalLoad || 1);
  }

  openingCost(open: Iterable<number>): number {
    let sum = this.model.sunkCost;
    for (const site of open) sum += this.model.costs[site];
    return sum;
  }

  planOf(open: Int32Array, parts: readonly Part[]): Plan {
    const { model } = this;
    const { clients, weights } = model;
    const marks = siteMarks(model, open);
    const distanceOf = ({ at, site, cost }: Part): number => {
      if (site < 0) return Infinity;
      const weight = weights[clients[at]];
      const radius = weight > 0 ? (cost / weight) * (1 + 1e-9) : Infinity;
      const { ranks, distances } = rowOfClient(model, clients[at]).within(marks, radius);
      return distances[ranks.indexOf(site)];
    };
    this.effort += 100 * parts.length;
    return planOfRows(
      open,
      parts.map((part) => ({
        client: clients[part.at],
        site: part.site,
        distance: distanceOf(part),
        share: part.share,
      })),
    );
  }
}

/** Where travel is free, a little of it spares the flows their ties and prefers the shorter plan. */
export function guideFor(model: Capacitated): Capacitated {
  if (model.travel === 'summed') return model;
  const marks = siteMarks(model, model.sites.subarray(0, 1));
  const away = (client: number): number => rowOfClient(model, client).nearest(marks)?.distance ?? 0;
  const extent = model.clients.reduce((most, client) => Math.max(most, 2 * away(client)), 0);
  const longest = model.maxDistance < Infinity ? model.maxDistance : extent;
  return { ...breakingTies(model, longest, 1e-3), capacity: model.capacity };
}
