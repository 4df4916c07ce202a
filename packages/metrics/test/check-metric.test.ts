import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkMetric } from '../src/check-metric.js';
import { InputError } from '../src/input-error.js';

const check = (rows: number[][], tolerance?: number) =>
  checkMetric(Float64Array.from(rows.flat()), rows.length, { tolerance });

const triangle = (ab: number, bc: number, ac: number) => [
  [0, ab, ac],
  [ab, 0, bc],
  [ac, bc, 0],
];

test('accepts tight triangles, repeated points, separate groups and tiny matrices', () => {
  const metrics = [
    triangle(1, 2, 3),
    triangle(0, 2, 2),
    triangle(1, Infinity, Infinity),
    [[0]],
    [],
  ];
  for (const rows of metrics) expect(check(rows)).toEqual({ isMetric: true });
});

test('names the triple that breaks the triangle inequality', () => {
  expect(check(triangle(1, 2, 4))).toEqual({
    isMetric: false,
    violation: {
      rule: 'triangle',
      points: [0, 1, 2],
      message: 'D(0,2) = 4 exceeds D(0,1) + D(1,2) = 1 + 2.',
    },
  });
  expect(check(triangle(1, Infinity, 2)).violation?.points).toEqual([1, 0, 2]);
});

test.each([
  ['non-negative', [0, 1, -1, 0], [1, 0]],
  ['non-negative', [0, NaN, 1, 0], [0, 1]],
  ['zero-diagonal', [0, 1, 1, 3], [1, 1]],
  ['symmetry', [0, 1, 2, 0], [0, 1]],
  ['symmetry', [0, Infinity, 2, 0], [0, 1]],
])('names the pair that breaks %s in %j', (rule, values, points) => {
  expect(checkMetric(Float64Array.from(values), 2).violation).toMatchObject({ rule, points });
});

test('forgives rounding, by a tolerance that scales with the distances', () => {
  expect(check(triangle(0.1, 0.7, 0.8)).isMetric).toBe(true);
  expect(check(triangle(0.1, 0.7, 0.8), 0).isMetric).toBe(false);
  expect(check(triangle(1e-12, 1e-12, 3e-12)).isMetric).toBe(false);
  expect(check(triangle(100, 100, 201), 0.01).isMetric).toBe(true);
});

test('agrees with trying every triple', () => {
  const points = [0, 1, 2, 3, 4];
  const cells = fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 25, maxLength: 25 });
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(cells, (drawn) => {
      const d = points.map((i) =>
        points.map((j) => (i === j ? 0 : drawn[5 * Math.min(i, j) + Math.max(i, j)])),
      );
      const holds = ([i, j, k]: readonly number[]) => d[i][k] <= d[i][j] + d[j][k];
      const triples = points.flatMap((i) => points.flatMap((j) => points.map((k) => [i, j, k])));
      const { isMetric, violation } = check(d);
      verdicts.add(isMetric);
      expect(isMetric).toBe(triples.every(holds));
      if (violation) expect(holds(violation.points)).toBe(false);
    }),
    { seed: 1 },
  );
  expect(verdicts.size).toBe(2);
});

test('refuses a matrix that is not square, and a negative tolerance', () => {
  expect(() => checkMetric(new Float64Array(6), 2)).toThrow(InputError);
  expect(() => check([[0]], -1)).toThrow(/tolerance/);
});
