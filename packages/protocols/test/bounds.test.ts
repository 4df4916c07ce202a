import { generateProblem } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { charges, type FacilityOutput, mettuPlaxton, rulingSets } from '../src/index.js';
import {
  costOf,
  instanceOf,
  isFeasible,
  locate,
  openOf,
  optimumOf,
  radiusOf,
  SLACK,
  sum,
  usableSites,
  weighted,
} from './support/brute-force.js';
import { type Case, irregularCases, metricCases } from './support/cases.js';
import { names } from './support/sequential-ruling-sets.js';

interface Solved {
  problem: Case;
  hops: number;
  open: number[];
  clients: FacilityOutput[];
  optimum: number;
}

async function solveAll(cases: fc.Arbitrary<Case>, numRuns: number): Promise<Solved[]> {
  const solved: Solved[] = [];
  for (const [seed, problem] of fc.sample(cases, { seed: 2, numRuns }).entries()) {
    const name = names[seed % names.length];
    const outputs = await locate(problem.instance, name, seed);
    const [open, clients] = [openOf(outputs), outputs.slice(problem.firstClient)];
    solved.push({
      problem,
      hops: rulingSets[name].hops,
      open,
      clients,
      optimum: optimumOf(problem),
    });
  }
  return solved;
}

const metric = await solveAll(metricCases, 500);
const irregular = await solveAll(irregularCases.filter(isFeasible), 250);

const total = ({ problem, clients }: Solved, field: 'alpha' | 'rBar'): number =>
  weighted(
    problem,
    clients.map((client) => client[field]),
  );

function expectAscending(solved: Solved, ...values: number[]): void {
  const isAscending = values.slice(1).every((value, at) => values[at] <= value + SLACK);
  if (!isAscending) expect.fail(`${values.join(' ≤ ')} fails on ${fc.stringify(solved.problem)}`);
}

describe('on a metric', () => {
  test('α bound ≤ optimum ≤ cost ≤ 28 × α bound, and 19 × with an MIS', () => {
    for (const solved of metric) {
      const { problem, open, optimum, hops } = solved;
      const [bound, factor] = [total(solved, 'alpha'), hops === 2 ? 28 : 19];
      expectAscending(solved, bound, optimum, costOf(problem, open), factor * bound);
    }
    const suboptimal = metric.filter(
      ({ problem, open, optimum }) => costOf(problem, open) > optimum,
    );
    expect(suboptimal.length).toBeGreaterThan(50);
  });

  test('Lemma 1: Σ r̄ / 6 is below the optimum, and a third of the α bound at most', () => {
    for (const solved of metric) {
      expectAscending(solved, total(solved, 'rBar') / 6, solved.optimum);
      expectAscending(solved, total(solved, 'rBar') / 6, total(solved, 'alpha') / 3);
    }
  });

  test('Lemma 2: a client is within (81s + 81)·r̄ of an open site, and (9s + 10)·α', () => {
    for (const solved of metric) {
      for (const { distance, alpha, rBar } of solved.clients) {
        const s = solved.hops;
        expectAscending(solved, distance, (9 * s + 10) * alpha, (81 * s + 81) * rBar);
      }
    }
  });

  test('Lemma 3: a client pays at most 9·r̄ towards open sites', () => {
    for (const solved of metric) {
      for (const [client, { opening }] of charges(solved.problem.instance, solved.open).entries()) {
        expectAscending(solved, opening, 9 * solved.clients[client].rBar);
      }
    }
  });

  test('the charges sum to the cost of any set of sites', () => {
    for (const { problem, open } of metric) {
      for (const sites of [open, usableSites(problem), [0]]) {
        const each = charges(problem.instance, sites).map((one) => one.connection + one.opening);
        expect(weighted(problem, each)).toBeCloseTo(costOf(problem, sites), 7);
      }
    }
  });

  test('Mettu-Plaxton costs at most three times the optimum', () => {
    for (const solved of metric) {
      const cost = costOf(solved.problem, mettuPlaxton(solved.problem.instance));
      expectAscending(solved, solved.optimum, cost, 3 * solved.optimum);
    }
  });

  test('Σ r is no lower bound: the two nodes of the paper', async () => {
    const outputs = await locate(instanceOf(generateProblem('two-node', { n: 2 })));
    expect(outputs).toMatchObject([
      { isOpen: true, radius: 1, rBar: 1, alpha: 1 },
      { isOpen: false, radius: 50, rBar: 2, alpha: 1 },
    ]);
  });
});

describe('with missing pairs, one-way distances and broken triangles', () => {
  test('every client is served, and α bound ≤ optimum ≤ cost', () => {
    for (const solved of irregular) {
      const cost = costOf(solved.problem, solved.open);
      expectAscending(solved, total(solved, 'alpha'), solved.optimum, cost, Number.MAX_VALUE);
    }
  });

  test('α is a feasible dual solution, and each radius solves its equation', () => {
    for (const solved of [...metric, ...irregular]) {
      const { problem, clients } = solved;
      const { demands, costs } = problem.instance;
      for (const site of usableSites(problem)) {
        const paid = (priceOf: (client: number) => number): number =>
          sum(
            problem.reach.map((row, j) =>
              demands[j] > 0 && priceOf(j) > row[site] ? demands[j] * (priceOf(j) - row[site]) : 0,
            ),
          );
        const radius = radiusOf(problem, site);
        if (radius < Infinity) expect(paid(() => radius)).toBeCloseTo(costs[site], 7);
        expectAscending(
          solved,
          paid((client) => clients[client].alpha),
          costs[site],
        );
      }
    }
  });
});
