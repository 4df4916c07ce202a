import { describe, expect, test } from 'vitest';
import { checkMetric } from '../src/check-metric.js';
import {
  generateProblem,
  oneTwoProblem,
  type ProblemKind,
  type ProblemOptions,
  problemKinds,
} from '../src/generators/index.js';
import { graphFromEdges } from '../src/graph.js';
import { InputError } from '../src/input-error.js';
import type { Problem } from '../src/problem.js';
import { greedyOpenings, matrixOf } from './generated-problems.js';

function coordinatesOf({ distances }: Problem): number[] {
  if (distances.kind !== 'points') throw new Error(`Expected points, not ${distances.kind}.`);
  return [...distances.clients];
}

describe.each(problemKinds.filter((kind) => kind !== 'two-node'))('%s', (kind) => {
  test.each([1, 2, 60])('is a finite metric on %i points', (n) => {
    const problem = generateProblem(kind, { n, seed: 3 });
    expect(new Set(problem.sites.ids).size).toBe(n);
    expect([...problem.clients.demands]).toEqual(Array(n).fill(1));
    expect(matrixOf(problem).every(Number.isFinite)).toBe(true);
    expect(checkMetric(matrixOf(problem), n)).toEqual({ isMetric: true });
  });

  test('has distances that depend on the seed and not on the costs', () => {
    const { distances } = generateProblem(kind, { n: 40, seed: 'a' });
    const dearer = generateProblem(kind, { n: 40, seed: 'a', costs: 'log-uniform' });
    expect(dearer.distances).toEqual(distances);
    if (kind !== 'grid') {
      expect(generateProblem(kind, { n: 40, seed: 'b' }).distances).not.toEqual(distances);
    }
  });

  test('opens roughly one site in twenty', () => {
    const clientsPerSite = 300 / greedyOpenings(generateProblem(kind, { n: 300 }));
    expect(clientsPerSite).toBeGreaterThan(14);
    expect(clientsPerSite).toBeLessThan(28);
  });
});

describe.each(['uniform', 'clustered', 'grid'] as const)('%s points', (kind) => {
  test.each([
    [4096, 1],
    [4096, 2],
    [32_768, 2],
    [32_768, 3],
  ])('fill about one unit of volume each, %i in %i dimensions', (n, dimension) => {
    const sorted = coordinatesOf(generateProblem(kind, { n, dimension })).sort((a, b) => a - b);
    expect(sorted).toHaveLength(n * dimension);
    const side = 2 * (sorted[0.75 * sorted.length] - sorted[0.25 * sorted.length]);
    expect(Math.abs(side / n ** (1 / dimension) - 1)).toBeLessThan(0.3);
  });
});

test('clustered points lie closer to their neighbours than uniform ones', () => {
  const closePairs = (kind: ProblemKind) =>
    matrixOf(generateProblem(kind, { n: 500 })).filter((d) => d > 0 && d < 1).length;
  expect(closePairs('clustered')).toBeGreaterThan(2.5 * closePairs('uniform'));
});

test('a grid is filled row by row', () => {
  expect(coordinatesOf(generateProblem('grid', { n: 5 }))).toEqual([0, 0, 1, 0, 2, 0, 0, 1, 1, 1]);
});

test('half of the points on the sphere lie within 30° of the equator', () => {
  const places = coordinatesOf(generateProblem('sphere', { n: 4000 }));
  const tropical = places.filter((angle, at) => at % 2 === 0 && Math.abs(angle) < 30);
  expect(tropical.length / 4000).toBeCloseTo(0.5, 1);
});

test('a tree has n-1 edges', () => {
  const { distances } = generateProblem('tree', { n: 500 });
  expect(distances.kind === 'graph' && distances.graph.targets.length).toBe(2 * 499);
});

test('any graph gives a {1,2}-metric', () => {
  const problem = oneTwoProblem(graphFromEdges(3, [[0, 2, 7]]), { openingCost: 5 });
  expect([...matrixOf(problem)]).toEqual([0, 2, 1, 2, 0, 2, 1, 2, 0]);
  expect(problem.sites.costs).toEqual(Float64Array.of(5, 5, 5));
});

test("two-node is the paper's example, whatever n", () => {
  const problem = generateProblem('two-node', { n: 100 });
  expect([...matrixOf(problem)]).toEqual([0, 1, 1, 0]);
  expect(problem.sites.costs).toEqual(Float64Array.of(1, 99));
  expect(generateProblem('two-node', { n: 2, openingCost: 1e6 }).sites.costs?.[1]).toBe(1e6);
});

test('log-uniform costs fill six decades around the opening cost evenly', () => {
  const { sites } = generateProblem('grid', { n: 6000, costs: 'log-uniform', openingCost: 1000 });
  const decades = [...(sites.costs ?? [])].map((cost) => Math.floor(Math.log10(cost)));
  for (const decade of [0, 1, 2, 3, 4, 5]) {
    expect(decades.filter((other) => other === decade).length / 6000).toBeCloseTo(1 / 6, 1);
  }
});

test.each([
  ['torus', { n: 5 }, /no problem of kind "torus".*uniform/],
  ['uniform', { n: 2.5 }, /n must be a whole number/],
  ['uniform', { n: 5, dimension: 0 }, /dimension must be/],
  ['uniform', { n: 5, openingCost: -1 }, /opening cost must be/],
  ['uniform', { n: 5, costs: 'normal' }, /uniform, log-uniform/],
  ['sphere', { n: 5, dimension: 3 }, /have a dimension, not sphere/],
  ['two-node', { n: 2, costs: 'log-uniform' }, /costs of its own/],
  ['uniform', { n: 1e9 }, /points, and the limit is 2,000,000/],
  ['clustered', { n: 1e6, dimension: 1000 }, /coordinates/],
  ['tree', { n: 7001 }, /limit is 7,000/],
  ['one-two', { n: 1e6 }, /matrix cells/],
])('refuses %s with %j', (kind, options, reason) => {
  const generate = () => generateProblem(kind as ProblemKind, options as ProblemOptions);
  expect(generate).toThrow(InputError);
  expect(generate).toThrow(reason);
});
