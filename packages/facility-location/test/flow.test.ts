import { problemFromMatrix } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Arcs } from '../src/capacities/arcs.js';
import type { Capacitated } from '../src/capacities/knapsack.js';
import { flowTo } from '../src/capacities/moves.js';
import { modelOf } from '../src/model/model.js';
import { finish } from './support/finish.js';
import { plainFlow } from './support/plain-highs.js';

/** `table` has the cost of a unit of load. */
function flowOf(table: number[][], loads: number[], limits: number[], rents?: number[]) {
  const problem = problemFromMatrix(table, {
    clients: loads.map((demand) => ({ demand })),
    sites: limits.map((capacity) => ({ capacity })),
  });
  // The penalty only keeps the model from refusing what does not fit.
  const terms = { openingCost: 0, capacitated: true, split: true, unservedCost: 0 };
  const model = { ...modelOf(problem, terms), penalties: undefined } as Capacitated;
  const open = Int32Array.from(limits.keys());
  const arcs = finish(Arcs.around(model, open, open, Infinity));
  const flow = finish(flowTo(arcs, open, rents && Float64Array.from(rents)));
  if (!flow) throw new Error('There is no flow.');
  const taken = limits.map(() => 0);
  for (const { at, site, share } of flow.parts)
    if (site >= 0) taken[site] += share * arcs.loads[at];
  expect(limits.filter((limit, site) => taken[site] > limit * (1 + 1e-11))).toEqual([]);
  return flow;
}

const total = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);
const whole = (min: number, max: number) => fc.integer({ min, max });
const several = <Item>(item: fc.Arbitrary<Item>, length: number) =>
  fc.array(item, { minLength: length, maxLength: length });
const sizes = fc.tuple(whole(1, 14), whole(1, 7));
const tableOf = (clients: number, sites: number) =>
  fc
    .constantFrom(2, 100)
    .chain((most) =>
      several(
        several(fc.oneof({ arbitrary: whole(0, most), weight: 2 }, fc.constant(Infinity)), sites),
        clients,
      ),
    );

it('serves as much as HiGHS can, and all of it as cheaply, from any guess of the rents', () => {
  const cases = sizes.chain(([clients, sites]) =>
    fc.tuple(
      tableOf(clients, sites),
      several(whole(1, 9), clients),
      several(whole(0, 30), sites),
      fc.option(several(whole(0, 50), sites), { nil: undefined }),
    ),
  );
  const seen = new Set<boolean>();
  const property = fc.property(cases, ([table, loads, limits, rents]) => {
    const { cost, shortfall } = flowOf(table, loads, limits, rents);
    const expected = plainFlow(table, loads, limits);
    expect(total(loads) - shortfall).toBeCloseTo(expected.served, 6);
    seen.add(shortfall === 0);
    if (shortfall === 0) expect(cost).toBeCloseTo(expected.cost, 6);
  });
  fc.assert(property, { seed: 1, numRuns: 300, unbiased: true });
  expect(seen.size).toBe(2);
});

it('fills sites to the brim with loads that span twelve orders of magnitude', () => {
  const load = fc.tuple(whole(1, 99), whole(-3, 8)).map(([digits, power]) => digits * 10 ** power);
  const cases = sizes.chain(([clients, sites]) =>
    fc.tuple(
      tableOf(clients, sites),
      several(load, clients),
      several(whole(0, sites - 1), clients),
    ),
  );
  const property = fc.property(cases, ([gapped, loads, homes]) => {
    const table = gapped.map((row, client) =>
      row.with(homes[client], Math.min(100, row[homes[client]])),
    );
    const limits = table[0].map((_, site) => total(loads.filter((_, at) => homes[at] === site)));
    const { cost, shortfall } = flowOf(table, loads, limits);
    expect(shortfall).toBe(0);
    // HiGHS's tolerances are absolute, so it gets a total of a million, and a little room.
    const scale = 1e6 / total(loads);
    const expected = plainFlow(
      table,
      loads.map((one) => one * scale),
      limits.map((one) => one * scale + 1e-6),
    );
    expect(Math.abs(cost * scale - expected.cost)).toBeLessThan(0.01);
  });
  fc.assert(property, { seed: 2, numRuns: 300, unbiased: true });
});

it.each([3, 150, 400])('moves every client of a chain of %i sites along to make room', (length) => {
  // Each client is at home for nothing, or at the next site for 9. One more needs the first site.
  const table = Array.from({ length }, (_, client) =>
    Array.from({ length }, (_, site) => ({ [client - 1]: 0, [client]: 9 })[site] ?? Infinity),
  );
  const fives = table.map(() => 5);
  const { cost, shortfall } = flowOf(table, fives, fives);
  expect({ cost, shortfall }).toEqual({ cost: 45 * length, shortfall: 0 });
  expect(cost).toBeCloseTo(plainFlow(table, fives, fives).cost, 6);
});
