// An upper bound on the load of a whole cell of sites, from cells of bids.
import type { Cells, Embedded } from '../model/cells.js';
import { BidLists } from './bid-lists.js';
import type { CellBids } from './cell-bids.js';
import { Tangents } from './tangents.js';

/** Of the bids' full worth: more than rounding can take from a plane, whose terms cancel. */
const PLANE_ERROR = 1e-9;
/** Of the largest coordinate: more than rounding can move a centre. */
const CENTRE_ERROR = 4 * Number.EPSILON;
/** Bids that all gain may be in cells this many times wider, unless within `NEAR` of their radii. */
const INNER = 3;
const NEAR = 2;
/** Of a distance: more than rounding can move it. */
const DISTANCE_ERROR = 1e-13;

/** At least the load at every site of a cell: load − gradient · (site − centre). */
export class CellPlane extends BidLists {
  /** About how much too high it is. */
  slack = 0;
  /** No cell of bids is left to halve. */
  isFinest = false;
  /** Cells of bids looked at, over all planes. */
  effort = 0;
  private load = 0;
  private readonly gradient: Float64Array;
  private readonly centre: Float64Array;
  private readonly centreError: number;
  private readonly tangents: Tangents;
  private readonly waiting: number[] = [];

  constructor(
    private readonly bids: CellBids,
    private readonly sites: Cells,
    private readonly embedding: Embedded['embedding'],
    private readonly limit: number,
  ) {
    super();
    const { centres, radius, dimension } = bids.cells;
    this.gradient = new Float64Array(dimension);
    this.centre = new Float64Array(dimension);
    const extent = centres.subarray(0, dimension).reduce((sum, at) => sum + Math.abs(at), 0);
    this.centreError = CENTRE_ERROR * (extent + dimension * radius[0]);
    let between = 0;
    for (let axis = 0; axis < dimension; axis++)
      between += Math.abs(centres[axis] - sites.centres[axis]);
    this.tangents = new Tangents(
      embedding,
      between + radius[0] + sites.radius[0] + 2 * this.centreError,
    );
  }

  /** Its height over the site at `at` in the order of the cells. */
  at(at: number): number {
    const { gradient, centre } = this;
    const { coordinates } = this.sites;
    let { load } = this;
    for (let axis = 0; axis < centre.length; axis++) {
      load -= gradient[axis] * (coordinates[at * centre.length + axis] - centre[axis]);
    }
    return load;
  }

  /**
   * Becomes the plane over `cell`, from the list between `from` and `to`, with cells of bids halved
   * down to a radius of `grain`. Its own list follows that one.
   */
  lay(cell: number, grain: number, from: number, to: number): void {
    const { bids, sites, centre, gradient, waiting, embedding, limit, centreError } = this;
    const { heights, slopes, perWay, rounding } = this.tangents;
    const needsExact = limit < Infinity || embedding.distance !== embedding.convexFloor;
    const { cells } = bids;
    const { dimension } = cells;
    const spread = sites.radius[cell];
    for (let axis = 0; axis < dimension; axis++) {
      centre[axis] = sites.centres[cell * dimension + axis];
      gradient[axis] = 0;
    }
    let load = 0;
    let slack = 0;
    let widest = 0;
    this.top = to;
    for (let entry = from; entry < to || waiting.length > 0; ) {
      const bid = waiting.length > 0 ? (waiting.pop() as number) : this.listed[entry++];
      const { centres } = cells;
      const price = bids.price[bid];
      const flat = bids.flat[bid];
      const radius = cells.radius[bid];
      const weight = cells.weight[bid];
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const offset = centre[axis] - centres[bid * dimension + axis];
        squared += offset * offset;
      }

      // Distance is at least a tangent to it. That is convex in both ends, so its mean over the bids is
      // at least its value at their centre of weight, which is at least a plane over the sites.
      const away = Math.sqrt(squared);
      const blur = radius > 0 ? centreError + PLANE_ERROR * radius : 0;
      const margin = spread + radius + blur;
      const tangent = (away * perWay) | 0;
      const slope = slopes[tangent];
      const isExact = margin === 0 && needsExact;
      // Under GEO, a point is 0 from itself and 1 from its twin.
      const mean =
        isExact && away > 0 ? embedding.distance(squared) : heights[tangent] + slope * away;
      const leeway = isExact ? 0 : slope * (margin + DISTANCE_ERROR * (away + margin));
      const nearest = mean - leeway;
      // A bid's surplus for each unit of its weight lies between −`lacking` and `most`.
      const most = price > 0 ? bids.mostReach[bid] - nearest : 0;
      if (nearest > limit || (most <= 0 && flat === 0)) continue;
      const farthest = mean + leeway;
      const lacking = most > 0 ? farthest - bids.leastReach[bid] : 0;
      const isOnRim = lacking > 0 || farthest > limit;
      if (radius > (isOnRim || away < NEAR * radius ? grain : INNER * grain)) {
        const half = bids.halve(bid);
        waiting.push(half, half + 1);
        continue;
      }
      if (radius > widest) widest = radius;
      this.list(bid, nearest);
      load += flat;
      if (farthest > limit) slack += (flat + (most > 0 ? weight * most : 0)) / 2;
      if (most <= 0) continue;

      // max(0, t) is convex, so it lies under its chord from the least t to the greatest.
      const raise = Math.max(0, lacking);
      const share = 1 / (1 + raise / most);
      const worth = price + weight * Math.abs(farthest);
      load += share * (price - weight * (mean - slope * blur - raise)) + PLANE_ERROR * worth;
      if (margin === 0) continue;
      const pull = away > 0 ? (share * weight * slope) / away : 0;
      const bend = margin < 4 * away ? (pull * margin * margin) / 8 : (weight * leeway) / 2;
      slack += bend + share * weight * (raise / 2 + rounding);
      for (let axis = 0; axis < dimension; axis++) {
        gradient[axis] += pull * (centre[axis] - centres[bid * dimension + axis]);
      }
    }
    this.load = load;
    this.slack = slack;
    this.isFinest = widest === 0;
    this.effort += this.top - from;
  }
}
