import type { PlacesData } from '../../src/data/types.js';
import { readJson } from '../dom.js';
import { unpack } from '../unpack.js';
import { globePlane } from './globe.js';
import type { Plane } from './plane.js';

export function planeOf(places: PlacesData): Plane {
  const x = Float64Array.from(unpack(places.x));
  const y = Float64Array.from(unpack(places.y));
  if (places.geographic) return globePlane(x, y, readJson('outlines'));
  return {
    x,
    y: y.map((value) => -value),
    defaultSpan: 1,
    contextSpan: 0,
    ruler: { suffix: '', lengthAt: (_x, _y, stretch) => stretch * places.unit },
  };
}
