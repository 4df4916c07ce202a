import type { Distances, PointDistances } from '@roundtable/metrics';
import { pack } from './pack.js';
import { onPrincipalAxes } from './principal-axes.js';
import type { PlacesData } from './types.js';

export function isGeographic(distances: Distances): boolean {
  return distances.kind === 'points' && ['great-circle', 'GEO'].includes(distances.geometry);
}

function inRankOrder({ sites, clients }: PointDistances): Float64Array {
  if (!sites) return clients;
  const coordinates = new Float64Array(sites.length + clients.length);
  coordinates.set(sites);
  coordinates.set(clients, sites.length);
  return coordinates;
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

/** Single precision is ample for a picture once the coordinates are small and near zero. */
function planarPlaces(axes: readonly Float64Array[]): PlacesData {
  const [x, y] = axes.map((axis) => axis.map((value) => value - axis[0]));
  const reach = (axis: Float64Array): number =>
    axis.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const unit = Math.max(reach(x), reach(y)) || 1;
  const scaled = (axis: Float64Array): Float64Array =>
    axis.map((value) => Math.fround(value / unit));
  return { geographic: false, x: pack(scaled(x)), y: pack(scaled(y)), unit };
}

export function placesData(distances: PointDistances): PlacesData {
  const axes = twoAxes(inRankOrder(distances), distances.dimension);
  if (!isGeographic(distances)) return planarPlaces(axes);
  const [y, x] = axes.map((axis) =>
    pack(new Float32Array(distances.geometry === 'GEO' ? axis.map(fromDegreesAndMinutes) : axis)),
  );
  return { geographic: true, x, y, unit: 1 };
}
