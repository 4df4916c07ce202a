import { type GeoProjection, geoStream } from 'd3-geo';
import { type Box, boxAround, type Frame, type Points, visibleBox } from './view.js';

/** A projected line or ring. */
export interface Shape extends Points {
  readonly box: Box;
}

/** Projects once, so that a frame only has to scale and shift. */
export function projectShapes(
  projection: GeoProjection,
  object: Parameters<typeof geoStream>[0],
): Shape[] {
  const shapes: Shape[] = [];
  let xs: number[] = [];
  let ys: number[] = [];
  let closed = false;
  const sink = projection.stream({
    point(x, y) {
      xs.push(x);
      ys.push(y);
    },
    lineStart() {
      xs = [];
      ys = [];
    },
    lineEnd() {
      if (closed) this.point(xs[0], ys[0]);
      const points = { x: Float64Array.from(xs), y: Float64Array.from(ys) };
      shapes.push({ ...points, box: boxAround(points) });
    },
    polygonStart() {
      closed = true;
    },
    polygonEnd() {
      closed = false;
    },
  });
  geoStream(object, sink);
  return shapes;
}

/** Makes the shapes the current path, without what is off screen or finer than a pixel. */
export function traceShapes(frame: Frame, shapes: readonly Shape[]): void {
  const { context, scale, dx, dy } = frame;
  const { left, right, top, bottom } = visibleBox(frame);
  const detail = 1.5 / scale;
  context.beginPath();
  for (const { x, y, box } of shapes) {
    if (box.right < left || box.left > right || box.bottom < top || box.top > bottom) continue;
    context.moveTo(x[0] * scale + dx, y[0] * scale + dy);
    let drawn = 0;
    for (let at = 1; at < x.length; at++) {
      const step = Math.abs(x[at] - x[drawn]) + Math.abs(y[at] - y[drawn]);
      if (step < detail && at < x.length - 1) continue;
      context.lineTo(x[at] * scale + dx, y[at] * scale + dy);
      drawn = at;
    }
  }
}
