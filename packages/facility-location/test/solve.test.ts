import { InfeasibleError, type SolveOptions, solve } from '@roundtable/facility-location';
import { InputError, problemFromMatrix, problemFromPoints } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { line, PATIENT, scattered } from './support/problems.js';

describe('a result', PATIENT, () => {
  it('names the plan and accounts for its cost', async () => {
    expect(await solve(line, { openingCost: 5 })).toMatchObject({
      cost: 13,
      openingCost: 10,
      connectionCost: 3,
      status: 'optimal',
      open: ['a', 'c'],
      assignments: [
        { client: 'a', site: 'a', distance: 0 },
        { client: 'b', site: 'a', distance: 1 },
        { client: 'c', site: 'c', distance: 0 },
        { client: 'd', site: 'c', distance: 2 },
      ],
      sites: [
        { id: 'a', clients: 2, demand: 3, meanDistance: 1 / 3, longestDistance: 1 },
        { id: 'c', clients: 2, demand: 4, meanDistance: 0.5, longestDistance: 2 },
      ],
      warnings: [],
    });
  });

  it('shows each step improving on the one before', async () => {
    const result = await solve(scattered(200), { openingCost: 1 });
    const [protocol, search, last] = result.steps;
    expect(result.steps.map(({ step }) => step)).toEqual([
      'protocol',
      'local-search',
      'lagrangian',
    ]);
    expect(protocol.cost).toBe(result.protocol.cost);
    expect(search.cost).toBeLessThan(result.protocol.cost);
    expect(last.lowerBound).toBeGreaterThan(protocol.lowerBound);
    expect(last.cost).toBeCloseTo(result.cost, 9);
  });

  it.each<SolveOptions>([
    { openingCost: 3, refine: 'none' },
    { openingCost: 3, refine: 'distributed' },
    { openingCost: 3, exact: true },
    { openingCost: 3, open: 1, keep: ['1'], maxDistance: 0 },
  ])('opens a single point under %o', async (options) => {
    const result = await solve(problemFromPoints([{ x: 1, y: 1 }]), options);
    expect(result).toMatchObject({ cost: 3, status: 'optimal', open: ['1'] });
  });
});

describe('warnings', PATIENT, () => {
  const triangle = (far: number | null, back = far) => [
    [0, 1, far],
    [1, 0, 1],
    [back, 1, 0],
  ];
  it.each([
    ['a metric', triangle(2), []],
    ['a long way round', triangle(3), [/triangle inequality.*factor does not apply/]],
    ['one-way distances', triangle(2, 1), [/differ by direction.*factor does not apply/]],
    ['missing pairs', triangle(null), [/^2 client-site pairs have no distance/]],
    ['a pair missing one way', triangle(null, 2), [/^1 client-site pair has/, /by direction/]],
    ['a rectangle cut from a metric', triangle(2).slice(1), []],
    [
      'a rectangle that no metric has',
      [
        [1, 1, 1],
        [1, 1, 4],
      ],
      [/triangle inequality/],
    ],
  ])('suit %s', async (_, table, expected) => {
    const { warnings } = await solve(problemFromMatrix(table), { openingCost: 1 });
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });
});

describe('a request is refused in a sentence', PATIENT, () => {
  it.each<[object, string]>([
    [{ openingCost: undefined }, 'Give --opening-cost, add a cost column, or ask for a number'],
    [{ openingCost: -1 }, '--opening-cost is -1. Give a number from 0 up.'],
    [{ costPerDistance: Number.NaN }, '--cost-per-distance is NaN.'],
    [{ maxDistance: -2 }, '--max-distance is -2.'],
    [{ open: 0 }, '--open is 0. Give a whole number from 1 up.'],
    [{ open: 1.5 }, '--open is 1.5.'],
    [{ gap: 5 }, '--gap is 5. Give a fraction below 1'],
    [{ timeLimit: -1 }, '--time-limit is -1.'],
    [{ refine: 'some' }, '--refine is some. Give one of full, distributed, none.'],
    [{ rulingSet: 'toString' }, '--ruling-set is toString. Give one of super-fast'],
    [{ exact: true, refine: 'none' }, '--exact continues from --refine full.'],
    [{ keep: ['C'] }, '--keep names "C", which is not a site. Did you mean "c"?'],
    [{ forbid: ['dd'] }, '--forbid names "dd", which is not a site. Did you mean "d"?'],
    [{ keep: 'ab' }, '--keep is ab. Give a list of ids'],
    [{ forbid: [1] }, '--forbid is 1. Give a list of ids'],
  ])('as bad input: %o', async (options, sentence) => {
    const solving = solve(line, { openingCost: 1, ...options });
    await expect(solving).rejects.toThrow(InputError);
    await expect(solving).rejects.toThrow(sentence);
  });

  it.each<[SolveOptions, string]>([
    [{ keep: ['a'], forbid: ['a'] }, 'both kept and forbidden: "a".'],
    [{ forbid: ['a', 'b', 'c', 'd'] }, 'Every site is forbidden.'],
    [{ open: 1, keep: ['a', 'b'] }, '--open 1 is fewer than the 2 sites that are kept.'],
    [{ open: 4, forbid: ['a'] }, '--open 4 is more than the 3 sites that are not forbidden.'],
    [{ forbid: ['d'], maxDistance: 1 }, 'Client "d" has no site within --max-distance 1.'],
    [{ forbid: ['c', 'd'], maxDistance: 1 }, '2 clients, "c", "d", have no site within'],
    [{ open: 1, maxDistance: 2 }, 'within --max-distance 2 takes at least 2 sites'],
  ])('as infeasible: %j', async (options, sentence) => {
    const solving = solve(line, { openingCost: 1, ...options });
    await expect(solving).rejects.toThrow(InfeasibleError);
    await expect(solving).rejects.toThrow(sentence);
  });
});
