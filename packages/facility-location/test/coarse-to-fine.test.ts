import { solve, sweep } from '@roundtable/facility-location';
import { parseResult, verify } from '@roundtable/facility-location/verify';
import { problemFromPoints } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { PATIENT, scattered, withoutTiming } from './support/problems.js';

const N = 8200;
const problem = scattered(N);

/** Σ demand × distance to the nearest of these sites. */
function travelTo(sites: readonly number[]): number {
  const { clients: places } = problem.distances;
  return problem.clients.demands.reduce((sum, demand, at) => {
    let least = Infinity;
    for (const site of sites) {
      const [x, y] = [places[2 * at] - places[2 * site], places[2 * at + 1] - places[2 * site + 1]];
      least = Math.min(least, x * x + y * y);
    }
    return sum + demand * Math.sqrt(least);
  }, 0);
}

describe('coarse to fine', PATIENT, () => {
  it.runIf(isThorough)('brackets the best single site, more closely if asked to', async () => {
    const least = Math.min(...problem.clients.ids.map((_, site) => travelTo([site])));
    const result = await solve(problem, { open: 1 });
    expect(result.cost).toBeCloseTo(least, 6);
    expect(result.lowerBound).toBeLessThanOrEqual(least);
    expect(result.gap).toBeLessThanOrEqual(0.001);
    expect((await solve(problem, { open: 1, gap: 0 })).gap).toBeLessThan(1e-4);
  });

  it("gives the protocol's first plan at once, with its real cost and a real bound", async () => {
    const plans = [];
    const terms = { openingCost: 150 };
    const onPlan = (resultSoFar) => plans.length === 0 && plans.push(resultSoFar());
    const result = await solve(problem, { ...terms, gap: 0.01, onPlan });
    const { nodes, cost, alphaBound } = result.protocol;
    const first = plans[0].open.map((id) => problem.sites.ids.indexOf(id));
    expect(nodes).toBeLessThan(N / 10);
    expect(cost).toBeCloseTo(150 * first.length + travelTo(first), 6);
    expect(alphaBound).toBeGreaterThan(result.lowerBound / 2);
    expect(alphaBound).toBeLessThanOrEqual(result.lowerBound);
    expect(result.certificate.prices).toHaveLength(N);
    expect(verify(problem, parseResult(JSON.stringify(result)), terms).failures).toEqual([]);
  });

  it('records a replay of the cells without changing the result', async () => {
    const options = { open: 4, gap: 0.01 };
    const replays = [];
    const result = await solve(problem, {
      ...options,
      onReplay: (...given) => replays.push(given),
    });
    expect(withoutTiming(result)).toEqual(withoutTiming(await solve(problem, options)));
    const [[trace, cells]] = replays;
    expect([replays.length, trace.n, new Set(cells).size]).toEqual([
      1,
      result.protocol.nodes,
      trace.n,
    ]);
  });

  it
    .runIf(isThorough)
    .each([{ coarsen: 'off' }, { refine: 'none' }, { refine: 'distributed' }, { onTrace() {} }])(
    'keeps a node for every point under %o',
    async (options) => {
      const { protocol } = await solve(problem, { openingCost: 150, gap: 0.9, ...options });
      expect(protocol.nodes).toBe(N);
    },
  );

  it('asks for the default transport by the nodes that run', async () => {
    const asked = [];
    const defaultTransport = (nodes) => asked.push(nodes) && 'memory:?hosts=2';
    const { protocol } = await solve(problem, { open: 2, gap: 0.1, defaultTransport });
    expect(asked).toEqual([protocol.nodes]);
  });

  it.runIf(isThorough).each([
    [{ open: 6, keep: ['1'], forbid: ['2'] }, 0.002],
    [{ openingCost: 150, maxDistance: 0.25 }, 0.01],
    [{ open: 12, maxDistance: 0.22 }, 0.02],
    [{ openingCost: 1e6, maxDistance: 0.15 }, 0.15],
    [{ openingCost: 150, unservedCost: 0.15 }, 0.01],
    [{ open: 5, capacity: 3400 }, 0.01],
    [{ open: 5, capacity: 3400, split: true }, 0.01],
    [{ objective: 'coverage', open: 6, maxDistance: 0.15 }, 0.02],
    [{ objective: 'fewest', maxDistance: 0.2 }, 0.2],
    [{ objective: 'worst', open: 8 }, 0.1],
  ])('leaves a true and narrow gap under %o', async (terms, gap) => {
    const result = await solve(problem, { ...terms, gap });
    expect(result.protocol.nodes).toBeLessThan(N / 5);
    expect(result.gap).toBeLessThanOrEqual(gap);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it.runIf(isThorough)(
    'claims what its prices prove where distances are small and rounded',
    async () => {
      const places = problem.distances.clients.map((at) => 20 * at);
      const rounded = {
        ...problem,
        distances: { ...problem.distances, clients: places, geometry: 'EUC' },
      };
      const result = await solve(rounded, { open: 6, gap: 0.02 });
      expect(result.gap).toBeLessThanOrEqual(0.02);
      expect(verify(rounded, result, { open: 6 }).failures).toEqual([]);
    },
  );

  it.runIf(isThorough)('serves each value of a sweep', async () => {
    const { values, results } = await sweep(problem, { open: [2, 3, 4], gap: 0.005 });
    expect(values).toEqual([2, 3, 4]);
    for (const [at, result] of results.entries()) {
      expect(result.gap).toBeLessThanOrEqual(0.005);
      expect(verify(problem, result, { open: values[at] }).failures).toEqual([]);
    }
  });

  it('gives a valid plan when there is no time', async () => {
    const result = await solve(problem, { open: 5, timeLimit: 0 });
    expect(result.status).toBe('time-limit');
    expect(verify(problem, result, { open: 5 }).failures).toEqual([]);
  });

  it('knows how many sites hold the load when there is no time', async () => {
    const capacity = problem.clients.demands.reduce((a, b) => a + b) / 9.5;
    const terms = { objective: 'fewest', maxDistance: 0.5, capacity } as const;
    const result = await solve(problem, { ...terms, timeLimit: 0 });
    expect(result.lowerBound).toBe(10);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it('opens more sites than there are places', async () => {
    const heaps = problemFromPoints(Array.from({ length: N }, (_, at) => ({ x: at % 3, y: 0 })));
    const result = await solve(heaps, { open: 5 });
    expect(result).toMatchObject({ cost: 0, status: 'optimal' });
    expect(verify(heaps, result, { open: 5 }).failures).toEqual([]);
  });

  it.runIf(isThorough)(
    'has a bound that verify confirms among 100,000, and no higher one',
    async () => {
      const many = scattered(100_000);
      const result = await solve(many, { open: 3, gap: 0.01 });
      expect(verify(many, result, { open: 3 }).failures).toEqual([]);
      const bound = (result.cost + result.lowerBound) / 2;
      const raised = { ...result, certificate: { ...result.certificate, bound } };
      expect(verify(many, raised, { open: 3 }).failures.join()).toMatch(/its prices prove only/);
    },
  );
});
