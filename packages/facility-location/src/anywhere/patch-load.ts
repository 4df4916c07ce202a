// An upper bound on the load at every position of a patch.
//
// Distance lies above its tangent plane at the patch's centre. With that plane in its place, a bid's
// gain max(0, price − weight · distance) is convex in the position, and so is their sum. A convex
// function is highest at a corner. The error falls with the square of the patch's size.
import { BidLists } from '../bounds/bid-lists.js';
import type { CellBids } from '../bounds/cell-bids.js';
import type { Patch } from './patches.js';
import { lengthOf, type Surface } from './surface.js';

/** More than rounding can move: a unit vector, a distance, and a cell's centre by its radius. */
const ERROR = { onGlobe: 1e-14, ofDistance: 1e-13, ofRadius: 1e-9 };
/** The arc grows ever steeper towards the antipode, so no tangent is taken within this angle of it. */
const OFF_ANTIPODE = 1e-6;

export class PatchLoad extends BidLists {
  /** No position of the patch has a higher load. */
  most = 0;
  /** About how much of that halving could take away. */
  slack = 0;
  /** About the load at the patch's centre, or at the client `spike` if that is not -1. */
  found = 0;
  spike = -1;
  /** Of the bids that gain at the centre. */
  weight = 0;
  /** Cells of bids looked at, over all patches. */
  effort = 0;
  private readonly waiting: number[] = [];
  private readonly offsets = new Float64Array(12);
  /** By corner: the tangent plane under the distance to the cell at hand. */
  private readonly floors = new Float64Array(4);
  private readonly atCorners = new Float64Array(4);

  constructor(
    private readonly surface: Surface,
    private readonly bids: CellBids,
    /** By client, as `bids` sums them. */
    private readonly prices: Float64Array,
  ) {
    super();
  }

  /** Bounds `patch` from the list between `from` and `to`. Its own list follows that one. */
  measure({ centre, corners, radius: spread }: Patch, from: number, to: number): void {
    const { bids, waiting, offsets, floors, atCorners } = this;
    const { isGlobe, embedding, scale } = this.surface;
    const { cells } = bids;
    const { dimension } = cells;
    for (let at = 0; at < offsets.length; at++) {
      offsets[at] = corners[Math.floor(at / 3)][at % 3] - centre[at % 3];
    }
    // The globe bulges over the flat patch between the corners, which can bring a client this much nearer.
    const bulge = isGlobe ? spread * (1 / (1 - (spread * spread) / 2) - 1) + ERROR.onGlobe : 0;
    const extent = Math.abs(centre[0]) + Math.abs(centre[1]);
    const lastSquared = isGlobe ? 4 - Math.max(spread, OFF_ANTIPODE) ** 2 : Infinity;
    const lastChord = Math.sqrt(lastSquared);
    const near = { price: 0, load: 0, spike: -1, spikePrice: 0 };
    let farLoad = 0;
    let slack = 0;
    atCorners.fill(0);
    this.weight = 0;
    this.top = to;

    for (let entry = from; entry < to || waiting.length > 0; ) {
      const bid = waiting.length > 0 ? (waiting.pop() as number) : this.listed[entry++];
      const { centres } = cells;
      const radius = cells.radius[bid];
      const dx = centre[0] - centres[bid * dimension];
      const dy = centre[1] - centres[bid * dimension + 1];
      const dz = isGlobe ? centre[2] - centres[bid * dimension + 2] : 0;
      const away = lengthOf(dx, dy, dz);
      const offCentre = radius > 0 ? ERROR.ofRadius * radius + 4 * Number.EPSILON * extent : 0;
      const blur = bulge + offCentre + ERROR.ofDistance * (away + spread);
      const margin = spread + radius + blur;
      const mostReach = bids.mostReach[bid];
      // No way is shorter than the straight line.
      const nearest = Math.max(0, scale * (away - margin));
      if (mostReach <= nearest) continue;

      const touch = Math.min(away, lastChord);
      const slope = isGlobe ? embedding.convexSlope(touch * touch) : 1;
      const mean = isGlobe ? embedding.distance(touch * touch) + slope * (away - touch) : away;
      if (mostReach <= mean - slope * margin) continue;
      const leastReach = bids.leastReach[bid];
      const isOnRim = leastReach < mean + slope * margin;
      const isUneven = isOnRim && mostReach - leastReach > scale * spread;
      if (radius > 0 && (radius > spread || isUneven)) {
        const half = bids.halve(bid);
        waiting.push(half, half + 1);
        continue;
      }
      this.list(bid, Math.max(nearest, mean - slope * margin));

      const price = bids.price[bid];
      const weight = cells.weight[bid];
      const count = cells.end[bid] - cells.start[bid];
      const reach = (price / weight) * (1 + 4 * count * Number.EPSILON);
      // A cell's clients lie further from a position, on average, than their centre does.
      const scatter = radius > 0 ? scale * Math.min(radius, (radius * radius) / (4 * away)) : 0;
      const load = weight * Math.max(0, reach - mean - scatter);
      if (load > 0) this.weight += weight;
      if (nearest === 0) {
        // So close by, no distance at all is a better floor than the tangent.
        near.price += price;
        slack += Math.min(price, weight * scale * (away + margin));
        near.load += load;
        if (radius > 0 || price <= near.spikePrice) continue;
        near.spike = cells.members[cells.start[bid]];
        near.spikePrice = price;
        continue;
      }

      const perOffset = slope / away;
      for (let corner = 0; corner < 4; corner++) {
        const along =
          dx * offsets[3 * corner] + dy * offsets[3 * corner + 1] + dz * offsets[3 * corner + 2];
        floors[corner] = mean - slope * blur + perOffset * along;
      }
      const bend = (perOffset * margin * margin) / 2;
      if (!isUneven) {
        // Off the rim every client gains everywhere, so the mean gain is all that matters.
        const width = isOnRim
          ? Math.max(mostReach - reach, reach - leastReach) + slope * radius
          : 0;
        this.add(weight, reach, width);
        farLoad += load;
        slack += weight * (bend + width / 2);
        continue;
      }
      // Clients at one place cannot be halved, so they count one by one.
      for (let at = cells.start[bid]; at < cells.end[bid]; at++) {
        const own = cells.weights[at];
        const ownReach = this.prices[cells.members[at]] / own;
        if (ownReach <= nearest) continue;
        this.add(own, ownReach, 0);
        farLoad += own * Math.max(0, ownReach - mean);
        slack += own * bend;
      }
    }

    this.most = near.price + Math.max(...atCorners);
    this.slack = slack;
    const atSpike = near.spikePrice + Math.min(farLoad, ...atCorners);
    this.found = Math.max(atSpike, near.load + farLoad);
    this.spike = atSpike === this.found ? near.spike : -1;
    this.effort += this.top - to;
  }

  /**
   * Adds clients whose gains per weight are within `width` of their mean. By convexity, their sum is
   * highest if half of the weight is at either end.
   */
  private add(weight: number, reach: number, width: number): void {
    for (let corner = 0; corner < 4; corner++) {
      const gain = reach - this.floors[corner];
      if (gain >= width) this.atCorners[corner] += weight * gain;
      else if (gain > -width) this.atCorners[corner] += (weight * (gain + width)) / 2;
    }
  }
}
