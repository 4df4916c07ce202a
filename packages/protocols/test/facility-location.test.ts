import { run } from '@roundtable/core';
import { generateProblem } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type RulingSetName, rulingSets } from '../src/index.js';
import {
  classGraph,
  distanceTo,
  instanceOf,
  locate,
  openOf,
  planeCase,
  radiusOf,
  usableSites,
} from './support/brute-force.js';
import { type Case, irregularCases, line, metricCases } from './support/cases.js';
import { range } from './support/graphs.js';
import { drawsOf } from './support/observe.js';
import { names, sequential } from './support/sequential-ruling-sets.js';

/** Follows Algorithm 1 sequentially. It goes on from the protocol's radii, to share their rounding. */
async function expectAlgorithm1(problem: Case, name: RulingSetName, seed: number): Promise<void> {
  const { instance, firstClient, reach, between } = problem;
  const outputs = await locate(instance, name, seed);
  const sites = usableSites(problem);
  const radii = outputs.map(({ radius }) => radius);
  for (const [rank, radius] of radii.entries()) {
    if (sites.includes(rank)) expect(radius).toBeCloseTo(radiusOf(problem, rank), 8);
    else expect(radius).toBeNaN();
  }

  const { classes, graph } = classGraph(radii, between);
  const isBlocked = (i: number): boolean =>
    sites.some((k) => classes[k] < classes[i] && between(i, k) <= 2 * radii[i]);
  const ruling = sequential[name](graph, await drawsOf(graph.n, seed));
  const opened = ruling.filter((i) => classes[i] >= 0 && !isBlocked(i));

  const inReach = (row: number[]): number[] => sites.filter((i) => row[i] < Infinity);
  const alphaOf = (row: number[]): number =>
    Math.min(...inReach(row).map((i) => Math.max(radii[i], row[i])));
  const requested = reach
    .filter((row) => distanceTo(row, opened) === Infinity)
    .map((row) => inReach(row).find((i) => Math.max(radii[i], row[i]) === alphaOf(row)));
  const open = sites.filter((i) => opened.includes(i) || requested.includes(i));
  expect(openOf(outputs)).toEqual(open);

  for (const [client, row] of reach.entries()) {
    const distance = distanceTo(row, open);
    expect(outputs[firstClient + client]).toMatchObject({
      site: open.find((i) => row[i] === distance && distance < Infinity) ?? -1,
      distance,
      alpha: alphaOf(row),
      rBar: Math.min(...sites.map((i) => radii[i] + row[i])),
    });
  }
  for (const rank of range(firstClient)) expect(outputs[rank].site).toBe(-1);
}

describe.each(names)('Algorithm 1 with %s', (name) => {
  test('equals the sequential algorithm on small instances of every shape', async () => {
    const cases = fc.oneof(metricCases, irregularCases);
    const property = fc.asyncProperty(cases, fc.nat(), (problem, seed) =>
      expectAlgorithm1(problem, name, seed),
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each(['uniform', 'log-uniform'] as const)('and on 150 points of %s cost', async (costs) => {
    await expectAlgorithm1(planeCase(generateProblem('clustered', { n: 150, costs })), name, 3);
  });

  test('solves one node, two nodes, equal points and free sites', async () => {
    const opens = async (...places: [number, number][]): Promise<number[]> =>
      openOf(await locate(line(...places), name));
    expect(await opens([5, 7])).toEqual([0]);
    expect(await opens([0, 1], [100, 1])).toEqual([0, 1]);
    expect(await opens([0, 99], [1, 1])).toEqual([1]);
    expect(await opens(...range(120).map((): [number, number] => [4, 6]))).toHaveLength(1);
    expect(await opens([0, 0], [1, 0], [2, 0])).toEqual([0, 1, 2]);
    expect(await opens([3, 0], [3, 0], [3, 0])).toHaveLength(1);
  });
});

test('Theorem 4: the loops of Algorithm 4 run inside Algorithm 1', async () => {
  const instance = instanceOf(generateProblem('uniform', { n: 400 }));
  const { facilityLocation } = rulingSets['super-fast'];
  const { trace, rounds } = await run(facilityLocation, { instance, trace: true });
  expect(trace?.rounds[2].notes).toEqual({ stage: 1, phase: 0, iteration: 1 });
  expect(rounds).toBeLessThan(30);
});

test.each([100, 2000])(
  'Theorem 5: log-star solves %i points of the plane in few rounds',
  async (n) => {
    const instance = instanceOf(generateProblem('uniform', { n }));
    const { rounds } = await run(rulingSets['log-star'].facilityLocation, { instance });
    expect(rounds).toBeLessThan(30);
  },
);

test('a kept site opens though its neighbour wins the ruling set', async () => {
  const instance = { ...line([0, 0], [0, 0], [9, 1]), kept: [1] };
  expect(openOf(await locate(instance))).toEqual([0, 1, 2]);
});

test('clients without any demand are still served', async () => {
  const outputs = await locate({ ...line([0, 5], [9, 5]), demands: new Float64Array(2) });
  expect(outputs.map(({ site }) => site)).toEqual([0, 0]);
});

test('rows that nodes hold themselves give the result of the matrix, with their labels', async () => {
  const values = Float64Array.of(0, 1, 9, 1, 0, 8, 9, 8, 0);
  const { demands, costs } = line([0, 2], [0, 3], [0, 1]);
  const distances = { kind: 'matrix', values, samePoints: true } as const;
  const whole = await locate({ distances, demands, costs });
  const labels = ['a', 'b', 'c'];
  const rows = { kind: 'rows', n: 3, first: 0, values } as const;
  expect(await locate({ distances: rows, demands, costs, labels })).toEqual(
    whole.map((output, rank) => ({ ...output, label: labels[rank] })),
  );
});

test('a measured distance to oneself counts in the radius and is no asymmetry', async () => {
  const distances = { kind: 'rows', n: 2, first: 0, values: Float64Array.of(2, 9, 9, 2) } as const;
  const [output] = await locate({ ...line([0, 1], [0, 1]), distances });
  expect(output).toEqual({ isOpen: true, site: 0, distance: 2, radius: 3, alpha: 3, rBar: 5 });
});
