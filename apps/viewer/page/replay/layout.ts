import type { ReplayData } from '../../src/data/types.js';
import type { Plane } from '../map/plane.js';
import { unpack } from '../unpack.js';

const LARGEST_RING = 128;
const GRID_ASPECT = 1.5;

/** Positions for nodes without places: the network's, or in rank order on a ring or in rows. */
export function layOut(count: number, network: ReplayData['network']): Plane {
  const along = (position: (node: number) => number): Float64Array =>
    new Float64Array(count).map((_, node) => position(node));
  const spans = { defaultSpan: 1, contextSpan: 0 };
  if (network) {
    const [x, y] = [network.x, network.y].map((axis) => Float64Array.from(unpack(axis)));
    return { ...spans, x, y };
  }
  if (count <= LARGEST_RING) {
    const angle = (node: number): number => (2 * Math.PI * node) / count;
    const x = along((node) => Math.sin(angle(node)));
    return { ...spans, x, y: along((node) => -Math.cos(angle(node))) };
  }
  const columns = Math.ceil(Math.sqrt(count * GRID_ASPECT));
  const x = along((node) => node % columns);
  return { ...spans, x, y: along((node) => Math.floor(node / columns)) };
}
