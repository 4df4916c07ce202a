import type { Plane } from '../map/plane.js';

const LARGEST_RING = 128;
const GRID_ASPECT = 1.5;

/** Positions for nodes that have none, in rank order: clockwise on a ring, or else in rows. */
export function layOut(count: number): Plane {
  const along = (position: (node: number) => number): Float64Array =>
    new Float64Array(count).map((_, node) => position(node));
  const spans = { defaultSpan: 1, contextSpan: 0 };
  if (count <= LARGEST_RING) {
    const angle = (node: number): number => (2 * Math.PI * node) / count;
    const x = along((node) => Math.sin(angle(node)));
    return { ...spans, x, y: along((node) => -Math.cos(angle(node))) };
  }
  const columns = Math.ceil(Math.sqrt(count * GRID_ASPECT));
  const x = along((node) => node % columns);
  return { ...spans, x, y: along((node) => Math.floor(node / columns)) };
}
