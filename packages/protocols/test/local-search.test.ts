import { run } from '@roundtable/core';
import { generateProblem } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { localSearch } from '../src/index.js';
import {
  costOf,
  isFeasible,
  locate,
  openOf,
  planeCase,
  SLACK,
  usableSites,
} from './support/brute-force.js';
import { type Case, irregularCases, line, metricCases } from './support/cases.js';
import { range } from './support/graphs.js';
import { search } from './support/search.js';

/** An instance, a start that serves every client, and some of its sites to keep. */
const starts = fc.oneof(metricCases, irregularCases.filter(isFeasible)).chain((problem) =>
  fc.subarray(usableSites(problem)).chain((some) => {
    const open = costOf(problem, some) < Infinity ? some : usableSites(problem);
    const kept = fc.oneof(fc.constant([]), fc.subarray(open));
    return kept.map((sites) => ({ problem, open, kept: sites as number[] }));
  }),
);

function expectNeverRises(problem: Case, history: number[][]): void {
  const costs = history.map((open) => costOf(problem, open));
  for (const [pass, cost] of costs.slice(1).entries()) {
    expect(cost).toBeLessThanOrEqual(costs[pass] + SLACK);
  }
}

function movesFrom(problem: Case, open: number[], kept: number[] = []): number[][] {
  const closed = usableSites(problem).filter((site) => !open.includes(site));
  const drops = open
    .filter((site) => !kept.includes(site))
    .map((site) => open.filter((other) => other !== site));
  return [...drops, ...[open, ...drops].flatMap((rest) => closed.map((site) => [...rest, site]))];
}

function expectNoneBetter(problem: Case, open: number[], moves: number[][]): void {
  const best = moves.reduce((least, sites) => Math.min(least, costOf(problem, sites)), Infinity);
  expect(best).toBeGreaterThanOrEqual(costOf(problem, open) - 1e-6);
}

test.runIf(isThorough)(
  'the cost never rises, kept sites stay, and it ends at a local optimum',
  async () => {
    const property = fc.asyncProperty(starts, async ({ problem, ...start }) => {
      const { open, history } = await search(problem, start);
      expect(history[0]).toEqual(start.open);
      expectNeverRises(problem, history);
      expect(open).toEqual(expect.arrayContaining(start.kept));
      expectNoneBetter(problem, open, movesFrom(problem, open, start.kept));
    });
    await fc.assert(property, { seed: 1, numRuns: 250 });
  },
);

test('it ends with exactly K sites that no swap improves, unless no site can close', async () => {
  const property = fc.asyncProperty(starts, fc.nat(), async ({ problem, ...start }, pick) => {
    const sitesWanted = Math.max(1 + (pick % usableSites(problem).length), start.kept.length);
    const { open, history } = await search(problem, { ...start, sitesWanted });
    expect(open).toEqual(expect.arrayContaining(start.kept));
    const moves = movesFrom(problem, open, start.kept);
    const ofSize = (sets: number[][], size: number): number[][] =>
      sets.filter(({ length }) => length === size);
    if (open.length > sitesWanted) {
      for (const rest of ofSize(moves, open.length - 1))
        expect(costOf(problem, rest)).toBe(Infinity);
      return;
    }
    expect(open).toHaveLength(sitesWanted);
    expectNeverRises(problem, ofSize(history, sitesWanted));
    expectNoneBetter(problem, open, ofSize(moves, sitesWanted));
  });
  await fc.assert(property, { seed: 1, numRuns: 250 });
});

test('many moves are made in one pass without a loss', async () => {
  const problem = planeCase(generateProblem('uniform', { n: 150, openingCost: 4 }));
  for (const start of [[0], range(150), openOf(await locate(problem.instance))]) {
    const { open, history, rounds } = await search(problem, { open: start });
    expectNeverRises(problem, history);
    const changes = history
      .slice(1)
      .map((now, at) => range(150).filter((i) => now.includes(i) !== history[at].includes(i)));
    expect(Math.max(...changes.map(({ length }) => length))).toBeGreaterThan(2);
    expect(rounds).toBeLessThanOrEqual(150);
    expectNoneBetter(problem, open, movesFrom(problem, open));
  }
});

test.each([1, 5, 40])('from ten sites it reaches %i', async (sitesWanted) => {
  const problem = planeCase(generateProblem('clustered', { n: 100 }));
  const { open } = await search(problem, { open: range(10), sitesWanted, kept: [3] });
  expect(open).toHaveLength(sitesWanted);
  expect(open).toContain(3);
});

test('it stops within 150 rounds though moves remain', async () => {
  // Every site would attract client 0 beside a client of its own, so a pass opens only one.
  const distance = (client: number, site: number): number => {
    if (site === 0) return 1000;
    if (client === 0) return 500 - site;
    return client === site ? 10 * site : 2000;
  };
  const values = Float64Array.from(range(3600), (at) => distance(Math.floor(at / 60), at % 60));
  const ones = new Float64Array(60).fill(1);
  const distances = { kind: 'matrix', values, samePoints: false } as const;
  const instance = { distances, demands: ones, costs: ones, open: [0] };
  const { outputs, rounds } = await run(localSearch, { instance });
  expect(rounds).toBe(148);
  expect(openOf(outputs)).toEqual(range(50));
});

test('a kept site is open even if the start leaves it out', async () => {
  const demands = Float64Array.of(100, 1);
  const instance = { ...line([0, 1], [1, 0]), demands, open: [0], kept: [1], sitesWanted: 1 };
  expect(openOf((await run(localSearch, { instance })).outputs)).toEqual([1]);
});

test('a start that leaves a client out of reach is refused', async () => {
  const instance = { ...line([0, 1], [9, 1]), open: [0], maxDistance: 5 };
  await expect(run(localSearch, { instance })).rejects.toThrow('No open site is in reach');
});
