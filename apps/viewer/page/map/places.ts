import type { Packed, PlacesData } from '../../src/data/types.js';
import { readJson } from '../dom.js';
import { unpack } from '../unpack.js';
import { globePlane } from './globe.js';
import type { Plane } from './plane.js';
import { traceShapes } from './shapes.js';
import { boxAround, type Points } from './view.js';

const axisOf = (packed: Packed): Float64Array => Float64Array.from(unpack(packed));

function flatPlane(x: Float64Array, y: Float64Array, unit: number): Plane {
  const locate = (across: Float64Array, up: Float64Array): Points => ({
    x: across,
    y: up.map((value) => -value),
  });
  return {
    ...locate(x, y),
    locate,
    defaultSpan: 1,
    contextSpan: 0,
    ruler: { suffix: '', lengthAt: (_x, _y, stretch) => stretch * unit },
  };
}

function withRoads(plane: Plane, roads: PlacesData['roads']): Plane {
  if (!roads || !plane.locate) return plane;
  const { x, y } = plane.locate(axisOf(roads.x), axisOf(roads.y));
  const starts = unpack(roads.starts);
  const lines = Array.from({ length: starts.length - 1 }, (_, line) => {
    const [from, to] = [starts[line], starts[line + 1]];
    const points = { x: x.subarray(from, to), y: y.subarray(from, to) };
    return { ...points, box: boxAround(points) };
  });
  return {
    ...plane,
    paintBackdrop(frame) {
      plane.paintBackdrop?.(frame);
      frame.context.strokeStyle = frame.theme.border;
      frame.context.lineWidth = 0.7;
      traceShapes(frame, lines);
      frame.context.stroke();
    },
  };
}

export function planeOf({ geographic, x, y, unit, roads }: PlacesData): Plane {
  const plane = geographic
    ? globePlane(axisOf(x), axisOf(y), readJson('outlines'))
    : flatPlane(axisOf(x), axisOf(y), unit);
  return withRoads(plane, roads);
}
