import { type Crash, defineProtocol, message, parseTrace, run } from '@roundtable/core';
import { floodSet } from '@roundtable/examples/flood-set';
import { searchCrashes } from '@roundtable/lab';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';

const flooding = (n: number, rounds: number) => ({ values: [...Array(n).keys()], rounds });

const agree = ({ outputs }: { outputs: (number | undefined)[] }): boolean =>
  new Set(outputs.filter((value) => value !== undefined)).size <= 1;

/** The proof of the lower bound: the least value is handed down a chain, one crash a round. */
function expectChain(crashes: readonly Crash[] | undefined, f: number): void {
  expect(crashes?.map(({ round }) => round)).toEqual(Array.from({ length: f }, (_, at) => at + 1));
  let holder = 0;
  for (const { node, reaches = [] } of crashes ?? []) {
    expect(node).toBe(holder);
    expect(reaches).toHaveLength(1);
    [holder] = reaches;
  }
}

describe('FloodSet', () => {
  test.each([1, 2])('with f = %i rounds fails under f crashes, and no fewer', async (f) => {
    const instance = flooding(f + 2, f);
    const report = await searchCrashes(floodSet, { instance, maxCrashes: f, invariant: agree });
    expectChain(report.failure?.crashes, f);
    expect(report.exhaustiveUpTo).toBe(f - 1);

    const adversary = { crashes: report.failure?.crashes };
    const again = await run(floodSet, { instance, adversary, transport: 'memory:?hosts=2' });
    expect(agree(again)).toBe(false);
    const trace = parseTrace(JSON.stringify(report.failure?.trace));
    expect(trace.failure?.code).toBe('invariant');
    expect(trace.rounds.flatMap(({ crashed = [] }) => crashed)).toHaveLength(f);
  });

  test.runIf(isThorough).each([1, 2])(
    'with f + 1 rounds passes every schedule of f = %i crashes',
    async (f) => {
      const instance = flooding(f + 2, f + 1);
      const report = await searchCrashes(floodSet, { instance, maxCrashes: f, invariant: agree });
      expect(report).toEqual({ exhaustiveUpTo: f, runs: expect.any(Number) });
    },
  );

  test.runIf(isThorough).each([1, 2, 3])(
    'is broken by sampling where schedules abound, with seed %i',
    async (seed) => {
      const options = { instance: flooding(12, 3), maxCrashes: 5, invariant: agree, seed };
      const { failure, exhaustiveUpTo } = await searchCrashes(floodSet, options);
      expect(exhaustiveUpTo).toBe(0);
      expectChain(failure?.crashes, 3);
    },
  );

  test('is not called exhaustive when the runs give out', async () => {
    const options = { instance: flooding(4, 3), maxCrashes: 2, invariant: agree, maxRuns: 150 };
    expect(await searchCrashes(floodSet, options)).toEqual({ exhaustiveUpTo: 1, runs: 150 });
  });
});

const word = message('word');

/** Broadcasts twice, and answers with all that it heard: no two schedules that matter look alike. */
const witness = defineProtocol({
  name: 'witness',
  context: () => ({ heard: [] as string[] }),
  initial: 'talking',
  states: {
    talking: {
      entry: ({ context: { node } }) => node.broadcast(word, {}),
      exit: ({ context: { node, heard } }) => heard.push(node.heard(word).from.join('')),
      on: {
        round: [
          { guard: ({ event }) => event.round > 2, target: 'done' },
          { target: 'talking', reenter: true },
        ],
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => context.heard.join(),
});

test('an exhaustive search meets every outcome that brute force does', async () => {
  const choices = (node: number): Crash[][] => {
    const [a, b] = [0, 1, 2].filter((other) => other !== node);
    const crashesIn = (round: number) =>
      [[], [a], [b], [a, b]].map((reaches) => [{ node, round, reaches }]);
    return [[], ...[1, 2, 3, 4].flatMap(crashesIn)];
  };
  const schedules = choices(0)
    .flatMap((a) => choices(1).flatMap((b) => choices(2).map((c) => [...a, ...b, ...c])))
    .filter((crashes) => crashes.length <= 2);
  const expected = new Set<string>();
  for (const crashes of schedules) {
    expected.add(JSON.stringify((await run(witness, { n: 3, adversary: { crashes } })).outputs));
  }
  const met = new Set<string>();
  const { runs } = await searchCrashes(witness, {
    n: 3,
    maxCrashes: 2,
    invariant: ({ outputs }) => void met.add(JSON.stringify(outputs)),
  });
  expect(met).toEqual(expected);
  expect(met.size).toBeGreaterThan(30);
  expect(runs).toBeLessThan(schedules.length);
});

test('finds a crash that leaves others waiting, with the trace of the failed run', async () => {
  const follower = defineProtocol({
    name: 'follower',
    initial: 'waiting',
    states: {
      waiting: {
        entry: ({ context: { node } }) => node.rank === 2 && node.broadcast(word, {}),
        on: {
          round: [
            { guard: ({ context }) => context.node.heard(word).count > 0, target: 'led' },
            {},
          ],
        },
      },
      led: { type: 'final' },
    },
  });
  const options = { n: 3, maxRounds: 4, maxCrashes: 2, invariant: () => true };
  const { failure } = await searchCrashes(follower, options);
  expect(failure).toMatchObject({
    crashes: [{ node: 2, round: 1, reaches: [] }],
    error: { code: 'round-limit' },
    result: undefined,
    trace: { failure: { code: 'round-limit' } },
  });
});

test('says so when no crash is needed', async () => {
  const invariant = (): never => {
    throw new Error('Never true.');
  };
  expect(await searchCrashes(witness, { n: 2, maxCrashes: 1, invariant })).toMatchObject({
    exhaustiveUpTo: -1,
    failure: { crashes: [], trace: { failure: { message: 'Never true.' } } },
  });
});

test.each([
  [{ maxCrashes: undefined }, 'maxCrashes must be'],
  [{ maxRuns: 0 }, 'maxRuns must be'],
  [{ invariant: undefined }, 'needs an invariant'],
  [{ adversary: { crashes: [] } }, 'Remove adversary.crashes'],
  [{ seeds: 5 }, 'Give seed'],
  [{ maxLosses: 1 }, 'Use searchFaults'],
  [{ maxRun: 5 }, 'no "maxRun"'],
])('refuses %o', async (mistake, complaint) => {
  const options = { n: 2, maxCrashes: 1, invariant: () => true, ...mistake };
  await expect(searchCrashes(witness, options as never)).rejects.toThrow(complaint);
});
