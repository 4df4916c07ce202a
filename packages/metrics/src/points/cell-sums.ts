import type { Bids, Load } from '../metric.js';
import { LoadPlane, type Sums } from './load-plane.js';
import type { Patch } from './patches.js';
import type { PointSearch } from './point-search.js';

/** Of the largest coordinate: more than rounding can move a centre of weight. */
const CENTRE_ERROR = 1e-13;
/** A patch shares a plane if that adds at most this many grain² of the load. */
const TOLERANCE = 0.2;
const known = new WeakMap<PointSearch, CellSums>();

/** The bids' sums and centre of weight in each cell of their tree, so that a query can skip the points. */
export class CellSums implements Sums {
  readonly weight: Float64Array;
  readonly price: Float64Array;
  readonly centres: Float64Array;
  readonly span: Float64Array;
  readonly centreError: number;
  /** By grain, radius and patch. */
  private readonly planes = new Map<number, Map<number, Map<Patch, LoadPlane>>>();

  static of(search: PointSearch, bids: Bids): CellSums {
    const sums = known.get(search);
    if (sums?.bids === bids) return sums;
    known.set(search, new CellSums(search, bids));
    return CellSums.of(search, bids);
  }

  private constructor(
    readonly search: PointSearch,
    readonly bids: Bids,
  ) {
    const { cells, bounds, dimension } = search.tree;
    const count = cells.length / 4;
    [this.weight, this.price, this.span] = [0, 1, 2].map(() => new Float64Array(count));
    this.centres = new Float64Array(count * dimension);
    for (let cell = count - 1; cell >= 0; cell--) this.sumUp(cell);
    const corners = bounds.subarray(2, 2 + 2 * dimension);
    this.centreError = CENTRE_ERROR * corners.reduce((sum, value) => sum + Math.abs(value), 0);
  }

  /** See `Row.loadAtMost`. Points that lie close for the size of their balls share one plane. */
  loadAtMost(from: number, radius: number, grain: number, limit: number, all: Patch): Load {
    const { embedding, points, tree } = this.search;
    const { coordinates, dimension } = points;
    const reach = radius + tree.bounds[1];
    if (grain > 0 && reach <= limit && reach < Infinity) {
      const planes = entryOf(entryOf(this.planes, grain), radius);
      let widest = Infinity;
      for (let patch: Patch | undefined = all; patch; patch = patch.halfWith(from)) {
        const { spread } = patch;
        if (spread > widest || 3 * embedding.convexFloor(spread ** 2) > grain * reach) continue;
        const plane = planes.get(patch) ?? new LoadPlane(this, patch, radius, grain, Infinity);
        planes.set(patch, plane);
        const allowed = TOLERANCE * grain ** 2 * plane.load;
        if (plane.slack <= allowed)
          return { load: plane.at(coordinates, from), slope: plane.slope };
        // Slack falls with the square of the spread at best, so wider patches would fail too.
        widest = 0.9 * spread * Math.sqrt(allowed / plane.slack);
      }
    }
    const centre = coordinates.subarray(from * dimension, (from + 1) * dimension);
    return new LoadPlane(this, { centre, spread: 0, self: from }, radius, grain, limit);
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

function entryOf<Key, Value>(maps: Map<number, Map<Key, Value>>, key: number): Map<Key, Value> {
  const map = maps.get(key) ?? new Map<Key, Value>();
  maps.set(key, map);
  return map;
}
