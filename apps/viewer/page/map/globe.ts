import { type GeoProjection, geoDistance, geoGraticule10 } from 'd3-geo';
import { feature } from 'topojson-client';
import { clamp } from '../numbers.js';
import type { Plane, Ruler } from './plane.js';
import { EARTH_RADIUS_KM, projectionFor } from './projection.js';
import { projectShapes, traceShapes } from './shapes.js';
import type { Frame, Points } from './view.js';

type Topology = Parameters<typeof feature>[0];

/** Pixels per kilometre. The outlines are kilometres off: at street level they would mislead. */
const OUTLINES_FADE_FROM = 5;
const OUTLINES_GONE_AT = 10;

function backdrop(projection: GeoProjection, atlas: Topology): (frame: Frame) => void {
  const graticule = [{ type: 'Sphere' } as const, geoGraticule10()].flatMap((lines) =>
    projectShapes(projection, lines),
  );
  const countries = projectShapes(projection, feature(atlas, atlas.objects.countries));
  return (frame) => {
    const { context, theme, scale } = frame;
    const opacity = clamp(
      (OUTLINES_GONE_AT - scale) / (OUTLINES_GONE_AT - OUTLINES_FADE_FROM),
      0,
      1,
    );
    if (opacity === 0) return;
    context.globalAlpha = opacity;
    context.fillStyle = theme.sea;
    context.fillRect(0, 0, frame.width, frame.height);

    context.fillStyle = theme.land;
    context.strokeStyle = theme.border;
    context.lineWidth = 0.5;
    traceShapes(frame, countries);
    context.fill('evenodd');
    context.stroke();

    context.globalAlpha = opacity * 0.35;
    traceShapes(frame, graticule);
    context.stroke();
    context.globalAlpha = 1;
  };
}

function rulerOn(projection: GeoProjection): Ruler {
  return {
    suffix: ' km',
    lengthAt(x, y, stretch) {
      const west = projection.invert?.([x - stretch / 2, y]);
      const east = projection.invert?.([x + stretch / 2, y]);
      return west && east ? geoDistance(west, east) * EARTH_RADIUS_KM : Number.NaN;
    },
  };
}

export function globePlane(
  longitudes: Float64Array,
  latitudes: Float64Array,
  atlas: Topology,
): Plane {
  const known = (axis: Float64Array): Float64Array => axis.filter(Number.isFinite);
  const { projection, hasSeam } = projectionFor(known(longitudes), known(latitudes));
  const [turn] = projection.rotate();
  const fromSeam = (point: number): number => (((longitudes[point] + turn) % 360) + 540) % 360;
  function locate(east: Float64Array, north: Float64Array): Points {
    const x = new Float64Array(east.length);
    const y = new Float64Array(east.length);
    for (let at = 0; at < x.length; at++) {
      [x[at], y[at]] = projection([east[at], north[at]]) ?? [0, 0];
    }
    return { x, y };
  }
  return {
    ...locate(longitudes, latitudes),
    locate,
    defaultSpan: 1_000,
    contextSpan: 5_000,
    paintBackdrop: backdrop(projection, atlas),
    separates: (a, b) => hasSeam && Math.abs(fromSeam(a) - fromSeam(b)) > 180,
    ruler: rulerOn(projection),
  };
}
