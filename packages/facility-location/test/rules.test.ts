import {
  InfeasibleError,
  type Result,
  solve,
  sweep,
  type Terms,
} from '@roundtable/facility-location';
import { wordRules } from '@roundtable/facility-location/question';
import { parseResult, verify } from '@roundtable/facility-location/verify';
import { type Problem, problemFromPoints } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { scattered } from './support/problems.js';

/** The towns of the docs, along a road. */
const TOWNS = [
  { id: 'A', x: 0, demand: 4, cost: 10, group: 'west' },
  { id: 'B', x: 1, demand: 3, cost: 12, group: 'west' },
  { id: 'C', x: 3, demand: 2, cost: 6, group: 'west' },
  { id: 'D', x: 10, demand: 2, cost: 5, group: 'east' },
  { id: 'E', x: 12, demand: 3, cost: 9, group: 'east' },
  { id: 'F', x: 30, demand: 1, cost: 4, group: 'east' },
];
const townsWith = (column: (town) => object = () => ({})): Problem =>
  problemFromPoints(TOWNS.map((town) => ({ ...town, y: 0, ...column(town) })));
const towns = townsWith();
const supplied: Problem = {
  ...towns,
  suppliers: {
    ids: ['port'],
    nearest: new Int32Array(6),
    distances: Float64Array.from(TOWNS, ({ x }) => x),
  },
};

const style = {
  number: (value) => `${value}`,
  share: (part, total) => `${Math.round((100 * part) / total)}%`,
  gap: String,
  counted: (count, noun) => `${count} ${noun}s`,
  unit: '',
};

describe('each rule on six towns', () => {
  it.each<[Terms, Problem, string, number]>([
    [{}, towns, 'A,D,F', 34],
    [{ atMost: 2 }, towns, 'A,D', 50],
    [{ atLeast: 5 }, towns, 'A,C,D,E,F', 37],
    [{ budget: 15 }, towns, 'C,D,F', 39],
    [{ groupAtMost: 1 }, towns, 'A,D', 50],
    [{ groupAtLeast: { west: 3 } }, towns, 'A,B,C,D,F', 43],
    [{}, townsWith(({ id }) => ({ reach: id === 'E' ? 1 : undefined })), 'A,E,F', 36],
    [{}, townsWith(({ id }) => ({ handlingCost: id === 'D' ? 1 : 0 })), 'A,E,F', 36],
    [{ inboundCost: 1 }, supplied, 'A', 105],
    [{ service: [{ share: 0.75, within: 1 }] }, towns, 'A,C,D,F', 34],
    [{ objective: 'fewest', maxDistance: 20, coverTimes: 2 }, towns, 'D,E', 2],
    [{ minLoad: 2 }, towns, 'A,D', 50],
  ])('%j', async (terms, problem, open, cost) => {
    const result = await solve(problem, { ...terms, exact: true });
    expect(result.cost).toBe(cost);
    // Some have a second plan of the same cost.
    const named = await solve(problem, {
      ...terms,
      forbid: TOWNS.map(({ id }) => id).filter((id) => !open.includes(id)),
    });
    expect(named.cost).toBe(cost);
    expect(verify(problem, parseResult(JSON.stringify(result)), terms).failures).toEqual([]);
  });

  it('breaks the cost down, and names the supplier of each site', async () => {
    const result = await solve(supplied, {
      inboundCost: 0.5,
      handlingCost: 2,
      keep: ['A', 'E'],
      open: 2,
    });
    expect(result).toMatchObject({
      format: 2,
      openingCost: 19,
      connectionCost: 31,
      handlingCost: 30,
      inboundCost: 36,
      cost: 116,
    });
    expect(result.sites[1]).toMatchObject({
      supplier: 'port',
      supplierDistance: 12,
      inboundCost: 36,
    });
  });

  it('says which rules bind, and what easing one would save', async () => {
    const result = await solve(towns, { atMost: 2, budget: 100 });
    expect(result.rules).toMatchObject([
      { rule: 'budget', value: 15, binds: false },
      { rule: 'atMost', value: 2, binds: true },
    ]);
    // A third site saves 16, and the second saved 55.
    expect(result.rules[1].saving).toBeGreaterThan(15.9);
    expect(result.rules[1].saving).toBeLessThan(55.1);
    expect(wordRules(result, style)).toEqual([
      expect.stringMatching(/^The limit of 2 sites binds. One more would save roughly \d/),
    ]);
  });

  it('says nothing binds where a second site in a group would be of no use', async () => {
    const twins = TOWNS.flatMap((town) =>
      [1, 2].map((size) => ({ ...town, y: 0, id: town.id + size, group: town.id, cost: 9 })),
    );
    const problem = problemFromPoints(
      TOWNS.map((town) => ({ ...town, y: 0 })),
      twins,
    );
    const { rules } = await solve(problem, { groupAtMost: 1, capacity: 15 });
    expect(rules.filter(({ value }) => value === 1).map(({ binds }) => binds)).toEqual([
      false,
      false,
      false,
    ]);
  });

  it('opens nothing if the budget pays for no site', async () => {
    const cheap = await solve(towns, { objective: 'coverage', maxDistance: 3, budget: 3 });
    expect(cheap).toMatchObject({ open: [], cost: 15, status: 'optimal' });
  });

  it("counts a baseline that is too small at each client's cheapest site, however far", async () => {
    const problem = townsWith(({ id }) => ({ handlingCost: id === 'E' ? 0 : 50 }));
    const terms = { capacity: 7, maxDistance: 18, baseline: ['A', 'E'], split: true };
    const close = {
      ...problem,
      clients: { ...problem.clients, reaches: Float64Array.of(1, 1, 3, 2, 0, 18) },
    };
    const result = await solve(close, terms);
    expect(result.baseline).toMatchObject({
      isFeasible: false,
      cost: 19 + 4 * 12 + 3 * 11 + 2 * 9 + 2 * 2 + 18,
    });
    expect(verify(close, result, terms).failures).toEqual([]);
  });

  it("gives the figures where today's sites must take more load than there is", async () => {
    const { warnings } = await solve(towns, { minLoad: 6, split: true, baseline: ['A', 'B', 'C'] });
    expect(warnings.join()).toContain('which must take 18 of a load of 15');
  });

  it('holds own reaches on the engine too', async () => {
    const problem = townsWith(({ id }) => ({ reach: id === 'E' ? 1 : undefined }));
    const result = await solve(problem, { refine: 'distributed' });
    expect(result.open).toContain('E');
    expect(verify(problem, result).failures).toEqual([]);
  });

  it('sweeps over a budget and over a share', async () => {
    const budgets = await sweep(towns, { budget: [19, 3, 15, 4] });
    expect(budgets).toMatchObject({
      format: 2,
      over: 'budget',
      values: [19, 15, 4],
      skipped: [{ value: 3 }],
    });
    expect(budgets.results.map(({ cost }) => cost)).toEqual([34, 39, 359]);
    const shares = await sweep(towns, { service: [{ share: [0.5, 1], within: 0 }] });
    expect(shares).toMatchObject({ over: 'service', within: 0 });
    expect(shares.results.map(({ cost }) => cost)).toEqual([34, 46]);
  });
});

