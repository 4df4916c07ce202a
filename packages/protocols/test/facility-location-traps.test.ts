// Where a literal reading of Algorithm 1 goes wrong. A point that has no other within its cost has
// that cost as its radius.
import { run } from '@roundtable/core';
import { generateProblem } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { rulingSets } from '../src/index.js';
import { classGraph, locate, openOf, planeCase } from './support/brute-force.js';
import { line } from './support/cases.js';
import { range } from './support/graphs.js';
import { names } from './support/sequential-ruling-sets.js';

const opens = async (...places: [x: number, cost: number][]): Promise<number[]> =>
  openOf(await locate(line(...places)));

test('zero radii form the lowest class, and r₀ is the least positive radius', async () => {
  // In one class these two would not be neighbours, and both would open.
  expect(await opens([1.5, 1], [0, 0])).toEqual([1]);
  // Radii 5 and 2 share the class [2, 6), in which the lower rank wins.
  expect(await opens([0, 5], [6, 2], [1000, 0])).toEqual([0, 2]);
});

test('a radius of exactly 3^k·r₀ begins class k, and the number before it does not', async () => {
  // Of two neighbours in one class the first opens. If the second is in a lower class, it does.
  for (let top = 3; top < 1e12; top *= 3) {
    const opensWith = (radius: number): Promise<number[]> =>
      opens([0, top + 1], [2 * top - 1, radius], [1e15, 1]);
    expect(await opensWith(top)).toEqual([0, 2]);
    expect(await opensWith(top * (1 - Number.EPSILON))).toEqual([1, 2]);
  }
});

test.each(names)('Theorem 1: one run of %s and two more rounds serve all classes', async (name) => {
  const problem = planeCase(generateProblem('uniform', { n: 200, costs: 'log-uniform' }));
  const { facilityLocation, onGraph } = rulingSets[name];
  const { outputs, rounds } = await run(facilityLocation, { instance: problem.instance });
  const radii = outputs.map(({ radius }) => radius);
  const { classes, graph } = classGraph(radii, problem.between);
  expect(new Set(classes).size).toBeGreaterThan(5);
  expect(rounds).toBe((await run(onGraph, { instance: graph })).rounds + 2);
});

test('any site of a lower class blocks, whether it opens or not', async () => {
  // The second is blocked by the first, and blocks the third, which the first is too far to do.
  expect(await opens([0, 1], [7, 4], [32, 13])).toEqual([0]);
  // The second lost the ruling set to the first.
  expect(await opens([0, 1], [2, 1], [10, 4])).toEqual([0]);
});

test('two ends that measure a link differently in its last bit agree on the edge', async () => {
  const values = Float64Array.of(0, 2, 2 + 2 * Number.EPSILON, 0);
  const distances = { kind: 'matrix', values, samePoints: true } as const;
  const winners = new Set<number>();
  for (const seed of range(8)) {
    const outputs = await locate({ ...line([0, 1], [0, 1]), distances }, 'luby', seed);
    expect(openOf(outputs)).toHaveLength(1);
    expect(outputs[0].isAsymmetric).toBe(true);
    winners.add(openOf(outputs)[0]);
  }
  expect(winners.size).toBe(2);
});

test('duplicates are neighbours, comparisons are exact, and ties go to the lowest rank', async () => {
  expect(await opens([7, 1], [7, 1])).toEqual([0]);
  expect(await opens([0, 1], [2, 1])).toEqual([0]);
  expect(await opens([0, 1], [2 + 2 * Number.EPSILON, 1])).toEqual([0, 1]);
  const outputs = await locate(line([0, Infinity], [5, 1], [-5, 1]));
  expect(outputs[0]).toMatchObject({ isOpen: false, site: 1, distance: 5 });
});
