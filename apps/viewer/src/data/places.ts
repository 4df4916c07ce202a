import {
  type Distances,
  hasSamePoints,
  type PointDistances,
  type Problem,
} from '@roundtable/metrics';
import { pack } from './pack.js';
import { onPrincipalAxes } from './principal-axes.js';
import type { PlacesData } from './types.js';

function isGeographic(distances: Distances): boolean {
  return distances.kind === 'points' && ['great-circle', 'GEO'].includes(distances.geometry);
}

/** What follows a distance. Positions that only serve the map say nothing of its unit. */
export function distanceSuffix({ distances }: Problem, unit?: string): string {
  if (unit) return ` ${unit}`;
  return isGeographic(distances) ? ' km' : '';
}

/** Where a problem's places are, if it says. The coordinates of a side that it omits are NaN. */
export function pointsOf(problem: Problem): PointDistances | undefined {
  const { distances, positions } = problem;
  if (distances.kind === 'points') return distances;
  const known = positions?.clients ?? positions?.sites;
  if (!positions || !known) return undefined;
  const points = { kind: 'points', geometry: positions.geometry, dimension: 2 } as const;
  if (hasSamePoints(distances)) return { ...points, clients: known };
  const side = (name: 'clients' | 'sites'): Float64Array =>
    positions[name] ?? new Float64Array(2 * problem[name].ids.length).fill(Number.NaN);
  return { ...points, clients: side('clients'), sites: side('sites') };
}

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return all;
}

function twoAxes(coordinates: Float64Array, dimension: number): [Float64Array, Float64Array] {
  if (dimension > 2) return onPrincipalAxes(coordinates, dimension);
  const axis = (index: number): Float64Array =>
    new Float64Array(coordinates.length / dimension).map((_, point) =>
      index < dimension ? coordinates[point * dimension + index] : 0,
    );
  return [axis(0), axis(1)];
}

/** TSPLIB writes 38°24′ as 38.24. */
function fromDegreesAndMinutes(angle: number): number {
  const degrees = Math.trunc(angle);
  return degrees + (5 * (angle - degrees)) / 3;
}

/** Turns the two axes into the page's `x` and `y`. */
interface Packing {
  readonly unit: number;
  packed(axes: readonly Float64Array[]): Pick<PlacesData, 'x' | 'y'>;
}

/** Single precision is ample for a picture once the coordinates are small and near zero. */
function planarPacking(places: readonly Float64Array[]): Packing {
  const origin = places.map((axis) => axis.find(Number.isFinite) ?? 0);
  const reach = (axis: Float64Array, index: number): number =>
    axis.reduce((most, value) => Math.max(most, Math.abs(value - origin[index]) || 0), 0);
  const unit = Math.max(...places.map(reach)) || 1;
  return {
    unit,
    packed(axes) {
      const [x, y] = axes.map((axis, index) =>
        pack(axis.map((value) => Math.fround((value - origin[index]) / unit))),
      );
      return { x, y };
    },
  };
}

function geographicPacking({ geometry }: PointDistances): Packing {
  return {
    unit: 1,
    packed(axes) {
      const [y, x] = axes.map((axis) =>
        pack(new Float32Array(geometry === 'GEO' ? axis.map(fromDegreesAndMinutes) : axis)),
      );
      return { x, y };
    },
  };
}

/** `extras` are two coordinates for each rank after the clients'. */
export function placesData(
  points: PointDistances,
  roads?: Problem['roads'],
  extras: Float64Array = new Float64Array(0),
): PlacesData {
  const geographic = isGeographic(points);
  const { sites, clients, dimension } = points;
  const ofExtras = twoAxes(extras, 2);
  const axes = twoAxes(sites ? joined([sites, clients]) : clients, dimension).map((axis, at) =>
    joined([axis, ofExtras[at]]),
  );
  const { unit, packed } = geographic ? geographicPacking(points) : planarPacking(axes);
  return {
    geographic,
    unit,
    ...packed(axes),
    roads: roads && {
      ...packed(twoAxes(roads.points, 2)),
      starts: pack(roads.starts),
    },
  };
}
