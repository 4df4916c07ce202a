import { clamp } from '../numbers.js';
import type { Points, View } from './view.js';

const CELL_PIXELS = 40;
const MOST_LONERS_IN_A_CELL = 4;

interface Census {
  readonly counts: Uint32Array;
  cellOf(point: number): number;
}

/** Counts the points in each cell of a grid over the screen. */
function census(view: View, { x, y }: Points, shown: Uint32Array): Census {
  // A cell on every side takes the points that lie just outside the view.
  const step = (pixel: number): number => Math.floor(pixel / CELL_PIXELS) + 1;
  const columns = step(view.width) + 2;
  const cellOf = (point: number): number =>
    step(y[point] * view.scale + view.dy) * columns + step(x[point] * view.scale + view.dx);
  const counts = new Uint32Array(columns * (step(view.height) + 2));
  for (const point of shown) counts[cellOf(point)]++;
  return { counts, cellOf };
}

/** The usual distance between points on screen. Empty parts of the view do not count as room. */
export function spacingOf(view: View, points: Points, shown: Uint32Array): number {
  const occupied = census(view, points, shown).counts.filter((count) => count > 0).length;
  return CELL_PIXELS * Math.sqrt(occupied / Math.max(1, shown.length));
}

/** The points with few others near them. */
export function lonersAmong(view: View, points: Points, shown: Uint32Array): Uint32Array {
  const { counts, cellOf } = census(view, points, shown);
  return shown.filter((point) => counts[cellOf(point)] <= MOST_LONERS_IN_A_CELL);
}

/** A radius that leaves room between dots this far apart. */
export function radiusFor(spacing: number, largest: number): number {
  return clamp(0.23 * spacing, 0.8, largest);
}
