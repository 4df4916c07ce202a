import type { EmbeddedPoints } from '../geometry.js';

/** Fewer points than this gain nothing from sharing a query. */
const LEAST_POINTS = 6;

/** A range of the k-d order, and a ball that holds its embedded points. */
export class Patch {
  readonly centre: Float64Array;
  readonly spread: number;
  private readonly halves: (Patch | undefined)[] = [undefined, undefined];

  /** The patch of all points. */
  static of(points: EmbeddedPoints, order: Int32Array): Patch {
    const positions = new Int32Array(order.length);
    for (let at = 0; at < order.length; at++) positions[order[at]] = at;
    return new Patch({ points, order, positions }, 0, order.length);
  }

  private constructor(
    private readonly index: { points: EmbeddedPoints; order: Int32Array; positions: Int32Array },
    private readonly start: number,
    private readonly end: number,
  ) {
    const { coordinates, dimension } = index.points;
    const ranks = index.order.subarray(start, end);
    this.centre = new Float64Array(dimension).map((_, axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (const rank of ranks) {
        low = Math.min(low, coordinates[rank * dimension + axis]);
        high = Math.max(high, coordinates[rank * dimension + axis]);
      }
      return (low + high) / 2;
    });
    let farthest = 0;
    for (const rank of ranks) {
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        squared += (coordinates[rank * dimension + axis] - this.centre[axis]) ** 2;
      }
      farthest = Math.max(farthest, squared);
    }
    this.spread = Math.sqrt(farthest);
  }

  /** The half that holds a point, unless that is too small to be of use. */
  halfWith(rank: number): Patch | undefined {
    const { index, start, end, halves } = this;
    if (end - start < 2 * LEAST_POINTS) return undefined;
    const middle = (start + end) >> 1;
    const side = index.positions[rank] < middle ? 0 : 1;
    halves[side] ??= side === 0 ? new Patch(index, start, middle) : new Patch(index, middle, end);
    return halves[side];
  }
}
