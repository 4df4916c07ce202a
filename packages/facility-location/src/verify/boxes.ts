import type { Bid } from './ruler.js';

/** Positions in a flat space, `width` numbers to each. */
export interface Positions {
  readonly values: Float64Array;
  readonly width: number;
}

/** Some points, and the box around them. */
export class Box {
  readonly centre: number[] = [];
  /** No point lies further from the centre. It is 0 only if all lie at one position. */
  readonly radius: number;
  private readonly cut = { axis: 0, at: 0 };

  constructor(
    protected readonly positions: Positions,
    readonly members: Int32Array,
  ) {
    const { values, width } = positions;
    let widest = 0;
    let radius = 0;
    for (let axis = 0; axis < width; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 0; at < members.length; at++) {
        low = Math.min(low, values[members[at] * width + axis]);
        high = Math.max(high, values[members[at] * width + axis]);
      }
      const middle = low + (high - low) / 2;
      this.centre.push(middle);
      radius = Math.hypot(radius, Math.max(middle - low, high - middle));
      if (high - low <= widest) continue;
      widest = high - low;
      this.cut.axis = axis;
      this.cut.at = middle < high ? middle : low;
    }
    this.radius = radius;
  }

  /** The members on either side of the middle. Neither is empty if the radius is not 0. */
  sides(): [Int32Array, Int32Array] {
    const { values, width } = this.positions;
    const { members, cut } = this;
    const count = moveToFront(members, (member) => values[member * width + cut.axis] <= cut.at);
    return [members.subarray(0, count), members.subarray(count)];
  }
}

/** Reorders `items` so that those that pass come first, and counts them. */
export function moveToFront(items: Int32Array, passes: (item: number) => boolean): number {
  let count = 0;
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (!passes(item)) continue;
    items[at] = items[count];
    items[count++] = item;
  }
  return count;
}

/** A box of no more bids than this stays whole. */
const FEW_BIDS = 8;

/** A box of bids, with their sums. Its members and positions go by place in `bids`. */
export class BidBox extends Box {
  /** The prices of the bids that distance takes nothing from. The other fields are of the rest. */
  readonly flat: number = 0;
  readonly price: number = 0;
  readonly weight: number = 0;
  /** Σ weight · (position − centre). */
  readonly moment: number[];
  /** The range of the distances at which the bids run out. */
  readonly leastReach: number = Infinity;
  readonly mostReach: number = -Infinity;
  private known: BidBox[] | undefined;

  constructor(
    positions: Positions,
    members: Int32Array,
    private readonly bids: readonly Bid[],
  ) {
    super(positions, members);
    const { values, width } = positions;
    this.moment = this.centre.map(() => 0);
    for (const member of members) {
      const { price, weight } = bids[member];
      if (weight === 0) {
        this.flat += price;
        continue;
      }
      this.price += price;
      this.weight += weight;
      this.leastReach = Math.min(this.leastReach, price / weight);
      this.mostReach = Math.max(this.mostReach, price / weight);
      for (let axis = 0; axis < width; axis++) {
        this.moment[axis] += weight * (values[member * width + axis] - this.centre[axis]);
      }
    }
  }

  get hasHalves(): boolean {
    return this.radius > 0 && this.members.length > FEW_BIDS;
  }

  get halves(): readonly BidBox[] {
    this.known ??= this.sides().map((side) => new BidBox(this.positions, side, this.bids));
    return this.known;
  }
}
