import { type Adversary, run } from '@roundtable/core';
import { TIMEOUT, twoPhaseCommit } from '@roundtable/examples/two-phase-commit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onEveryTransport } from './everywhere.js';

const ALL_WILLING = [true, true, true, true];

/** What all decide if every vote is in time. */
const unanimous = (willing: readonly boolean[]) =>
  willing.map(() => (willing.every(Boolean) ? 'commit' : 'abort'));

// Votes are cast in round 2, and the coordinator decides in round 3.
const harmless: Record<string, Adversary> = {
  'nothing goes wrong': {},
  'the coordinator crashes as it tells one node': {
    crashes: [{ node: 0, round: 3, reaches: [1], restarts: 14 }],
  },
  'a participant crashes after its vote': {
    crashes: [{ node: 2, round: 2, reaches: [0], restarts: 20 }],
  },
  'a participant crashes as it decides': { crashes: [{ node: 2, round: 4, restarts: 6 }] },
  'all messages are doubled, and some are late': { duplicates: 1, delay: 1 },
};

onEveryTransport([twoPhaseCommit], (play) => {
  test.each(Object.entries(harmless))('all commit if %s', async (_, adversary) => {
    const { outputs } = await play(twoPhaseCommit, {
      instance: ALL_WILLING,
      adversary,
      until: 'quiet',
    });
    expect(outputs).toEqual(unanimous(ALL_WILLING));
  });

  test('all abort if one is unwilling', async () => {
    const instance = [true, true, true, false];
    const { outputs } = await play(twoPhaseCommit, { instance, until: 'quiet' });
    expect(outputs).toEqual(unanimous(instance));
  });

  test.each([
    [TIMEOUT - 2, 'commit'],
    [TIMEOUT - 1, 'abort'],
  ])('with a vote that is %i rounds late, all %s', async (by, decision) => {
    const adversary = { delays: [{ link: [1, 0] as const, oneWay: true, by }] };
    const { outputs } = await play(twoPhaseCommit, {
      instance: ALL_WILLING,
      adversary,
      until: 'quiet',
    });
    expect(outputs).toEqual(Array(4).fill(decision));
  });
});

test('those who voted yes are blocked while the coordinator is down', async () => {
  const { outputs } = await run(twoPhaseCommit, {
    instance: ALL_WILLING,
    adversary: { crashes: [{ node: 0, round: 3, reaches: [1] }] },
    until: ({ round }) => round === 10 * TIMEOUT,
  });
  expect(outputs).toEqual([undefined, 'commit', undefined, undefined]);
});

test('under any faults that pass, all decide alike, and commit only if all are willing', async () => {
  const crash = fc
    .record({
      node: fc.nat(3),
      round: fc.integer({ min: 1, max: 8 }),
      down: fc.integer({ min: 1, max: 9 }),
      isHeard: fc.boolean(),
    })
    .map(({ node, round, down, isHeard }) => ({
      node,
      round,
      restarts: round + down,
      reaches: isHeard ? [node === 0 ? 1 : 0] : [],
    }));
  const adversaries = fc.record({
    seed: fc.nat(),
    loss: fc.constantFrom(0, 0.2),
    delay: fc.nat(2),
    duplicates: fc.constantFrom(0, 0.3),
    stableFrom: fc.constant(30),
    crashes: fc.uniqueArray(crash, { selector: ({ node }) => node }),
  });
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(fc.nat(15), adversaries, async (unwilling, adversary) => {
      const instance = ALL_WILLING.map((_, rank) => rank !== unwilling);
      const { outputs } = await run(twoPhaseCommit, { instance, adversary, until: 'quiet' });
      expect([Array(4).fill('abort'), unanimous(instance)]).toContainEqual(outputs);
      if (adversary.crashes.length > 0) seen.add(outputs[0]);
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(seen).toEqual(new Set(['commit', 'abort']));
});