it.each<Terms>([
  { minLoad: 45, atLeast: 12, openingCost: 1 },
  { objective: 'fewest', service: [{ share: 0.9, within: 0.05 }] },
])('a search that is stopped at once has a plan under %j', async (terms) => {
  const problem = scattered(300);
  const result = await solve(problem, { ...terms, wrapUp: AbortSignal.abort() });
  expect(result.status).toBe('time-limit');
  expect(verify(problem, result, terms).failures).toEqual([]);
});

it('says of no saving where every site is open already', async () => {
  const { rules } = await solve(towns, { openingCost: 0.1, budget: 0.6, atLeast: 6 });
  expect(rules.find(({ rule }) => rule === 'budget').saving).toBeUndefined();
});

it.runIf(isThorough).each([1, 2, 3, 4, 5, 6])(
  'exact finds the best sites that must be exactly full, in case %i',
  async (seed) => {
    const spread = (at: number, kind: number) => ((at + 20 * seed) * Math.sqrt(kind)) % 1;
    const place = (at: number) => ({ x: 100 * spread(at, 2), y: 100 * spread(at, 3) });
    const clients = Array.from({ length: 9 }, (_, at) => ({
      ...place(at),
      demand: 1 + Math.floor(17 * spread(at, 5)),
    }));
    const total = clients.reduce((sum, { demand }) => sum + demand, 0);
    const sites = Array.from({ length: 16 }, (_, at) => {
      const size = Math.round(total * (0.25 + 0.25 * spread(at, 7)));
      return {
        id: `s${at}`,
        ...place(at + 9),
        cost: 300 * spread(at, 11),
        capacity: size,
        minLoad: size,
      };
    });
    const problem = problemFromPoints(clients, sites);
    const terms = { capacitated: true, split: true };
    // Each set that holds just the load is one flow, which owes nothing to HiGHS.
    let least = Infinity;
    for (let mask = 0; mask < 2 ** sites.length; mask++) {
      const some = sites.filter((_, at) => mask & (1 << at));
      if (some.reduce((sum, { capacity }) => sum + capacity, 0) !== total) continue;
      const keep = some.map(({ id }) => id);
      least = Math.min(
        least,
        (await solve(problemFromPoints(clients, some), { ...terms, keep })).cost,
      );
    }
    const result = await solve(problem, { ...terms, exact: true });
    expect(result.status).toBe('optimal');
    expect(result.cost).toBeCloseTo(least, 4);
  },
);

