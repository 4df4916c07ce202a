// With capacities, a site's load is the most that the bids which fit into it add up to.

import type { Incumbent } from '../model/incumbent.js';
import type { Model } from '../model/model.js';
import type { Capacity } from '../question/costs.js';
import { sufficient, tolerated } from '../question/tolerance.js';
import { inBatches, type Work } from '../work.js';

/** For each bid: more than rounding can take from a sum of gains and subsidies. */
const FILL_ERROR = 8 * Number.EPSILON;
/** Sites that lack load look ever further, under a subsidy that begins at this share of the mean price. */
const SUBSIDY = { first: 0.05, growth: 3, steps: 20 };

export type Capacitated = Model & { readonly capacity: Capacity };

export const isCapacitated = (model: Model): model is Capacitated => model.capacity !== undefined;

export const hasLimitsOrFloors = ({ limits, capacity }: Capacitated): boolean =>
  limits !== undefined || capacity.floors !== undefined;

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

  sizeOf(from: number, to: number): number {
    let size = 0;
    for (let at = from; at < to; at++) size += this.sizes[at];
    return size;
  }

  /**
   * For bids whose gains alone would not fill `floor`, so that some at a loss are taken too. The rent is
   * then negative, a subsidy. Where all together fall short it is `lowest`, by default the worst bid's.
   */
  fill(from: number, to: number, floor: number, lowest?: number): number {
    const { gains, sizes } = this;
    this.select(from, to, floor);
    if (this.critical === to) {
      this.rent = lowest ?? 0;
      for (let at = from; at < to; at++) this.rent = Math.min(this.rent, gains[at] / sizes[at]);
    }
    this.rent = Math.min(0, this.rent);
    let surplus = 0;
    for (let at = from; at < to; at++) surplus += Math.max(0, gains[at] - this.rent * sizes[at]);
    // The two terms cancel, so the rounding of each is charged by itself.
    const error = (to - from + 8) * FILL_ERROR;
    return surplus * (1 + error) + this.rent * floor * (1 - error);
  }

  /** Quickselect by gain per size, weighted by size. */
  private select(from: number, to: number, room: number): void {
    const { gains, sizes } = this;
    let low = from;
    let high = to;
    let left = room;
    if (this.sizeOf(from, to) <= room) low = to;
    while (low < high) {
      this.swap((low + high) >> 1, high - 1);
      const pivot = high - 1;
      const rate = gains[pivot] / sizes[pivot];
      let split = low;
      let size = 0;
      for (let at = low; at < pivot; at++) {
        const surplus = sizes[at] > 0 ? gains[at] - rate * sizes[at] : 1;
        // Equal bids go to either side in turn, or many of them would take quadratic time.
        if (surplus < 0 || (surplus < 1e-15 * Math.abs(gains[at]) && at & 1)) continue;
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

/**
 * The load of every site that may open under `prices`, by a query each, so that no pair is stored.
 * `subsidies` gets, by site, the multiplier of its least load.
 */
export function* knapsackLoads(
  model: Capacitated,
  prices: Float64Array,
  subsidies?: Float64Array,
): Work<Float64Array> {
  const { space, weights, maxDistance, capacity } = model;
  const knapsack = new Knapsack(prices.length);
  const loads = new Float64Array(model.costs.length);
  const perLoad = prices.reduce((sum, price) => sum + Math.abs(price), 0) / capacity.totalLoad || 1;
  let { sites } = model;
  for (let step = 0; sites.length > 0; step++) {
    const subsidy = step && SUBSIDY.first * perLoad * SUBSIDY.growth ** (step - 1);
    const reaches = new Float64Array(space.n).fill(Number.NaN);
    for (const [client, price] of prices.entries()) {
      const worth = price + subsidy * capacity.loads[client];
      if (worth > 0) reaches[space.firstClient + client] = worth / weights[client];
    }
    const lacking: number[] = [];
    yield* inBatches(sites.length, 16, (start, end) => {
      for (const site of sites.subarray(start, end)) {
        const { count, ranks, distances } = space.toClients
          .row(site, maxDistance)
          .within(reaches, 0);
        const largest = largestAt(capacity.limits[site], capacity);
        let bids = 0;
        for (let hit = 0; hit < count; hit++) {
          const client = ranks[hit] - space.firstClient;
          const gain = prices[client] - weights[client] * distances[hit];
          const size = capacity.loads[client];
          if (gain + subsidy * size > 0 && size <= largest)
            knapsack.put(bids++, client, gain, size);
        }
        const floor = sufficient(capacity.floors?.[site] ?? 0);
        if (floor > 0 && step < SUBSIDY.steps && knapsack.sizeOf(0, bids) <= floor)
          lacking.push(site);
        else if (step === 0)
          loads[site] = knapsack.solve(0, bids, tolerated(capacity.limits[site]));
        else {
          loads[site] = knapsack.fill(0, bids, floor, -subsidy);
          if (subsidies) subsidies[site] = -knapsack.rent || 0;
        }
      }
    });
    sites = Int32Array.from(lacking);
  }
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
