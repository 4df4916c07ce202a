import type { Geometry } from '@roundtable/metrics';

type Place = ArrayLike<number>;

interface Line {
  readonly base: number;
  readonly slope: number;
}

export interface Formula {
  distance(a: Place, b: Place): number;
  /** Where a place lies in a flat space that serves only to skip pairs that are far apart. */
  position(place: Place): number[];
  /** No two places within `distance` have positions further apart than this. */
  span(distance: number): number;
  /** A line under the distance for every span between positions, which all but touches at this one. */
  tangent(span: number): Line;
  doubt(distance: number): number;
  readonly isWhole: boolean;
}

const EARTH_KM = 6371.0088;
const TSPLIB_EARTH_KM = 6378.388;
// biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB defines GEO with this value.
const TSPLIB_PI = 3.141592;

function squares(a: Place, b: Place): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

function haversine(a: Place, b: Place): number {
  const north = Math.sin(radians(a[0] - b[0]) / 2);
  const east = Math.sin(radians(a[1] - b[1]) / 2);
  const share = north * north + Math.cos(radians(a[0])) * Math.cos(radians(b[0])) * east * east;
  return 2 * EARTH_KM * Math.asin(Math.sqrt(Math.min(1, share)));
}

/** TSPLIB's angles are degrees, with the minutes after the point. */
function geoRadians(angle: number): number {
  const minutes = angle - Math.trunc(angle);
  return (TSPLIB_PI * (Math.trunc(angle) + (5 * minutes) / 3)) / 180;
}

function geo(a: Place, b: Place): number {
  const q1 = Math.cos(geoRadians(a[1]) - geoRadians(b[1]));
  const q2 = Math.cos(geoRadians(a[0]) - geoRadians(b[0]));
  const q3 = Math.cos(geoRadians(a[0]) + geoRadians(b[0]));
  const cosine = Math.max(-1, Math.min(1, 0.5 * ((1 + q1) * q2 - (1 - q1) * q3)));
  return Math.trunc(TSPLIB_EARTH_KM * Math.acos(cosine) + 1);
}

const inSpace = (radius: number, latitude: number, longitude: number): number[] => [
  radius * Math.cos(latitude) * Math.cos(longitude),
  radius * Math.cos(latitude) * Math.sin(longitude),
  radius * Math.sin(latitude),
];

/** Towards the antipode the arc grows ever steeper, so the last tangent is at this share of the diameter. */
const LAST_TANGENT = 0.999;

/** The arc is convex in its chord. `slack` is more than rounding can take from a distance. */
function tangentToArc(chord: number, radius: number, slack: number): Line {
  const sine = Math.min(LAST_TANGENT, chord / (2 * radius));
  const slope = 1 / Math.sqrt(1 - sine * sine);
  return { base: 2 * radius * (Math.asin(sine) - slope * sine) - slack, slope };
}

const rounded = {
  position: (place: Place): number[] => Array.from(place),
  span: (distance: number): number => distance + 1,
  tangent: (): Line => ({ base: -0.5, slope: 1 }),
  doubt: (): number => 0,
  isWhole: true,
};

export const formulas: Readonly<Record<Geometry, Formula>> = {
  euclidean: {
    distance: (a, b) => Math.sqrt(squares(a, b)),
    position: rounded.position,
    span: (distance) => distance,
    tangent: () => ({ base: 0, slope: 1 }),
    doubt: (distance) => 1e-14 * distance,
    isWhole: false,
  },
  'great-circle': {
    distance: haversine,
    position: (place) => inSpace(EARTH_KM, radians(place[0]), radians(place[1])),
    // A chord is no longer than its arc.
    span: (distance) => distance + 1e-9,
    tangent: (chord) => tangentToArc(chord, EARTH_KM, 1e-9),
    // Near the antipode the arcsine loses half of its digits.
    doubt: (distance) => (distance > 20_000 ? 1e-3 : 1e-10 + 1e-12 * distance),
    isWhole: false,
  },
  EUC: { ...rounded, distance: (a, b) => Math.round(Math.sqrt(squares(a, b))) },
  CEIL: { ...rounded, distance: (a, b) => Math.ceil(Math.sqrt(squares(a, b))) },
  ATT: {
    ...rounded,
    distance(a, b) {
      const exact = Math.sqrt(squares(a, b) / 10);
      return Math.round(exact) < exact ? Math.round(exact) + 1 : Math.round(exact);
    },
    span: (distance) => Math.sqrt(10) * distance,
    tangent: () => ({ base: 0, slope: 1 / Math.sqrt(10) }),
  },
  GEO: {
    ...rounded,
    distance: geo,
    tangent: (chord) => tangentToArc(chord, TSPLIB_EARTH_KM, 1e-3),
    position: (place) => inSpace(TSPLIB_EARTH_KM, geoRadians(place[0]), geoRadians(place[1])),
  },
};
