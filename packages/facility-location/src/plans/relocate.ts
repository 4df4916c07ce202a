// Carries a coarse plan over to the real points, in a few passes over the clients and without lists.
import type { Marks } from '@roundtable/metrics';
import { type Embedded, embeddedIn } from '../model/cells.js';
import { allowedMarks, type Model, rowOfClient } from '../model/model.js';
import { costOf, type Plan, planFor } from '../model/plan.js';
import type { Best } from '../model/search.js';
import type { Work } from '../work.js';

/** A site tries this many of its neighbours at a time. */
const NEIGHBOURS = 8;
/** Weiszfeld's steps towards a site's median, each this many times as long as his. */
const MEDIAN = { steps: 3, stride: 1.6 };

/**
 * Offers `open`, then moves each site to where it serves its own clients more cheaply, and assigns
 * them afresh. It ends when a pass saves less than the share `worthwhile`.
 */
export function* relocate(model: Model, best: Best, from: Int32Array, worthwhile: number): Work {
  const allowed = allowedMarks(model);
  let before = Infinity;
  for (let open = from; ; ) {
    const plan = planFor(model, open);
    const { cost } = costOf(model, plan);
    best.offerSites(open, cost);
    if (!(cost < before * (1 - worthwhile)) || model.travel !== 'summed') return;
    before = cost;
    yield;
    const taken = new Set(open);
    for (const [site, clients] of clientsBySite(model, plan)) {
      if (clients.length === 0 || model.kept.includes(site)) continue;
      const next = new Cluster(model, clients).bestSiteFrom(site, allowed, taken);
      taken.delete(site);
      taken.add(next);
      yield;
    }
    if (open.every((site) => taken.has(site))) return;
    open = Int32Array.from(taken).sort();
  }
}

function clientsBySite({ clients }: Model, { open, sites }: Plan): Map<number, number[]> {
  const bySite = new Map<number, number[]>(Array.from(open, (site) => [site, []]));
  for (const client of clients) bySite.get(sites[client])?.push(client);
  return bySite;
}

/** The clients of one site. */
class Cluster {
  private readonly space: Embedded;
  /** Copies, which lie together in memory. */
  private readonly coordinates: Float64Array;
  private readonly weights: Float64Array;
  private readonly penalties: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly clients: readonly number[],
  ) {
    this.space = embeddedIn(model);
    const { coordinates, dimension } = this.space;
    this.coordinates = new Float64Array(clients.length * dimension);
    this.weights = new Float64Array(clients.length);
    this.penalties = new Float64Array(clients.length);
    for (let at = 0; at < clients.length; at++) {
      this.weights[at] = model.weights[clients[at]];
      this.penalties[at] = model.penalties ? model.penalties[clients[at]] : Infinity;
      const first = (model.space.firstClient + clients[at]) * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        this.coordinates[at * dimension + axis] = coordinates[first + axis];
      }
    }
  }

  /** The cheapest of `site` and those around the client that is nearest to the median. */
  bestSiteFrom(site: number, allowed: Marks, taken: ReadonlySet<number>): number {
    const median = this.placeOf(site).slice();
    for (let step = 0; step < MEDIAN.steps; step++) this.stepToMedian(median);
    let central = 0;
    for (let at = 1, least = this.squaredTo(median, 0); at < this.clients.length; at++) {
      const squared = this.squaredTo(median, at);
      if (squared >= least) continue;
      least = squared;
      central = at;
    }
    const row = rowOfClient(this.model, this.clients[central]);
    const hits = row.within(
      allowed,
      row.kthDistance(allowed, NEIGHBOURS),
      Infinity,
      2 * NEIGHBOURS,
    );
    let best = { site, cost: this.costAt(site) };
    for (const other of hits.ranks.subarray(0, hits.count)) {
      const cost = taken.has(other) ? Infinity : this.costAt(other);
      if (cost < best.cost) best = { site: other, cost };
    }
    return best.site;
  }

  private placeOf(site: number): Float64Array {
    const { coordinates, dimension } = this.space;
    return coordinates.subarray(site * dimension, (site + 1) * dimension);
  }

  private costAt(site: number): number {
    const { clients, space, weights, penalties } = this;
    const { costs, maxDistance } = this.model;
    const place = this.placeOf(site);
    let cost = costs[site];
    for (let at = 0; at < clients.length; at++) {
      const distance = space.embedding.distance(this.squaredTo(place, at));
      const paid = distance <= maxDistance ? weights[at] * distance : Infinity;
      cost += Math.min(paid, penalties[at]);
    }
    return cost;
  }

  private stepToMedian(place: Float64Array): void {
    const { clients, coordinates } = this;
    const pull = place.map(() => 0);
    let total = 0;
    for (let at = 0; at < clients.length; at++) {
      const away = Math.sqrt(this.squaredTo(place, at));
      if (away === 0) continue;
      const share = this.weights[at] / away;
      total += share;
      for (let axis = 0; axis < place.length; axis++) {
        pull[axis] += share * (coordinates[at * place.length + axis] - place[axis]);
      }
    }
    for (let axis = 0; axis < place.length && total > 0; axis++) {
      place[axis] += (MEDIAN.stride * pull[axis]) / total;
    }
  }

  private squaredTo(place: Float64Array, at: number): number {
    let squared = 0;
    for (let axis = 0; axis < place.length; axis++) {
      const offset = place[axis] - this.coordinates[at * place.length + axis];
      squared += offset * offset;
    }
    return squared;
  }
}
