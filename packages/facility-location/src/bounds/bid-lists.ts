import { lengthened } from '../model/cells.js';

/**
 * A stack of lists, of the cells of bids that may reach a region. A part of a region is bounded from
 * the list of the whole. The latest ends at `top`, and `nearest` has the least distance to each cell.
 */
export abstract class BidLists {
  listed: Int32Array = new Int32Array(1024);
  nearest: Float64Array = new Float64Array(1024);
  top = 1;

  protected list(bid: number, nearest: number): void {
    if (this.top === this.listed.length) {
      this.listed = lengthened(this.listed, new Int32Array(2 * this.top));
      this.nearest = lengthened(this.nearest, new Float64Array(2 * this.top));
    }
    this.listed[this.top] = bid;
    this.nearest[this.top++] = nearest;
  }
}
