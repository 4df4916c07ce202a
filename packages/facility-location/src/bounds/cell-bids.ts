import { type Cells, clientCells, lengthened } from '../model/cells.js';
import type { Model } from '../model/model.js';

/** Prices summed by cell of clients, for the cells that have been asked for. */
export class CellBids {
  readonly cells: Cells;
  /** Of the clients that pay for distance: their prices, and the least and greatest price per weight. */
  price: Float64Array = new Float64Array(0);
  leastReach: Float64Array = new Float64Array(0);
  mostReach: Float64Array = new Float64Array(0);
  /** The prices of the others, which count in full wherever they may go. */
  flat: Float64Array = new Float64Array(0);
  /** The deepest cut that a site has asked for: of the reach, and as a share of a flat price. */
  private reachCut: Float64Array = new Float64Array(0);
  private flatCut: Float64Array = new Float64Array(0);
  /** The first half of each cell that was halved here, and else 0. */
  private halves: Int32Array = new Int32Array(0);

  /** `prices` go by client. */
  constructor(
    model: Model,
    private readonly prices: Float64Array,
  ) {
    this.cells = clientCells(model);
    this.sumUp(0);
  }

  /** As `Cells.halve`. */
  halve(cell: number): number {
    if (this.halves[cell] > 0) return this.halves[cell];
    const half = this.cells.halve(cell);
    this.sumUp(half);
    this.sumUp(half + 1);
    this.halves[cell] = half;
    return half;
  }

  /** Has every bid of a cell give up `share` of all that it can gain from `nearest` away or more. */
  askCut(cell: number, share: number, nearest: number): void {
    const cut = share * (this.mostReach[cell] - nearest);
    if (cut > this.reachCut[cell]) this.reachCut[cell] = cut;
    if (share > this.flatCut[cell]) this.flatCut[cell] = share;
  }

  /** The prices after the deepest cut in any cell around each client. */
  cutPrices(): Float64Array {
    const { cells, reachCut, flatCut, halves } = this;
    const prices = this.prices.slice();
    for (const waiting = [0]; waiting.length > 0; ) {
      const cell = waiting.pop() ?? 0;
      for (const half of halves[cell] > 0 ? [halves[cell], halves[cell] + 1] : []) {
        reachCut[half] = Math.max(reachCut[half], reachCut[cell]);
        flatCut[half] = Math.max(flatCut[half], flatCut[cell]);
        waiting.push(half);
      }
      if (halves[cell] > 0) continue;
      for (let at = cells.start[cell]; at < cells.end[cell]; at++) {
        const client = cells.members[at];
        const weight = cells.weights[at];
        const cut = weight > 0 ? weight * reachCut[cell] : prices[client] * flatCut[cell];
        prices[client] = Math.max(0, prices[client] - cut);
      }
    }
    return prices;
  }

  private sumUp(cell: number): void {
    const { members, weights, start, end } = this.cells;
    if (cell >= this.price.length) this.grow(start.length);
    let price = 0;
    let flat = 0;
    let least = Infinity;
    let most = 0;
    for (let at = start[cell]; at < end[cell]; at++) {
      const own = this.prices[members[at]];
      if (weights[at] === 0) {
        flat += own;
        continue;
      }
      price += own;
      least = Math.min(least, own / weights[at]);
      most = Math.max(most, own / weights[at]);
    }
    this.price[cell] = price;
    this.flat[cell] = flat;
    this.leastReach[cell] = least;
    this.mostReach[cell] = most;
  }

  private grow(room: number): void {
    this.price = lengthened(this.price, new Float64Array(room));
    this.leastReach = lengthened(this.leastReach, new Float64Array(room));
    this.mostReach = lengthened(this.mostReach, new Float64Array(room));
    this.flat = lengthened(this.flat, new Float64Array(room));
    this.reachCut = lengthened(this.reachCut, new Float64Array(room));
    this.flatCut = lengthened(this.flatCut, new Float64Array(room));
    this.halves = lengthened(this.halves, new Int32Array(room));
  }
}