describe('rules that contradict each other', () => {
  it.each<[Terms, RegExp]>([
    [{ atLeast: 3, atMost: 2 }, /--at-least 3 is more than --at-most 2/],
    [{ atMost: 1, keep: ['A', 'B'] }, /--at-most 1 is fewer than the 2 sites that are kept/],
    [{ budget: 14, atLeast: 3 }, /cheapest 3 new sites .* cost 15/],
    [{ groupAtLeast: 2, atMost: 3 }, /takes 4 sites in all, which is more than --at-most 3/],
    [{ groupAtMost: 1, open: 3 }, /allows 2 sites in all, which is fewer than --open 3/],
    [{ groupAtMost: 1, keep: ['A', 'B'] }, /Group "west" has 2 kept/],
    [{ atMost: 2, maxDistance: 2 }, /--at-most 2 is too few: .* takes at least 3 sites/],
    [{ budget: 20, maxDistance: 2 }, /--budget 20 is too little: .* cost at least 2[01]/],
    [{ groupAtMost: 1, maxDistance: 2 }, /under --group-at-most 1 .* at least 1 of the clients/],
    [{ budget: 15, capacity: 4 }, /load is 15, and under --budget 15 the sites hold at most 12/],
    [{ service: [{ share: 1, within: 0 }], forbid: ['F'] }, /a demand of 1 of 15 is further away/],
    [
      { service: [{ share: 0.9, within: 0 }], atMost: 3 },
      /--at-most 3 is too few: .* at least 5 sites/,
    ],
    [
      { objective: 'fewest', maxDistance: 2, coverTimes: 2 },
      /Fewer than 2 sites are in reach of "F"/,
    ],
    [{ minLoad: 6, atLeast: 3 }, /3 sites that must open take a load of at least 18, and .* is 15/],
  ])('%j are explained with the figures', async (terms, message) => {
    const solving = solve(towns, terms);
    await expect(solving).rejects.toThrow(InfeasibleError);
    await expect(solving).rejects.toThrow(message);
  });

  it.each<[object, RegExp]>([
    [
      { objective: 'worst', open: 2, handlingCost: 1 },
      /--handling-cost does not work with --objective worst/,
    ],
    [{ coverTimes: 2 }, /--cover-times does not work with --objective cost/],
    [
      { service: [{ share: 0.5, within: 1 }], capacity: 9 },
      /--service does not work with --capacity/,
    ],
    [{ minLoad: 1, unservedCost: 1 }, /--min-load does not work with --unserved-cost/],
    [{ budget: 9, refine: 'distributed' }, /does not support --budget/],
    [{ service: [{ share: 90, within: 1 }] }, /--service is .*share above 0 and up to 1/],
    [{ groupAtMost: { East: 1 } }, /"East", which is not a group. Did you mean "east"/],
    [{ inboundCost: 1 }, /Give --suppliers too/],
  ])('%j is refused by name', async (terms, message) => {
    await expect(solve(towns, terms)).rejects.toThrow(message);
  });
});

