import type { Embedded } from '../model/cells.js';

const COUNT = 4096;

/**
 * Straight lines under a geometry's distance, as a function of the way between embedded points. Each
 * holds for every way, and the one at `way × perWay` is all but exact there.
 */
export class Tangents {
  readonly heights = new Float64Array(COUNT + 1);
  readonly slopes = new Float64Array(COUNT + 1);
  readonly perWay: number;
  /** How far a rounded distance lies above them, on average. */
  readonly rounding: number;

  /** No way is longer than `longest`. */
  constructor({ distance, convexFloor, convexSlope }: Embedded['embedding'], longest: number) {
    const { heights, slopes } = this;
    this.perWay = COUNT / longest < Infinity ? (COUNT - 1) / longest : 0;
    let rounding = 0;
    for (let at = 0; at <= COUNT; at++) {
      const way = (longest * at) / (COUNT - 1);
      const slope = convexSlope(way * way);
      // At the antipode the tangent is upright, and the last one has to do.
      const isUsable = at === 0 || slope < 1000 * slopes[0];
      slopes[at] = isUsable ? slope : slopes[at - 1];
      heights[at] = isUsable ? convexFloor(way * way) - slope * way : heights[at - 1];
      rounding += distance(way * way) - convexFloor(way * way);
    }
    this.rounding = rounding / (COUNT + 1);
  }
}
