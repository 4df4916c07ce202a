import {
  type Adversary,
  defineProtocol,
  message,
  parseTrace,
  type RunOptions,
  run,
} from '@roundtable/core';
import { floodSet } from '@roundtable/examples/flood-set';
import { type RoundView, searchCrashes, searchFaults } from '@roundtable/lab';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';

const word = message('word', ['round']);

/** Two nodes write to each other in two rounds, and keep a diary of all that they live through. */
const diarist = defineProtocol({
  name: 'diarist',
  context: (node) => ({ diary: [] as string[], born: node.round, luck: node.random() }),
  durable: ['diary'],
  initial: 'living',
  states: {
    living: {
      entry: ({ context: { node, diary, born } }) => {
        diary.push(`${born}:${node.round}:${node.mail(word).round}`);
        if (node.round <= 2) node.sendAll(word, { round: node.round });
      },
      always: {
        guard: ({ context }) => context.node.round >= 2 + context.node.rank,
        target: 'done',
      },
      on: { round: { target: 'living', reenter: true } },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => context.diary.join(' '),
});

/** Every adversary with at most one fault of each kind, whether or not the fault can strike. */
function everyAdversary(): Adversary[] {
  const places = [0, 1].flatMap((node) => [1, 2, 3, 4, 5].map((round) => ({ node, round })));
  const crashes = places.flatMap((place) =>
    [[], [1 - place.node]].map((reaches) => ({ ...place, reaches })),
  );
  const restarts = crashes.map((crash) => ({ ...crash, restarts: crash.round + 1 }));
  const cuts = places
    .filter(({ round }) => round <= 2)
    .map(
      ({ node, round }) =>
        ({ link: [node, 1 - node], oneWay: true, rounds: [round, round] }) as const,
    );
  const delays = cuts.flatMap((cut) => [1, 2].map((by) => ({ ...cut, by })));
  const atMostOne = <Fault>(faults: Fault[]) => [[], ...faults.map((fault) => [fault])];
  return atMostOne(restarts).flatMap((restart) => [
    ...atMostOne(cuts).flatMap((cut) =>
      atMostOne(delays).map((delay) => ({ crashes: restart, cuts: cut, delays: delay })),
    ),
    ...crashes
      .filter(({ node, round }) =>
        restart.every((other) => other.node !== node || other.round < round),
      )
      .map((crash) => ({ crashes: [...restart, crash] })),
  ]);
}

test.runIf(isThorough)(
  'an exhaustive search meets every outcome that brute force does, and no other',
  async () => {
    const expected = new Set<string>();
    for (const adversary of everyAdversary()) {
      expected.add(JSON.stringify((await run(diarist, { n: 2, adversary })).outputs));
    }
    const met = new Set<string>();
    const invariant = ({ outputs }: { outputs: unknown }) =>
      met.add(JSON.stringify(outputs)).size > 0;
    const options = { n: 2, maxRestarts: 1, longestDowntime: 1, longestDelay: 2, invariant };
    const report = await searchFaults(diarist, { ...options, maxLosses: 1, maxDelays: 1 });
    await searchFaults(diarist, { ...options, maxCrashes: 1 });
    expect(met).toEqual(expected);
    expect(met.size).toBeGreaterThan(50);
    expect(report).toEqual({
      isProven: true,
      exhaustiveUpTo: 3,
      runs: expect.any(Number),
      summary: `Proven for this instance and seed 1, in ${report.runs} runs: every schedule of up to 1 restart (within 1 round), 1 loss and 1 delay (of up to 2 rounds) passes.`,
    });
  },
);

test('says what it has covered when the runs give out, and when no fault was asked for', async () => {
  const options = { n: 2, seeds: 2, invariant: () => true };
  expect(await searchFaults(diarist, { ...options, maxLosses: 3, maxRuns: 9 })).toMatchObject({
    isProven: false,
    exhaustiveUpTo: 1,
    runs: 9,
    summary: expect.stringMatching(/^Not proven .* 2 seeds.* up to 1 fault passes/),
  });
  expect((await searchFaults(diarist, options)).summary).toMatch(/in 2 runs. No fault was tried/);
});

test('a sampled failure is shrunk to what it needs, and keeps the faults of every run', async () => {
  const adversary = { cuts: [{ link: [1, 0], oneWay: true }] } as const;
  const { failure, summary } = await searchFaults(diarist, {
    n: 2,
    adversary,
    maxRestarts: 3,
    maxLosses: 3,
    maxDelays: 3,
    maxRuns: 30,
    invariant: ({ outputs }) => !outputs[1]?.includes(':1,2'),
  });
  const delays = [{ link: [0, 1], oneWay: true, rounds: [1, 1], by: 1 }];
  expect(failure?.adversary).toEqual({ ...adversary, delays });
  expect(summary).toMatch(/^Fails with seed 1, under 1 delay\./);
  const again = await run(diarist, { n: 2, adversary: failure?.adversary, seed: failure?.seed });
  expect(again.outputs).toEqual(failure?.result?.outputs);
  expect(parseTrace(JSON.stringify(failure?.trace)).failure?.code).toBe('invariant');
});

test('a round invariant sees every step, with the variables themselves', async () => {
  const seen: unknown[] = [];
  await searchFaults(diarist, {
    n: 2,
    adversary: { crashes: [{ node: 1, round: 1, restarts: 3 }] },
    roundInvariant: ({ round, states, variables }: RoundView<{ born: number }>) =>
      seen.push([round, ...states, variables[1]?.born]),
  });
  expect(seen).toEqual([
    [1, 'living', 'living', 1],
    [2, 'done', undefined, undefined],
    [3, 'done', 'done', 3],
  ]);
});

test('a round invariant finds a seed and a passing state that no output shows', async () => {
  const roundInvariant = ({ round, variables }: RoundView<{ born: number; luck: number }>) =>
    !variables.some((own) => own?.born === round && round > 1 && own.luck > 0.95) || 'Too lucky.';
  const { failure } = await searchFaults(diarist, {
    n: 2,
    maxRestarts: 1,
    seeds: 40,
    roundInvariant,
  });
  expect(failure?.seed).toBeGreaterThan(1);
  expect(failure?.adversary.crashes).toMatchObject([{ round: 1, reaches: [], restarts: 2 }]);
  expect(failure?.trace.failure?.message).toBe(
    'The invariant does not hold after round 2. Too lucky.',
  );
});

const broken = { instance: { values: [0, 1, 1], rounds: 1 }, maxCrashes: 1 };
const agree = ({ outputs }: { outputs: unknown[] }) =>
  new Set(outputs.filter((value) => value !== undefined)).size <= 1;

test.each([searchFaults, searchCrashes])('%o is not fooled by an invariant', async (search) => {
  const listed = await search(floodSet, {
    ...broken,
    invariant: (result) => [agree(result), true],
  });
  expect(listed.failure).toBeDefined();
  for (const wrap of [
    () => {},
    (ok: boolean) => ({ ok }),
    (ok: boolean) => [Promise.resolve(ok)],
  ]) {
    const report = await search(floodSet, {
      ...broken,
      invariant: (result) => wrap(agree(result)),
    });
    expect(report.warnings).toEqual([expect.stringContaining('gave no verdict')]);
    expect(report).not.toHaveProperty('isProven', true);
  }
});

test.each([
  [{ maxLosses: -1 }, 'maxLosses must be'],
  [{ longestDelay: 0 }, 'longestDelay must be'],
  [{ seeds: [] }, 'at least one seed'],
  [{ seeds: 2, seed: 1 }, 'not both'],
  [{ seeds: 9, maxRuns: 5 }, 'Raise maxRuns'],
  [{ roundInvariant: 1 }, 'needs an invariant'],
  [{ maxRestarts: 1, adversary: { crashes: [{ node: 0, round: 1 }] } }, 'Remove adversary.crashes'],
  [{ maxLoses: 1 }, /no "maxLoses".* also takes .*maxLosses/],
  [{ maxLosses: '1' }, 'not "1"'],
  [{ roundInvariant: async () => true }, 'Remove its "async"'],
  [{ roundInvariant: () => true, transport: 'worker:' }, 'roundInvariant needs the nodes'],
])('refuses %o', async (mistake, complaint) => {
  const options = { n: 2, invariant: () => true, ...mistake };
  await expect(searchFaults(diarist, options as never)).rejects.toThrow(complaint);
});

const scribe = defineProtocol({
  name: 'scribe',
  size: (logs: number[][]) => logs.length,
  inputs: (logs: number[][]) => (rank) => logs[rank],
  initial: 'writing',
  states: {
    writing: {
      entry: ({ context: { node } }) => {
        (node.input as number[]).push(node.round);
        node.sleep();
      },
      on: { round: {} },
    },
  },
});

test('runs that change their instance prove nothing, and quiet ones say where they end', async () => {
  const options = { until: 'quiet', maxRestarts: 1, invariant: () => true } as const;
  const { isProven, summary } = await searchFaults(scribe, { ...options, instance: [[]] });
  expect(isProven).toBe(false);
  expect(summary).toMatch(/after a run had gone quiet.*changed their instance/);
});

test('a wait that no search could shrink is refused', async () => {
  const options = { n: 2, maxDelays: 1, longestDelay: 1e9, invariant: () => true };
  await expect(searchFaults(diarist, options)).rejects.toThrow('1000 at the most');
});

test('a summary names all that narrows the runs, proven or not', async () => {
  const options = {
    n: 2,
    maxLosses: 1,
    adversary: { stableFrom: 2, duplicates: 0.5, loss: 0, cuts: [], seed: 3 },
    until: ({ round }: { round: number }) => round === 2,
    invariant: () => true,
  };
  const bounds =
    "Every run also had the adversary's duplicates, which the search did not vary. No loss or " +
    'delay was tried from round 2 on, since that is stableFrom. No run was followed after until ' +
    'had ended it.';
  expect((await searchFaults(diarist, options)).summary).toBe(
    `Proven for this instance and seed 1, in 3 runs: every schedule of up to 1 loss passes. ${bounds}`,
  );
  expect((await searchFaults(diarist, { ...options, maxRuns: 2 })).summary).toContain(bounds);
});

test('a round invariant is not shown a round that never took place', async () => {
  const lastRounds = async (options: RunOptions<void>): Promise<number[]> => {
    const rounds: number[] = [];
    await searchFaults(diarist, { ...options, roundInvariant: ({ round }) => rounds.push(round) });
    return rounds;
  };
  expect(await lastRounds({ n: 2, until: ({ round }) => round === 1 })).toEqual([1]);
  // With its partner down, node 0 finishes as it sends, and nobody is left to read.
  expect(await lastRounds({ n: 2, adversary: { crashes: [{ node: 1, round: 1 }] } })).toEqual([
    1, 2,
  ]);
  expect(await lastRounds({ n: 2 })).toEqual([1, 2, 3]);
});

test.each([searchFaults, searchCrashes])('%o warns of runs that do not repeat', async (search) => {
  let calls = 0;
  const fickle = defineProtocol({
    name: 'fickle',
    initial: 'done',
    states: { done: { type: 'final' } },
    output: () => calls++,
  });
  for (const verdict of [true, false]) {
    const report = await search(fickle, { n: 1, maxCrashes: 0, invariant: () => verdict });
    expect(report.warnings).toEqual([expect.stringContaining('went another way')]);
    expect(report).not.toHaveProperty('isProven', true);
  }
  // Neither a failed invariant nor a failed run is a reason to warn.
  for (const limit of [{ invariant: () => false }, { invariant: () => true, maxRounds: 1 }]) {
    const report = await search(diarist, { n: 2, maxCrashes: 1, ...limit });
    expect(report.failure).toBeDefined();
    expect(report.warnings).toBeUndefined();
  }
});
