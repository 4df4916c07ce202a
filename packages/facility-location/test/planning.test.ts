import {
  InfeasibleError,
  type Result,
  type SolveOptions,
  solve,
  solvePrivateRows,
  sweep,
} from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { generateProblem, InputError, problemFromPoints } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';

const towns = problemFromPoints(
  [
    [0, 4],
    [1, 3],
    [3, 2],
    [10, 2],
    [12, 3],
    [30, 1],
  ].map(([x, demand], at) => {
    return { id: 'ABCDEF'[at], x, y: 0, demand, capacity: 5 };
  }),
);

describe('refusals', () => {
  it.each<[SolveOptions, string]>([
    [{ objective: 'coverage', open: 2 }, 'Give --max-distance'],
    [{ objective: 'worst' }, 'Give --open'],
    [{ objective: 'fewest', maxDistance: 2, open: 2 }, 'Drop --open'],
    [{ objective: 'worst', open: 2, capacity: 9 }, 'does not support capacities'],
    [{ objective: 'worst', open: 2, unservedCost: 1 }, '--unserved-cost is a cost'],
    [{ open: 2, split: true }, 'Give --capacitated'],
    [{ open: 2, unservedCost: 1, refine: 'distributed' }, 'not support --unserved-cost'],
    [{ open: 2, baseline: ['a'] }, '--baseline names "a"'],
  ])('%j', async (options, sentence) => {
    await expect(solve(towns, options)).rejects.toThrow(InputError);
    await expect(solve(towns, options)).rejects.toThrow(sentence);
  });

  it('on private rows name the flag', async () => {
    await expect(solvePrivateRows({ open: 2, capacity: 3 })).rejects.toThrow('support --capacity');
  });

  it.each<[SolveOptions, string]>([
    [{ capacity: 3.5 }, '"A" has a load of 4, and the largest site in its reach holds 3.5'],
    [{ capacity: 2, split: true }, 'load is 15, and all 6 sites that may open hold 12'],
    [
      { capacity: 6, maxDistance: 1, forbid: ['B'] },
      '"A", "B" have a load of 7, and the sites that they can use, "A", hold 6',
    ],
  ])('for want of capacity give the figures: %j', async (options, sentence) => {
    const solving = solve(towns, { openingCost: 1, ...options });
    await expect(solving).rejects.toThrow(InfeasibleError);
    await expect(solving).rejects.toThrow(sentence);
  });
});

it('capacities count only when asked for', async () => {
  expect(await solve(towns, { open: 3 })).toMatchObject({ format: 1, cost: 12 });
  const { sites } = await solve(towns, { open: 3, capacitated: true });
  expect(sites.map(({ load }) => load)).toEqual([5, 5, 5]);
});

it.each<SolveOptions>([
  { objective: 'fewest', maxDistance: 3 },
  { objective: 'coverage', maxDistance: 3, open: 3 },
  { objective: 'fewest', maxDistance: 3, capacity: 9 },
])('of equally good plans the shorter is taken: %j', async (options) => {
  expect((await solve(towns, options)).connectionCost).toBe(12);
});

it('verify finds each fault of the new fields', async () => {
  const terms = { open: 2, capacity: 6, split: true, unservedCost: 20, baseline: ['A', 'F'] };
  const result = await solve(towns, terms);
  const { assignments, baseline } = result;
  const faultsOf = (change: object, other = {}): string =>
    verify(towns, { ...result, ...change } as Result, { ...terms, ...other }).failures.join('\n');
  expect(faultsOf({})).toBe('');
  expect(faultsOf({}, { capacity: 5 })).toContain('above its capacity of 5');
  expect(faultsOf({}, { split: false })).toContain('without --split');
  expect(faultsOf({ unserved: [] })).toContain('nor listed as unserved');
  expect(faultsOf({ assignments: assignments.map((row) => ({ ...row, share: 2 })) })).toContain(
    'sum to',
  );
  expect(faultsOf({ baseline: { ...baseline, cost: 1e4 } })).toContain('In the baseline: The cost');
  expect(faultsOf({ baseline: { ...baseline, isFeasible: false } })).toContain('In the baseline');
  expect(faultsOf({ baseline: { ...baseline, moved: [] } })).toContain('"moved"');
});

it('a longest distance is proven only as far as the prices go', async () => {
  const terms = { objective: 'worst', open: 2 } as const;
  const result = await solve(towns, terms);
  expect(verify(towns, result, terms).lowerBound).toBeCloseTo(9, 8);
  const certificate = { ...result.certificate, bound: 9.01 };
  expect(verify(towns, { ...result, certificate }, terms).lowerBound).toBe(0);
});

describe('on 300 points', { timeout: 120_000 }, () => {
  const problem = generateProblem('clustered', { n: 300, seed: 3 });
  const demand = problem.clients.demands.reduce((a, b) => a + b);

  it.each<SolveOptions>([
    { open: 8, capacity: demand / 6 },
    { capacity: demand / 20, split: true, unservedCost: 50 },
    { objective: 'coverage', open: 8, maxDistance: 1 },
    { objective: 'worst', open: 8, baseline: problem.sites.ids.slice(0, 3) },
  ])('a solve that is stopped at once is still valid: %j', async (terms) => {
    const result = await solve(problem, { ...terms, timeLimit: 0 });
    expect(result.status).toBe('time-limit');
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it('a sweep runs the protocol once, and its results hold', async () => {
    const { values, results } = await sweep(problem, { open: [6, 8, 7], gap: 0.01 });
    expect(values).toEqual([6, 8, 7]);
    expect(results.filter(({ steps }) => steps[0].rounds)).toHaveLength(1);
    for (const [at, result] of results.entries()) {
      expect(verify(problem, result, { open: values[at] }).failures).toEqual([]);
      expect(result.gap).toBeLessThan(0.01);
    }
  });
});
