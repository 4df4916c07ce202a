// With capacities, a site's load is the most that the bids which fit into it add up to.
import { tolerated } from '../model/capacity.js';
import type { Incumbent } from '../model/incumbent.js';
import type { Model } from '../model/model.js';
import type { Capacity } from '../question/costs.js';
import { inBatches, type Work } from '../work.js';

export type Capacitated = Model & { readonly capacity: Capacity };

export const isCapacitated = (model: Model): model is Capacitated => model.capacity !== undefined;

/** Bids in flat columns, of which any range can be solved as a fractional knapsack. */
export class Knapsack {
  readonly clients: Int32Array;
  readonly gains: Float64Array;
  readonly sizes: Float64Array;
  /** After `solve`: the bids before this one are taken whole, and `fraction` of this one. */
  critical = 0;
  fraction = 0;
  /** After `solve`: what one more unit of room would gain. */
  rent = 0;

  constructor(length: number) {
    this.clients = new Int32Array(length);
    this.gains = new Float64Array(length);
    this.sizes = new Float64Array(length);
  }

  put(at: number, client: number, gain: number, size: number): void {
    this.clients[at] = client;
    this.gains[at] = gain;
    this.sizes[at] = size;
  }

  /** The value is summed from the rent, and for any rent that sum is at least the optimum. */
  solve(from: number, to: number, room: number): number {
    const { gains, sizes } = this;
    this.select(from, to, room);
    const { rent } = this;
    let value = rent > 0 ? rent * room : 0;
    for (let at = from; at < to; at++) {
      const surplus = gains[at] - rent * sizes[at];
      if (surplus > 0) value += surplus;
    }
    return value;
  }

  /** Quickselect by gain per size, weighted by size. */
  private select(from: number, to: number, room: number): void {
    const { gains, sizes } = this;
    let low = from;
    let high = to;
    let left = room;
    let total = 0;
    for (let at = from; at < to; at++) total += sizes[at];
    if (total <= room) low = to;
    while (low < high) {
      this.swap((low + high) >> 1, high - 1);
      const pivot = high - 1;
      const rate = gains[pivot] / sizes[pivot];
      let split = low;
      let size = 0;
      for (let at = low; at < pivot; at++) {
        const surplus = sizes[at] > 0 ? gains[at] - rate * sizes[at] : 1;
        // Equal bids go to either side in turn, or many of them would take quadratic time.
        if (surplus < 0 || (surplus < 1e-15 * gains[at] && at & 1)) continue;
        size += sizes[at];
        this.swap(at, split++);
      }
      this.swap(split, pivot);
      if (size > left) high = split;
      else if (size + sizes[split] > left) {
        this.critical = split;
        this.fraction = (left - size) / sizes[split];
        this.rent = rate;
        return;
      } else {
        left -= size + sizes[split];
        low = split + 1;
      }
    }
    this.critical = low;
    this.fraction = 0;
    this.rent = low < to && sizes[low] > 0 ? gains[low] / sizes[low] : 0;
  }

  private swap(a: number, b: number): void {
    const { clients, gains, sizes } = this;
    const client = clients[a];
    const gain = gains[a];
    const size = sizes[a];
    this.put(a, clients[b], gains[b], sizes[b]);
    this.put(b, client, gain, size);
  }
}

/** The greatest load that one client can have and still use a site of this capacity. */
export const largestAt = (limit: number, { isSplit }: Capacity): number =>
  isSplit && limit > 0 ? Infinity : tolerated(limit);

/** The load of every site that may open under `prices`, by one query each, so that no pair is stored. */
export function* knapsackLoads(model: Capacitated, prices: Float64Array): Work<Float64Array> {
  const { space, weights, sites, maxDistance, capacity } = model;
  const reaches = new Float64Array(space.n).fill(Number.NaN);
  for (const [client, price] of prices.entries()) {
    if (price > 0) reaches[space.firstClient + client] = price / weights[client];
  }
  const knapsack = new Knapsack(prices.length);
  const loads = new Float64Array(model.costs.length);
  yield* inBatches(sites.length, 16, (start, end) => {
    for (const site of sites.subarray(start, end)) {
      const { count, ranks, distances } = space.toClients.row(site, maxDistance).within(reaches, 0);
      const largest = largestAt(capacity.limits[site], capacity);
      let bids = 0;
      for (let hit = 0; hit < count; hit++) {
        const client = ranks[hit] - space.firstClient;
        const gain = prices[client] - weights[client] * distances[hit];
        const size = capacity.loads[client];
        if (gain > 0 && size <= largest) knapsack.put(bids++, client, gain, size);
      }
      loads[site] = knapsack.solve(0, bids, tolerated(capacity.limits[site]));
    }
  });
  return loads;
}

/**
 * What holds without any search: it takes enough sites to hold the load, and where clients may go
 * unserved, no site spares more penalties than fit into it.
 */
export function offerObviousPrices(
  { penalties, capacity, weights }: Capacitated,
  best: Incumbent,
): void {
  const prices = penalties ?? new Float64Array(weights.length);
  const perLoad = prices.reduce(
    (most, price, at) => Math.max(most, price && price / capacity.loads[at]),
    0,
  );
  const all = prices.reduce((sum, price) => sum + price, 0);
  const most = (limit: number): number =>
    perLoad > 0 && perLoad < Infinity ? perLoad * tolerated(limit) : all;
  best.offerPrices(
    prices,
    capacity.limits.map((limit) => Math.min(all, most(limit))),
  );
}
