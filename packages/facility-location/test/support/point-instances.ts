import { type Geometry, type Place, problemFromPoints } from '@roundtable/metrics';
import fc from 'fast-check';
import { type Instance, times, whole } from './arbitraries.js';

type Spot = number[];
const straight = (a: Spot, b: Spot) =>
  Math.sqrt(a.reduce((sum, value, axis) => sum + (value - b[axis]) ** 2, 0));

/** Vincenty's form, which neither the solver nor the verifier uses. */
function angle([north, east]: Spot, [otherNorth, otherEast]: Spot): number {
  const { sin, cos } = Math;
  const apart = east - otherEast;
  return Math.atan2(
    Math.hypot(
      cos(otherNorth) * sin(apart),
      cos(north) * sin(otherNorth) - sin(north) * cos(otherNorth) * cos(apart),
    ),
    sin(north) * sin(otherNorth) + cos(north) * cos(otherNorth) * cos(apart),
  );
}

const radians = (spot: Spot) => spot.map((degrees) => (degrees * Math.PI) / 180);
// biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB defines GEO with this value.
const geoRadians = (spot: Spot) => spot.map((degrees) => (degrees * 3.141592) / 180);

export const measures: Record<Geometry, (a: Spot, b: Spot) => number> = {
  euclidean: straight,
  'great-circle': (a, b) => 6371.0088 * angle(radians(a), radians(b)),
  EUC: (a, b) => Math.round(straight(a, b)),
  CEIL: (a, b) => Math.ceil(straight(a, b)),
  ATT: (a, b) => Math.ceil(Math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
  GEO: (a, b) => Math.floor(6378.388 * angle(geoRadians(a), geoRadians(b)) + 1),
};

const onGlobe = fc.tuple(whole(-90, 90), whole(-180, 180));
const spots = (geometry: Geometry): fc.Arbitrary<fc.Arbitrary<Spot>> => {
  if (geometry === 'great-circle' || geometry === 'GEO') return fc.constant(onGlobe);
  const dimensions = geometry === 'euclidean' ? whole(1, 3) : fc.constant(2);
  const decimals = geometry === 'euclidean' ? [whole(0, 30).map((at) => at / 10)] : [];
  const axes = fc.constantFrom(whole(0, 3), whole(-100, 100), ...decimals);
  return fc.tuple(dimensions, axes).map(([dimension, axis]) => times(dimension, axis));
};

export function points(clients: Place[], sites?: Place[]): fc.Arbitrary<Instance> {
  const geometries = ['euclidean', 'euclidean', ...Object.keys(measures)] as Geometry[];
  return fc.constantFrom(...geometries).chain((geometry) =>
    spots(geometry)
      .chain((spot) => fc.tuple(times(clients.length, spot), times(sites?.length ?? 0, spot)))
      .map(([from, to]) => {
        const located = (list: Place[], at: Spot[]) =>
          list.map((place, index) => ({ ...place, coordinates: at[index] }));
        const flat = problemFromPoints(located(clients, from), sites && located(sites, to));
        const problem = { ...flat, distances: { ...flat.distances, geometry } };
        const table = from.map((a, client) =>
          (sites ? to : from).map((b, site) =>
            !sites && client === site ? 0 : measures[geometry](a, b),
          ),
        );
        return { kind: 'points', problem, table };
      }),
  );
}
