import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Geometry, type Metric, marksOn, spaceOf } from '../src/index.js';
import { distancesOf, expectAnswers, queries, range } from './support/naive-row.js';

type Point = number[];

function metricOf(geometry: Geometry, points: Point[]): Metric {
  const clients = Float64Array.from(points.flat());
  const distances = { kind: 'points', geometry, dimension: points[0].length, clients } as const;
  return spaceOf(distances, points.length, points.length).toSites;
}

const between = (geometry: Geometry, a: Point, b: Point): number =>
  distancesOf(metricOf(geometry, [a, b]).row(0), 2)[1];

const squared = (a: Point, b: Point): number =>
  a.reduce((sum, value, axis) => sum + (value - b[axis]) ** 2, 0);
const nint = (value: number): number => Math.trunc(value + 0.5);

/** Vincenty's formula for a sphere, which is accurate at every distance. */
function greatCircle(a: Point, b: Point): number {
  const { sin, cos, hypot, atan2, PI } = Math;
  const [p, q, turn] = [a[0], b[0], b[1] - a[1]].map((degrees) => (degrees * PI) / 180);
  const across = hypot(cos(q) * sin(turn), cos(p) * sin(q) - sin(p) * cos(q) * cos(turn));
  return 6371.0088 * atan2(across, sin(p) * sin(q) + cos(p) * cos(q) * cos(turn));
}

function tsplibGeo(a: Point, b: Point): number {
  const radians = (x: number): number =>
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB's own value.
    (3.141592 * (Math.trunc(x) + (5 * (x - Math.trunc(x))) / 3)) / 180;
  const [[latA, lonA], [latB, lonB]] = [a.map(radians), b.map(radians)];
  const [q1, q2, q3] = [lonA - lonB, latA - latB, latA + latB].map(Math.cos);
  const cosine = Math.max(-1, Math.min(1, 0.5 * ((1 + q1) * q2 - (1 - q1) * q3)));
  return Math.trunc(6378.388 * Math.acos(cosine) + 1);
}

function tsplibAtt(a: Point, b: Point): number {
  const r = Math.sqrt(squared(a, b) / 10);
  return nint(r) < r ? nint(r) + 1 : nint(r);
}

const hundredths = (limit: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: -100 * limit, max: 100 * limit })).map((value) => value / 100);
const inSpace = (dimension: number): fc.Arbitrary<Point> =>
  fc.array(fc.oneof(fc.nat(3), hundredths(40)), { minLength: dimension, maxLength: dimension });
const onEarth: fc.Arbitrary<Point> = fc.tuple(
  fc.oneof(hundredths(90), fc.constantFrom(90, -90, 89.5, 0)),
  fc.oneof(hundredths(180), fc.constantFrom(180, -180, 179.5, -179.5, 0)),
);

const straight = (a: Point, b: Point): number => Math.sqrt(squared(a, b));
const settings: [string, Geometry, fc.Arbitrary<Point>, typeof straight][] = [
  ['a line', 'euclidean', inSpace(1), straight],
  ['the plane', 'euclidean', inSpace(2), straight],
  ['three dimensions', 'euclidean', inSpace(3), straight],
  ['twenty dimensions', 'euclidean', inSpace(20), straight],
  ['the globe', 'great-circle', onEarth, greatCircle],
  ['EUC_2D', 'EUC', inSpace(2), (a, b) => nint(straight(a, b))],
  ['EUC_3D', 'EUC', inSpace(3), (a, b) => nint(straight(a, b))],
  ['CEIL_2D', 'CEIL', inSpace(2), (a, b) => Math.ceil(straight(a, b))],
  ['ATT', 'ATT', inSpace(2), tsplibAtt],
  ['GEO', 'GEO', onEarth, tsplibGeo],
];

describe.each(settings)('%s', (_, geometry, point, formula) => {
  // Enough points for a tree several levels deep, and sometimes whole leaves of duplicates.
  const clouds = fc.oneof(
    fc.array(point, { minLength: 1, maxLength: 150, size: 'max' }),
    fc.array(point, { minLength: 1, maxLength: 3 }).map((few) => range(30).flatMap(() => few)),
  );

  test('distances follow the formula, and are the same from both ends to the last bit', () => {
    const property = fc.property(clouds, (points) => {
      const metric = metricOf(geometry, points);
      const rows = points.map((_, rank) => distancesOf(metric.row(rank), points.length));
      // Near an antipode a chord resolves an arc to within a metre.
      const tolerance = geometry === 'great-circle' ? 1e-3 : 0;
      const isRight = (distance: number, i: number, j: number): boolean =>
        distance === rows[j][i] &&
        Math.abs(distance - (i === j ? 0 : formula(points[i], points[j]))) <= tolerance;
      return rows.every((row, i) => row.every((distance, j) => isRight(distance, i, j)));
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test('every query agrees with a scan', () => {
    const batches = fc.array(queries, { minLength: 8, maxLength: 8 });
    const property = fc.property(clouds, batches, (points, batch) => {
      const metric = metricOf(geometry, points);
      for (const query of batch) {
        const from = query.from % points.length;
        expectAnswers(metric, from, distancesOf(metric.row(from), points.length), query);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});

test('the date line is no seam and a pole is one place', () => {
  expect(between('great-circle', [10, 180], [10, -180])).toBe(0);
  expect(between('great-circle', [90, 12], [90, -77])).toBe(0);
  expect(between('great-circle', [0, 179.5], [0, -179.5])).toBeCloseTo(111.195, 3);
  expect(between('great-circle', [90, 0], [-90, 0])).toBeCloseTo(20015.114, 3);
  const equator = range(360).map((at) => [0, at - 179.5]);
  const row = metricOf('great-circle', equator).row(0);
  expect(row.nearest(marksOn(360, [2, 359]))?.rank).toBe(359);
});

test('separate sites take the first ranks, and the order visits every rank', () => {
  const [clients, sites] = [Float64Array.of(0, 10, 20), Float64Array.of(4, 19)];
  const distances = {
    kind: 'points',
    geometry: 'euclidean',
    dimension: 1,
    clients,
    sites,
  } as const;
  const { n, firstClient, toSites } = spaceOf(distances, 3, 2);
  expect([n, firstClient]).toEqual([5, 2]);
  expect(distancesOf(toSites.row(3), n)).toEqual([6, 9, 10, 0, 10]);
  expect([...(toSites.order ?? [])].sort()).toEqual(range(5));
});
