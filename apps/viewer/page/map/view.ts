import { extent } from '../numbers.js';
import type { Theme } from '../theme.js';

/** Positions on a plane whose y grows downwards. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** The part of the plane on screen: a point appears at `x * scale + dx`, `y * scale + dy`. */
export interface View {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly dx: number;
  readonly dy: number;
}

/** Everything a painter needs. */
export interface Frame extends View {
  readonly context: CanvasRenderingContext2D;
  readonly theme: Theme;
}

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export function onScreen(view: View, points: Points, index: number): [number, number] {
  return [points.x[index] * view.scale + view.dx, points.y[index] * view.scale + view.dy];
}

export function subset(points: Points, chosen: ArrayLike<number>): Points {
  const pick = (axis: Float64Array): Float64Array =>
    new Float64Array(chosen.length).map((_, at) => axis[chosen[at]]);
  return { x: pick(points.x), y: pick(points.y) };
}

export function boxAround({ x, y }: Points): Box {
  const [left, right] = extent(x);
  const [top, bottom] = extent(y);
  return { left, right, top, bottom };
}

/** The view on the plane, with a rim for marks whose centre is just outside. */
export function visibleBox({ width, height, scale, dx, dy }: View): Box {
  const rim = 12;
  return {
    left: (-rim - dx) / scale,
    right: (width + rim - dx) / scale,
    top: (-rim - dy) / scale,
    bottom: (height + rim - dy) / scale,
  };
}

export function visibleIndexes(view: View, { x, y }: Points): Uint32Array {
  const { left, right, top, bottom } = visibleBox(view);
  const visible = new Uint32Array(x.length);
  let count = 0;
  for (let at = 0; at < x.length; at++) {
    if (x[at] >= left && x[at] <= right && y[at] >= top && y[at] <= bottom) visible[count++] = at;
  }
  return visible.subarray(0, count);
}

/** A spot on screen, and how many pixels from it a point still counts as meant. */
export interface Probe {
  readonly view: View;
  readonly x: number;
  readonly y: number;
  readonly reach: number;
}

/** A scan of a million points takes a few milliseconds, so there is no index to build. */
export function nearest(
  { view, x, y, reach }: Probe,
  points: Points,
): { readonly index: number; readonly pixels: number } | undefined {
  const planeX = (x - view.dx) / view.scale;
  const planeY = (y - view.dy) / view.scale;
  let least = (reach / view.scale) ** 2;
  let index = -1;
  for (let at = 0; at < points.x.length; at++) {
    const squared = (points.x[at] - planeX) ** 2 + (points.y[at] - planeY) ** 2;
    if (squared < least) {
      least = squared;
      index = at;
    }
  }
  return index < 0 ? undefined : { index, pixels: Math.sqrt(least) * view.scale };
}