describe('verify', () => {
  it.each<[Terms, RegExp]>([
    [{ atMost: 2 }, /number of open sites is 3, but must be at most 2/],
    [{ atLeast: 4 }, /must be at least 4/],
    [{ budget: 18 }, /new sites is 19, but must be at most 18/],
    [{ groupAtMost: 1 }, /group "east" is 2/],
    [{ service: [{ share: 1, within: 1 }] }, /served from too far/],
    [{ minLoad: 2 }, /below its least load/],
    [{ handlingCost: 1 }, /handling cost/],
  ])('refuses a plan that knew nothing of %j', async (terms, message) => {
    const result = await solve(towns, { forbid: ['C'] });
    expect(verify(towns, result, { ...terms, forbid: ['C'] }).failures.join()).toMatch(message);
  });

  it('refuses too few covers, and a client beyond its own reach', async () => {
    const terms = { objective: 'fewest', maxDistance: 20 } as const;
    const result = await solve(towns, terms);
    expect(verify(towns, result, { ...terms, coverTimes: 2 }).failures.join()).toMatch(
      /1 of the 2 open sites/,
    );
    expect(
      verify(
        townsWith(() => ({ reach: 1 })),
        result,
        terms,
      ).failures.join(),
    ).toMatch(/beyond its reach of 1/);
  });

  it.each<Terms>([
    { atMost: 2 },
    { budget: 15 },
    { groupAtMost: 1 },
    { service: [{ share: 1, within: 0 }] },
    { minLoad: 5, split: true },
  ])('finds no more proven than is true, whatever the multipliers, under %j', async (terms) => {
    const result = await solve(towns, terms);
    const withMultipliers = (multipliers): Result => ({
      ...result,
      certificate: { ...result.certificate, multipliers },
    });
    expect(verify(towns, withMultipliers({}), terms).failures.join()).toMatch(/prices prove only/);
    for (const size of [-1e18, -40, -1, 0.5, 7, 1e18]) {
      const all = Array(6).fill(size);
      for (const multipliers of [
        { count: size },
        { budget: size },
        { groups: all },
        { service: all },
        { minLoad: all },
      ]) {
        const forged = withMultipliers({ ...result.certificate.multipliers, ...multipliers });
        expect(verify(towns, forged, terms).lowerBound).toBeLessThanOrEqual(result.cost);
      }
    }
    for (const field of ['value', 'limit']) {
      const misstated = { ...result, rules: [{ ...result.rules[0], [field]: 0.123 }] };
      expect(verify(towns, misstated, terms).isValid).toBe(false);
    }
  });
});

// Too many sites to try every set, so here the searches and the relaxation are on their own.
describe.runIf(isThorough)('on 60 points', () => {
  const plain = scattered(60);
  const spread = (at: number) => ((at + 1) * Math.SQRT2) % 1;
  const bySite = (value) => Float64Array.from(plain.sites.ids, (_, at) => value(spread(at)));
  const groups = plain.sites.ids.map((_, at) => `g${at % 3}`);
  const problem = {
    ...plain,
    sites: { ...plain.sites, groups, costs: bySite((share) => 1 + 3 * share) },
  };
  const load = plain.clients.demands.reduce((a, b) => a + b);

  it.each<Terms>([
    { budget: 5, groupAtLeast: 1 },
    { atMost: 4, handlingCost: 0.1, unservedCost: 0.4 },
    {
      service: [
        { share: 0.5, within: 0.08 },
        { share: 0.9, within: 0.2 },
      ],
      groupAtMost: 4,
    },
    { objective: 'fewest', service: [{ share: 0.8, within: 0.2 }], groupAtMost: 2 },
    { objective: 'fewest', maxDistance: 0.35, coverTimes: 2, groupAtLeast: 2 },
    { objective: 'coverage', maxDistance: 0.3, coverTimes: 2, budget: 7 },
    { objective: 'worst', budget: 7, groupAtMost: 2 },
    { capacity: load / 3.5, split: true, budget: 6 },
    { minLoad: load / 4.2, split: true },
  ])('the plan and the bound under %j bracket what HiGHS proves', async (terms) => {
    const result = await solve(problem, terms);
    const exact = await solve(problem, { ...terms, exact: true, gap: 0 });
    expect(exact.status).toBe('optimal');
    expect(result.lowerBound).toBeLessThanOrEqual(exact.cost);
    expect(result.cost).toBeLessThanOrEqual(1.005 * exact.cost);
    expect(verify(problem, result, { ...terms, strict: true }).failures).toEqual([]);
  });
});

describe.runIf(isThorough)('among many points', () => {
  const plain = scattered(8200);
  const spread = (at: number) => ((at + 1) * Math.SQRT2) % 1;
  const column = (value) => Float64Array.from(plain.sites.ids, (_, at) => value(spread(at)));
  const withSites = (columns) => ({ ...plain, sites: { ...plain.sites, ...columns } });

  it.each<[Terms, Problem]>([
    [{ atMost: 5 }, plain],
    [{ budget: 400 }, withSites({ costs: column((share) => 60 + 60 * share) })],
    [{ open: 8 }, withSites({ handlingCosts: column((share) => 0.05 * share) })],
    [
      { openingCost: 100 },
      { ...plain, clients: { ...plain.clients, reaches: column((share) => 0.25 + share) } },
    ],
    [{ openingCost: 100, service: [{ share: 0.7, within: 0.12 }] }, plain],
  ])('a sample of the sites leaves a true and narrow gap under %j', async (terms, problem) => {
    const result = await solve(problem, { ...terms, gap: 0.05 });
    expect(result.gap).toBeLessThanOrEqual(0.05);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });
});
