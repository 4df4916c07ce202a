import { type Result, type SolveOptions, solve, sweep } from '@roundtable/facility-location';
import { parseResult, verify } from '@roundtable/facility-location/verify';
import {
  graphFromEdges,
  type Problem,
  problemFromGraph,
  problemFromMatrix,
  problemFromPoints,
} from '@roundtable/metrics';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { demandKinds, layouts, leastTravel, problemOf } from './support/free-sites.js';
import { line, PATIENT, scattered, withoutTiming } from './support/problems.js';

const CASES = Number(process.env.ANYWHERE_CASES ?? (isThorough ? 24 : 6));

async function solved(problem: Problem, given: SolveOptions): Promise<Result> {
  const options = { ...given, anywhere: true };
  const result = await solve(problem, options);
  expect(verify(problem, result, { ...options, strict: true }).failures).toEqual([]);
  return result;
}

/** The best site for the corners of a square is its middle, at 4√2, and the best corner costs 4 + 2√2. */
const square = problemFromPoints([
  { id: 'a', x: 0, y: 0 },
  { id: 'b', x: 2, y: 0 },
  { id: 'new-1', x: 0, y: 2 },
  { id: 'd', x: 2, y: 2 },
]);

describe.for(layouts)('free sites in $name', (layout) => {
  it('cost what the best partition does, and the bound is no higher', PATIENT, async () => {
    for (let seed = 0; seed < CASES; seed++) {
      const random = seedrandom(`${layout.name}/${seed}`);
      const some = (most: number) => 1 + Math.floor(most * random());
      const spots = Array.from({ length: some(7) }, () => layout.spot(random));
      const demands = spots.map((_, at) => demandKinds[seed % 3](random) || Number(at === 0));
      const sites = random() < 0.5 ? [layout.spot(random), layout.spot(random)] : undefined;
      const keep = random() < 0.4 ? [sites ? 's0' : 'c0'] : [];
      const costPerDistance = some(3) / 2;
      const weights = demands.map((demand) => demand * costPerDistance);
      const travel = leastTravel(
        layout,
        spots,
        weights,
        keep.map(() => (sites ?? spots)[0]),
      );
      const open = seed % 2 ? undefined : some(Math.min(3, spots.length));
      const openingCost = open && random() < 0.7 ? 0 : (travel[1] || 1) * random() ** 3;
      const costs = travel.map((sum, free) => sum + openingCost * (free + keep.length));
      const least = open ? costs[open - keep.length] : Math.min(...costs);

      const problem = problemOf(layout, spots, demands, sites);
      const result = await solved(problem, { open, openingCost, keep, costPerDistance });
      expect(result.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(least * (1 + 1e-9));
      expect(result.cost, `seed ${seed}`).toBeLessThanOrEqual(least * (1 + 1e-5));
      expect(result.gap, `seed ${seed}`).toBeLessThan(1e-3);
    }
  });

  it.runIf(isThorough)('are proven among hundreds of clients', PATIENT, async () => {
    for (const demandOf of demandKinds) {
      const random = seedrandom(layout.name);
      const spots = Array.from({ length: 200 }, () => layout.spot(random));
      const problem = problemOf(
        layout,
        spots,
        spots.map(() => demandOf(random)),
      );
      expect((await solved(problem, { open: 4, gap: 1e-3 })).gap).toBeLessThan(0.01);
    }
  });
});

describe('a result with free sites', PATIENT, () => {
  it('names, places and stores them', async () => {
    const result = await solved(square, { open: 1 });
    expect(result).toMatchObject({ format: 2, open: ['new-2'], status: 'optimal' });
    expect(result.cost).toBeCloseTo(4 * Math.SQRT2, 6);
    expect(result.sites[0].x).toBeCloseTo(1, 3);
    expect(result.sites[0].y).toBeCloseTo(1, 3);
    expect(parseResult(JSON.stringify(result))).toEqual(result);
    expect(withoutTiming(await solved(square, { open: 1 }))).toEqual(withoutTiming(result));
  });

  it('keeps the id of a kept site, and compares with a baseline', async () => {
    const result = await solved(line, { open: 2, keep: ['b'], baseline: ['b', 'd'] });
    expect(result.sites).toMatchObject([
      { id: 'b', x: 1, y: 0, near: 'b' },
      { id: 'new-1', x: 10, y: 0, near: 'c' },
    ]);
    expect(result.baseline).toMatchObject({ cost: 8, saving: 4, opens: ['new-1'], closes: ['d'] });
  });

  it('may have more sites than there are candidates, and finds the pole', async () => {
    const ring = [0, 120, -120].flatMap((lon) => [
      { lat: 80, lon },
      { lat: -80, lon },
    ]);
    const { sites } = await solved(problemFromPoints(ring, [{ lat: 0, lon: 0 }]), { open: 2 });
    expect(sites.map(({ lat = 0 }) => Number(lat.toFixed(1)))).toEqual([-90, 90]);
  });

  it('keeps the unit of the problem', async () => {
    expect((await solved({ ...square, unit: 'miles' }, { open: 2 })).unit).toBe('miles');
  });

  it('opens one site where travel is free', async () => {
    const result = await solved(square, { openingCost: 3, costPerDistance: 0 });
    expect(result).toMatchObject({ cost: 3, status: 'optimal' });
  });

  it('holds for cells of many clients, with a kept site', async () => {
    const problem = scattered(9000);
    const result = await solved(problem, { open: 4, keep: [problem.sites.ids[0]] });
    expect(result.gap).toBeLessThan(5e-3);
  });

  it('is valid whenever it is shown or stopped', async () => {
    const problem = scattered(400);
    const terms = { anywhere: true, open: 6 };
    const stop = new AbortController();
    const shown: Result[] = [];
    const onPlan = (soFar: () => Result) => {
      shown.push(soFar());
      if (shown.at(-1)?.lowerBound) stop.abort();
    };
    const result = await solved(problem, { ...terms, onPlan, signal: stop.signal });
    expect(result.status).toBe('time-limit');
    expect(result.lowerBound).toBeGreaterThan(0);
    for (const each of shown) expect(verify(problem, each, terms).failures).toEqual([]);
    expect((await solved(problem, { ...terms, timeLimit: 0 })).status).toBe('time-limit');
  });

  it('comes for every value of a sweep', async () => {
    const problem = scattered(60);
    for (const swept of [{ open: [1, 2, 3, 4] }, { openingCost: [2, 3, 20] }]) {
      const { over, values, results } = await sweep(problem, {
        ...swept,
        anywhere: true,
        gap: 1e-3,
      });
      expect(values).toEqual(Object.values(swept)[0]);
      for (const [at, result] of results.entries()) {
        expect(verify(problem, result, { anywhere: true, [over]: values[at] }).failures).toEqual(
          [],
        );
        expect(result.gap).toBeLessThan(0.01);
      }
    }
  });
});

describe('verify with free sites', PATIENT, () => {
  const withSite = (result: Result, change: object): Result => ({
    ...result,
    sites: result.sites.map((site, at) => (at === 0 ? { ...site, ...change } : site)),
  });

  it.for([{ open: 3 }, { openingCost: 4 }])('finds what was altered under %o', async (given) => {
    const problem = scattered(40);
    const terms = { ...given, anywhere: true, keep: [problem.sites.ids[0]] };
    const result = await solved(problem, terms);
    const { certificate, protocol, cost } = result;
    const bound = cost * (1 + 1e-4);
    const altered: [Result, RegExp][] = [
      [withSite(result, { x: 5 }), /is given at 5,/],
      [withSite(result, { y: undefined }), /has no valid x and y/],
      [withSite(result, { near: problem.sites.ids[1] }), /is not the nearest place/],
      [
        {
          ...result,
          sites: result.sites.map((site, at) => (at === 1 ? { ...site, x: 0.5 } : site)),
        },
        /distance|away/,
      ],
      [{ ...result, certificate: { ...certificate, bound } }, /prove only/],
      [
        { ...result, certificate: { ...certificate, prices: certificate.prices.toReversed() } },
        /prove only/,
      ],
      [{ ...result, protocol: { ...protocol, alphaBound: bound } }, /for all positions/],
    ];
    for (const [each, failure] of altered) {
      expect(verify(problem, each, terms).failures.join('\n')).toMatch(failure);
    }
    expect(verify(problem, result, { ...terms, anywhere: false }).isValid).toBe(false);
  });

  it('does not take a proof that holds only for the candidates', async () => {
    const result = await solve(square, { open: 1 });
    const at = square.sites.ids.indexOf(result.open[0]);
    const placed = withSite(result, { x: 2 * (at % 2), y: 2 * (at >> 1), near: result.open[0] });
    const { failures, lowerBound } = verify(square, placed, { open: 1, anywhere: true });
    expect(failures).toEqual([expect.stringMatching(/prove only/)]);
    expect(lowerBound).toBeLessThanOrEqual(4 * Math.SQRT2);
  });
});

describe('free sites are refused', () => {
  const rounded = { ...line, distances: { ...line.distances, geometry: 'EUC' } } as Problem;
  const refused: [string, Problem, SolveOptions][] = [
    ['--objective worst', line, { objective: 'worst' }],
    ['--exact', line, { exact: true }],
    ['--refine none', line, { refine: 'none' }],
    ['--refine distributed', line, { refine: 'distributed' }],
    ['--capacity', line, { capacity: 9 }],
    ['--max-distance', line, { maxDistance: 9 }],
    ['--unserved-cost', line, { unservedCost: 9 }],
    ['--forbid', line, { forbid: ['a'] }],
    ['--at-most', line, { atMost: 3 }],
    ['--budget', line, { budget: 9, openingCost: 1 }],
    ['--handling-cost', line, { handlingCost: 1 }],
    ['--min-load', line, { minLoad: 1 }],
    ['--service', line, { service: [{ share: 0.5, within: 3 }] }],
    ['a matrix', problemFromMatrix([[1]]), {}],
    ['roads or a graph', problemFromGraph(graphFromEdges(2, [[0, 1]])), {}],
    ['rounded distances', rounded, {}],
    ['dimension 3', problemFromPoints([{ coordinates: [1, 2, 3] }]), {}],
    [
      'differ by site',
      problemFromPoints([
        { x: 0, y: 0, cost: 1 },
        { x: 1, y: 0, cost: 2 },
      ]),
      {},
    ],
  ];

  it.for(refused)('with %s', async ([name, problem, options]) => {
    const solving = solve(problem, { open: 1, anywhere: true, ...options });
    await expect(solving).rejects.toThrow(name);
    await expect(solving).rejects.toThrow('--anywhere');
  });

  it('beyond one for each client', async () => {
    await expect(solve(line, { open: 5, anywhere: true })).rejects.toThrow('more than the 4 sites');
  });
});
