// Where places join the network.
import Flatbush from 'flatbush';
import type { Position } from '../tables/layers/shapes.js';
import type { Streets } from './streets.js';

export interface Snap {
  readonly segment: number;
  /** From 0 at the segment's start to 1 at its end. */
  readonly along: number;
  /** From the place to the road. */
  readonly km: number;
}

/** For each place, the nearest point of these segments. */
export function snapAll(
  streets: Streets,
  segments: Int32Array,
  places: readonly Position[],
): Snap[] {
  const { xs, ys, from, to, passages } = streets;
  const local = segments.filter((segment) => !passages[segment].isThroughOnly);
  const usable = local.length > 0 ? local : segments;
  const index = new Flatbush(usable.length);
  for (const segment of usable) {
    const [a, b] = [from[segment], to[segment]];
    index.add(
      Math.min(xs[a], xs[b]),
      Math.min(ys[a], ys[b]),
      Math.max(xs[a], xs[b]),
      Math.max(ys[a], ys[b]),
    );
  }
  index.finish();

  return places.map(([x, y]) => {
    const squeeze = streets.squeezeAt(y);
    const nearestOn = (item: number): Snap & { apart: number } => {
      const segment = usable[item];
      const [a, b] = [from[segment], to[segment]];
      const [dx, dy] = [xs[b] - xs[a], ys[b] - ys[a]];
      const share =
        ((x - xs[a]) * dx * squeeze ** 2 + (y - ys[a]) * dy) / ((dx * squeeze) ** 2 + dy ** 2);
      const along = Math.min(1, Math.max(0, share || 0));
      const [atX, atY] = [xs[a] + along * dx, ys[a] + along * dy];
      return {
        segment,
        along,
        km: streets.km(x, y, atX, atY),
        apart: Math.hypot((atX - x) * squeeze, atY - y),
      };
    };
    // The nearest box need not hold the nearest segment, but it says how far to look.
    const first = nearestOn(index.neighbors(x, y, 1)[0]);
    const [wide, high] = [first.apart / squeeze, first.apart];
    return index
      .search(x - wide, y - high, x + wide, y + high)
      .map(nearestOn)
      .reduce((best, other) => (other.apart < best.apart ? other : best), first);
  });
}
