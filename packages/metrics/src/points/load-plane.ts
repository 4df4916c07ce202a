import type { Bids } from '../metric.js';
import type { PointSearch } from './point-search.js';

/** Of the bids' full worth: more than rounding can take from a plane, whose terms cancel. */
const PLANE_ERROR = 1e-9;
const stack = new Int32Array(80);

/** Bids, their tree, and by cell their sums, their centre of weight and the distance across it. */
export interface Sums {
  readonly bids: Bids;
  readonly search: PointSearch;
  readonly weight: Float64Array;
  readonly price: Float64Array;
  readonly centres: Float64Array;
  readonly span: Float64Array;
  /** More than rounding can move a centre. */
  readonly centreError: number;
}

/** Where a load is wanted: at the point of rank `self`, or anywhere within `spread` of `centre`. */
export interface Origin {
  readonly centre: Float64Array;
  readonly spread: number;
  readonly self?: number;
}

/** At least the load at every place of an origin: load − gradient · (place − centre). */
export class LoadPlane {
  load = 0;
  /** The load's growth with the radius. */
  slope = 0;
  /** About how much too high it is for holding at more than one place. */
  slack = 0;
  private readonly gradient: number[] = [];
  private readonly centre: Float64Array;
  private readonly spread: number;
  private readonly self: number;

  /** See `Row.loadAtMost`. */
  constructor(
    private readonly sums: Sums,
    { centre, spread, self = -1 }: Origin,
    private readonly radius: number,
    grain: number,
    limit: number,
  ) {
    this.centre = centre;
    this.self = self;
    this.spread = self < 0 ? spread * (1 + PLANE_ERROR) + sums.centreError : 0;
    for (let axis = 0; axis < centre.length && self < 0; axis++) this.gradient.push(0);
    this.sumCells(grain, limit);
  }

  at(coordinates: Float64Array, rank: number): number {
    const { centre, gradient } = this;
    let { load } = this;
    for (let axis = 0; axis < gradient.length; axis++) {
      load -= gradient[axis] * (coordinates[rank * centre.length + axis] - centre[axis]);
    }
    return load;
  }

  private sumCells(grain: number, limit: number): void {
    const { centre, radius } = this;
    const { weight, price, span, centres, search } = this.sums;
    const { cells, bounds, dimension } = search.tree;
    let depth = cells.length > 0 ? 1 : 0;
    stack[0] = 0;
    while (depth > 0) {
      const cell = stack[--depth];
      const base = cell * (2 + 2 * dimension);
      let toNearest = 0;
      let toFarthest = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const below = bounds[base + 2 + 2 * axis] - centre[axis];
        const above = centre[axis] - bounds[base + 3 + 2 * axis];
        const outside = Math.max(0, below, above);
        const across = Math.min(below, above);
        toNearest += outside * outside;
        toFarthest += across * across;
      }
      const nearest = this.nearest(toNearest);
      const reach = radius + bounds[base + 1];
      if (nearest >= reach || nearest > limit) continue;

      // Distance bends most near the origin, so cells must be narrower there.
      const scale = Math.min(reach, limit);
      const leeway = grain * Math.sqrt(scale * Math.max(nearest, span[cell])) - span[cell];
      const farthest = leeway >= 0 && reach < Infinity ? this.farthest(toFarthest) : Infinity;
      const least = Math.min(0, radius + bounds[base] - farthest);
      // Where some bids are used up, their spread blurs the rim as the cell's width does.
      const isSharp = least === 0 || bounds[base + 1] - bounds[base] <= leeway;
      if (farthest <= limit && farthest < Infinity && isSharp) {
        this.add(centres, cell, weight[cell], price[cell], nearest, least, reach - nearest);
      } else if (cells[4 * cell + 2] !== 0) {
        stack[depth++] = cells[4 * cell + 2];
        stack[depth++] = cell + 1;
      } else this.sumPoints(cells[4 * cell], cells[4 * cell + 1], limit);
    }
  }

  private sumPoints(start: number, end: number, limit: number): void {
    const { self, radius } = this;
    const { search, bids } = this.sums;
    const { ranks, marks, coordinates } = search.tree;
    for (let point = start; point < end; point++) {
      const weight = bids.weights[ranks[point]];
      const price = bids.prices[ranks[point]];
      const squared = this.squaredTo(coordinates, point);
      if (self < 0) {
        const [reach, nearest] = [radius + marks[point], this.nearest(squared)];
        if (nearest >= reach) continue;
        const least = Math.min(0, reach - this.farthest(squared));
        this.add(coordinates, point, weight, price, nearest, least, reach - nearest);
        continue;
      }
      const away = ranks[point] === self ? 0 : search.embedding.distance(squared);
      const surplus = price + weight * (radius - away);
      if (!(surplus > 0 && away <= limit)) continue;
      this.load += surplus;
      this.slope += weight;
    }
  }

  /** Bids around a centre of weight, whose surplus per weight lies between `least` and `most`. */
  private add(
    places: Float64Array,
    at: number,
    weight: number,
    price: number,
    nearest: number,
    least: number,
    most: number,
  ): void {
    const { centre, spread, gradient, radius } = this;
    const { embedding } = this.sums.search;
    // The mean distance is at least the centre's, which bounds the mean surplus.
    const away = Math.sqrt(this.squaredTo(places, at));
    const safe = Math.max(0, away - this.sums.centreError);
    const mean = embedding.convexFloor(safe * safe);
    const worth = price + weight * radius;
    // max(0, t) is convex, so it lies under its chord from the least t to the greatest.
    const share = most / (most - least);
    this.slope += share * weight;
    if (this.self >= 0) {
      this.load += share * Math.max(0, worth - weight * (Math.max(nearest, mean) + least));
      return;
    }
    // From any other place, that distance is at least its tangent.
    const pull = share * weight * embedding.convexSlope(safe * safe);
    this.load += share * (worth - weight * (mean + least)) + PLANE_ERROR * worth;
    this.slack += pull * spread * (Math.min(1, spread / (4 * away) || 0) + (least < 0 ? 2 / 3 : 0));
    for (let axis = 0; axis < centre.length && safe > 0; axis++) {
      gradient[axis] += (pull * (centre[axis] - places[at * centre.length + axis])) / away;
    }
  }

  /** The least distance from the origin to what lies this far, squared, from its centre. */
  private nearest(squared: number): number {
    const least = this.spread ? Math.max(0, Math.sqrt(squared) - this.spread) ** 2 : squared;
    return least === 0 ? 0 : this.sums.search.embedding.distance(least);
  }

  private farthest(squared: number): number {
    const most = this.spread ? (Math.sqrt(squared) + this.spread) ** 2 : squared;
    return this.sums.search.embedding.distance(most);
  }

  private squaredTo(places: Float64Array, at: number): number {
    const { centre } = this;
    let squared = 0;
    for (let axis = 0; axis < centre.length; axis++) {
      const offset = centre[axis] - places[at * centre.length + axis];
      squared += offset * offset;
    }
    return squared;
  }
}
