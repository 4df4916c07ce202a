import {
  holdingOf,
  InfeasibleError,
  NoSolutionError,
  type Result,
  type SolveOptions,
  solve,
  solvePrivateRows,
  solverProtocols,
} from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { InputError, type PrivateRows, problemFromMatrix } from '@roundtable/metrics';
import { serve } from '@roundtable/transport-nats';
import seedrandom from 'seedrandom';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hasNats, startBroker, type TestBroker } from '../../../test/support/nats.js';
import { isThorough } from '../../../test/support/thorough.js';
import { PATIENT, withoutTiming } from './support/problems.js';

const N = 24;
const random = seedrandom('latencies');
const nodes = Array.from({ length: N }, (_, at) => ({
  id: `n${at}`,
  demand: at % 4,
  cost: 20 + 40 * random(),
}));
const latencies = (missing: number) =>
  nodes.map((_, from) =>
    nodes.map((_, to) => {
      if (from === to) return 0;
      return random() < missing ? Infinity : 3 * Math.abs(from - to) + 10 * random();
    }),
  );
const [complete, patchy] = [latencies(0), latencies(0.2)];

function rowsOf(table: number[][], first: number, end: number): PrivateRows {
  const own = nodes.slice(first, end);
  return {
    ids: nodes.map(({ id }) => id),
    first,
    values: Float64Array.from(table.slice(first, end).flat()),
    demands: Float64Array.from(own, ({ demand }) => demand),
    costs: Float64Array.from(own, ({ cost }) => cost),
  };
}

const thirds = (table: number[][]) => [
  rowsOf(table, 0, 5),
  rowsOf(table, 5, 6),
  rowsOf(table, 6, N),
];

