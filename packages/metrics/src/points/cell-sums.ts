import type { Bids, Load } from '../metric.js';
import type { PointSearch } from './point-search.js';

/** Of the largest coordinate: more than rounding can move a centre of weight. */
const CENTRE_ERROR = 1e-13;
const stack = new Int32Array(80);
const known = new WeakMap<PointSearch, CellSums>();

/** The bids' sums and centre of weight in each cell of their tree, so that a query can skip the points. */
export class CellSums {
  private readonly weight: Float64Array;
  private readonly price: Float64Array;
  private readonly centres: Float64Array;
  /** The distance across a cell. */
  private readonly span: Float64Array;
  private readonly centreError: number;

  static of(search: PointSearch, bids: Bids): CellSums {
    const sums = known.get(search);
    if (sums?.bids === bids) return sums;
    known.set(search, new CellSums(search, bids));
    return CellSums.of(search, bids);
  }

  private constructor(
    private readonly search: PointSearch,
    private readonly bids: Bids,
  ) {
    const { cells, bounds, dimension } = search.tree;
    const count = cells.length / 4;
    [this.weight, this.price, this.span] = [0, 1, 2].map(() => new Float64Array(count));
    this.centres = new Float64Array(count * dimension);
    for (let cell = count - 1; cell >= 0; cell--) this.sumUp(cell);
    const corners = bounds.subarray(2, 2 + 2 * dimension);
    this.centreError = CENTRE_ERROR * corners.reduce((sum, value) => sum + Math.abs(value), 0);
  }

  /** See `Row.loadAtMost`. */
  loadAtMost(from: number, radius: number, grain: number, limit: number): Load {
    const { search, weight, price, span, centres } = this;
    const { embedding } = search;
    const { cells, bounds, ranks, dimension } = search.tree;
    const origin = search.points.coordinates;
    let load = 0;
    let slope = 0;
    let depth = cells.length > 0 ? 1 : 0;
    stack[0] = 0;
    while (depth > 0) {
      const cell = stack[--depth];
      const base = cell * (2 + 2 * dimension);
      let toNearest = 0;
      let toFarthest = 0;
      let toCentre = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const value = origin[from * dimension + axis];
        const below = bounds[base + 2 + 2 * axis] - value;
        const above = value - bounds[base + 3 + 2 * axis];
        const outside = Math.max(0, below, above);
        const across = Math.min(below, above);
        const offset = value - centres[cell * dimension + axis];
        toNearest += outside * outside;
        toFarthest += across * across;
        toCentre += offset * offset;
      }
      const nearest = toNearest === 0 ? 0 : embedding.distance(toNearest);
      const reach = radius + bounds[base + 1];
      if (nearest >= reach || nearest > limit) continue;

      // Distance bends most near the origin, so cells must be narrower there.
      const scale = Math.min(reach, limit);
      const leeway = grain * Math.sqrt(scale * Math.max(nearest, span[cell])) - span[cell];
      const farthest = leeway >= 0 && reach < Infinity ? embedding.distance(toFarthest) : Infinity;
      const least = Math.min(0, radius + bounds[base] - farthest);
      // Where some bids are used up, their spread blurs the rim as the cell's width does.
      const isSharp = least === 0 || bounds[base + 1] - bounds[base] <= leeway;
      if (farthest <= limit && farthest < Infinity && isSharp) {
        // The mean distance is at least the centre's, which bounds the mean surplus.
        const centre = Math.max(0, Math.sqrt(toCentre) - this.centreError);
        const meanDistance = Math.max(nearest, embedding.convexFloor(centre * centre));
        const surplus = price[cell] + weight[cell] * (radius - meanDistance);
        // max(0, t) is convex, so it lies under its chord from the least t to the greatest.
        const share = (reach - nearest) / (reach - nearest - least);
        load += share * Math.max(0, surplus - weight[cell] * least);
        slope += share * weight[cell];
      } else if (cells[4 * cell + 2] !== 0) {
        stack[depth++] = cells[4 * cell + 2];
        stack[depth++] = cell + 1;
      } else {
        const { prices, weights } = this.bids;
        for (let point = cells[4 * cell]; point < cells[4 * cell + 1]; point++) {
          const rank = ranks[point];
          const away = rank === from ? 0 : embedding.distance(search.squaredToPoint(from, point));
          const surplus = prices[rank] + weights[rank] * (radius - away);
          if (!(surplus > 0 && away <= limit)) continue;
          load += surplus;
          slope += weights[rank];
        }
      }
    }
    return { load, slope };
  }

  private sumUp(cell: number): void {
    const { weight, price, centres, bids } = this;
    const { cells, bounds, ranks, coordinates, dimension } = this.search.tree;
    const add = (ownWeight: number, ownPrice: number, places: Float64Array, at: number): void => {
      weight[cell] += ownWeight;
      price[cell] += ownPrice;
      for (let axis = 0; axis < dimension && ownWeight > 0; axis++) {
        const step = places[at * dimension + axis] - centres[cell * dimension + axis];
        centres[cell * dimension + axis] += (ownWeight / weight[cell]) * step;
      }
    };
    const second = cells[4 * cell + 2];
    if (second !== 0) {
      for (const child of [cell + 1, second]) add(weight[child], price[child], centres, child);
    }
    for (let point = cells[4 * cell]; second === 0 && point < cells[4 * cell + 1]; point++) {
      add(bids.weights[ranks[point]], bids.prices[ranks[point]], coordinates, point);
    }
    let squared = 0;
    for (let axis = 0, low = cell * (2 + 2 * dimension) + 2; axis < dimension; axis++, low += 2) {
      squared += (bounds[low + 1] - bounds[low]) ** 2;
    }
    this.span[cell] = Math.max(0, this.search.embedding.convexFloor(squared));
  }
}
