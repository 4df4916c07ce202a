import { asin, cos, sin } from './trigonometry.js';

/** How coordinates give distances. The upper-case names are TSPLIB's rounded distances. */
export type Geometry = 'euclidean' | 'great-circle' | 'EUC' | 'CEIL' | 'ATT' | 'GEO';

/**
 * Every geometry is a non-decreasing function of straight-line distance after an embedding, so one
 * index serves them all. A sphere embeds in three dimensions, where it has no seam and no pole.
 */
export interface Embedding {
  embed(coordinates: Float64Array, dimension: number): EmbeddedPoints;
  /** The distance between two points whose embedded distance has this square. */
  distance(squared: number): number;
  /** A square that no pair within `distance` exceeds. It may be loose. */
  squaredBound(distance: number): number;
  /** At most `distance`, and convex in the embedded distance, so it bounds a mean by its centre's. */
  convexFloor(squared: number): number;
  /** How fast `convexFloor` grows with the embedded distance. */
  convexSlope(squared: number): number;
}

export interface EmbeddedPoints {
  readonly coordinates: Float64Array;
  readonly dimension: number;
}

const EARTH_RADIUS_KM = 6371.0088;
const TSPLIB_EARTH_RADIUS_KM = 6378.388;
// biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB defines GEO with this value.
const TSPLIB_PI = 3.141592;
/** Keeps rounding from hiding a point on the rim. The exact distance has the last word. */
const SLACK = 1 + 1e-12;

const asGiven = (coordinates: Float64Array, dimension: number): EmbeddedPoints => ({
  coordinates,
  dimension,
});

function onUnitSphere(places: Float64Array, toRadians: (angle: number) => number): EmbeddedPoints {
  const coordinates = new Float64Array((places.length / 2) * 3);
  for (let point = 0; point < places.length / 2; point++) {
    const latitude = toRadians(places[2 * point]);
    const longitude = toRadians(places[2 * point + 1]);
    // cos(π/2) is not 0 in doubles, and a pole is one place whatever its longitude.
    const parallel = Math.abs(latitude) === Math.PI / 2 ? 0 : cos(latitude);
    const meridian = longitude === -Math.PI ? Math.PI : longitude;
    coordinates[3 * point] = parallel * cos(meridian);
    coordinates[3 * point + 1] = parallel * sin(meridian);
    coordinates[3 * point + 2] = sin(latitude);
  }
  return { coordinates, dimension: 3 };
}

/** TSPLIB writes 38°24′ as 38.24. */
function tsplibRadians(angle: number): number {
  const degrees = Math.trunc(angle);
  return (TSPLIB_PI * (degrees + (5 * (angle - degrees)) / 3)) / 180;
}

const arc = (squaredChord: number): number => 2 * asin(Math.min(1, Math.sqrt(squaredChord) / 2));

const arcSlope = (squaredChord: number): number => 1 / Math.sqrt(1 - squaredChord / 4);

const kilometres = (squaredChord: number): number => EARTH_RADIUS_KM * arc(squaredChord);

const squaredChord = (angle: number): number =>
  angle >= Math.PI ? Infinity : 4 * sin(angle / 2) ** 2 * SLACK;

export const embeddings: Readonly<Record<Geometry, Embedding>> = {
  euclidean: {
    embed: asGiven,
    distance: Math.sqrt,
    convexFloor: Math.sqrt,
    convexSlope: () => 1,
    squaredBound: (distance) => distance * distance * SLACK,
  },
  'great-circle': {
    embed: (places) => onUnitSphere(places, (degrees) => (degrees / 180) * Math.PI),
    distance: kilometres,
    convexFloor: kilometres,
    convexSlope: (squared) => EARTH_RADIUS_KM * arcSlope(squared),
    squaredBound: (distance) => squaredChord(distance / EARTH_RADIUS_KM),
  },
  EUC: {
    embed: asGiven,
    distance: (squared) => Math.floor(Math.sqrt(squared) + 0.5),
    convexFloor: (squared) => Math.sqrt(squared) - 0.5,
    convexSlope: () => 1,
    squaredBound: (distance) => (distance + 0.5) ** 2 * SLACK,
  },
  CEIL: {
    embed: asGiven,
    distance: (squared) => Math.ceil(Math.sqrt(squared)),
    convexFloor: Math.sqrt,
    convexSlope: () => 1,
    squaredBound: (distance) => distance * distance * SLACK,
  },
  ATT: {
    embed: asGiven,
    distance: (squared) => Math.ceil(Math.sqrt(squared / 10)),
    convexFloor: (squared) => Math.sqrt(squared / 10),
    convexSlope: () => Math.sqrt(1 / 10),
    squaredBound: (distance) => 10 * distance * distance * SLACK,
  },
  GEO: {
    embed: (places) => onUnitSphere(places, tsplibRadians),
    distance: (squared) => Math.floor(TSPLIB_EARTH_RADIUS_KM * arc(squared) + 1),
    convexFloor: (squared) => TSPLIB_EARTH_RADIUS_KM * arc(squared),
    convexSlope: (squared) => TSPLIB_EARTH_RADIUS_KM * arcSlope(squared),
    squaredBound: (distance) => squaredChord(distance / TSPLIB_EARTH_RADIUS_KM),
  },
};