describe.runIf(hasNats('the tests of private rows'))('private rows on NATS hosts', PATIENT, () => {
  let broker: TestBroker;
  beforeAll(async () => {
    broker = await startBroker();
  }, PATIENT.timeout);
  afterAll(() => broker.close());

  async function solveOn(shares: PrivateRows[], options: SolveOptions): Promise<Result> {
    const controller = new AbortController();
    const settings = { protocols: solverProtocols(), signal: controller.signal };
    const hosts = shares.map((rows) =>
      serve(broker.url, { ...settings, holding: holdingOf(rows) }),
    );
    try {
      const transport = `${broker.url}?hosts=${shares.length}`;
      return await solvePrivateRows({ ...options, transport });
    } finally {
      controller.abort();
      await Promise.all(hosts);
    }
  }

  it.runIf(isThorough).each<[string, number[][], SolveOptions]>([
    ['the hosts’ own costs', complete, {}],
    ['the protocol alone', complete, { refine: 'none', rulingSet: 'luby', seed: 7 }],
    ['keep and forbid', complete, { keep: ['n5'], forbid: ['n6', 'n18'], costPerDistance: 0.5 }],
    ['a number of sites', complete, { open: 3, openingCost: 0 }],
    ['missing pairs', patchy, { openingCost: 90, maxDistance: 20 }],
    ['all at once', patchy, { open: 4, keep: ['n0'], forbid: ['n9'], openingCost: 2 }],
  ])('give what the whole matrix gives, with %s', async (_, table, options) => {
    const problem = problemFromMatrix(table, { clients: nodes });
    const whole = await solve(problem, { refine: 'distributed', ...options });
    expect(withoutTiming(await solveOn(thirds(table), options))).toEqual(withoutTiming(whole));
  });

  it.runIf(isThorough).each<[SolveOptions, new () => Error, string]>([
    [{ keep: ['N3'] }, InputError, 'Did you mean "n3"?'],
    [{ open: 25 }, InfeasibleError, 'more than the 24 sites'],
    [{ forbid: nodes.map(({ id }) => id) }, InfeasibleError, 'Every site is forbidden'],
    [{ forbid: ['n2'], maxDistance: 0 }, InfeasibleError, 'No site covers "n2"'],
    [{ open: 2, maxDistance: 1 }, NoSolutionError, 'though one may exist'],
    [{ exact: true }, InputError, 'no process has the matrix'],
  ])('refuse %j', async (options, kind, sentence) => {
    const solving = solveOn(thirds(complete), options);
    await expect(solving).rejects.toThrow(kind);
    await expect(solving).rejects.toThrow(sentence);
  });

  it.runIf(isThorough)('give the same when a host is replaced in mid-proof', async () => {
    const stops = [0, 1, 2, 3].map(() => new AbortController());
    const shares = thirds(complete);
    const start = (at: number, rows: PrivateRows) =>
      serve(broker.url, {
        protocols: solverProtocols(),
        signal: stops[at].signal,
        holding: holdingOf(rows),
      });
    const hosts = shares.map((rows, at) => start(at, rows));
    const onRound = ({ round }) => {
      if (round !== 100) return;
      stops[0].abort();
      hosts.push(hosts[0].then(() => start(3, shares[0])));
    };
    try {
      const result = await solvePrivateRows({
        open: 3,
        transport: `${broker.url}?hosts=3`,
        onRound,
      });
      const whole = await solve(problemFromMatrix(complete, { clients: nodes }), {
        open: 3,
        refine: 'distributed',
      });
      expect(hosts).toHaveLength(4);
      expect(withoutTiming(result)).toEqual(withoutTiming(whole));
    } finally {
      for (const stop of stops) stop.abort();
      await Promise.all(hosts);
    }
  });

  it.runIf(isThorough)('find a plan where K is the fewest that reach everyone', async () => {
    const draw = seedrandom('2');
    const ids = Array.from({ length: 40 }, (_, at) => `n${at}`);
    const table = ids.map((client) => ids.map((site) => (site === client ? 0 : draw())));
    const problem = problemFromMatrix(table, { clients: ids.map((id) => ({ id })) });
    const fewest = await solve(problem, { objective: 'fewest', maxDistance: 0.2 });
    expect(fewest.status).toBe('optimal');
    const terms = { open: fewest.open.length, maxDistance: 0.2 };
    const shares = [0, 20].map((first) => ({
      ids,
      first,
      values: Float64Array.from(table.slice(first, first + 20).flat()),
      demands: new Float64Array(20).fill(1),
    }));
    const kinds = new Set<string>();
    const onRound = ({ traffic }) => void Object.keys(traffic).map((kind) => kinds.add(kind));
    const result = await solveOn(shares, { ...terms, onRound });
    expect(kinds).toContain('cover.swap');
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it('refuse hosts of which only some have costs', async () => {
    const [first, ...others] = thirds(complete);
    await expect(solveOn([{ ...first, costs: undefined }, ...others], {})).rejects.toThrow(
      'Only some hosts have a cost column',
    );
  });

  it('warn that a rough plan reaches no host', async () => {
    // A first round that outlasts the protocol's grace makes the stop certain on any machine.
    const onRound = ({ round }) => {
      if (round === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    };
    const { warnings } = await solveOn(thirds(complete), { open: 20, timeLimit: 0, onRound });
    expect(warnings).toContainEqual(expect.stringContaining('spreads the sites evenly'));
    expect(warnings).toContainEqual(expect.stringContaining('The hosts were not told this plan'));
  });

  it('give the protocol’s plan when time is up', async () => {
    const result = await solveOn(thirds(complete), { timeLimit: 0 });
    expect(result).toMatchObject({ status: 'time-limit', cost: result.protocol.cost });
  });
});

describe('private rows', () => {
  it('are checked by their host', () => {
    const rows = rowsOf(complete, 3, 5);
    expect(() => holdingOf({ ...rows, values: rows.values.slice(1) })).toThrow('47 distances');
    expect(() => holdingOf({ ...rows, values: rows.values.with(30, -1) })).toThrow('row of "n4"');
    expect(() => holdingOf({ ...rows, demands: Float64Array.of(NaN, 1) })).toThrow('row of "n3"');
  });

  it('need hosts of their own', async () => {
    await expect(solvePrivateRows({ openingCost: 1 })).rejects.toThrow(/nats:\/\//);
  });
});
