import { type RoundSummary, run, type Trace } from '@roundtable/core';
import { forgetfulPaxos, paxos } from '@roundtable/examples/paxos';
import { forgetfulRaft, raft } from '@roundtable/examples/raft';
import { type RoundView, searchFaults } from '@roundtable/lab';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../test/support/thorough.js';
import { onEveryTransport, type Play } from './everywhere.js';

const proposals = [
  { value: 7, round: 1 },
  { value: 8, round: 2 },
];
const duel = { instance: { proposals, acceptors: 3 }, until: 'quiet' } as const;
const upTo =
  (last: number) =>
  ({ round }: RoundSummary) =>
    round === last;

const storm = {
  loss: 0.2,
  delay: 3,
  duplicates: 0.2,
  stableFrom: 20,
  pauses: [{ node: 4, rounds: [3, 7] }],
  crashes: [
    { node: 2, round: 3, restarts: 6 },
    { node: 0, round: 9, restarts: 11, reaches: [3] },
  ],
  cuts: [{ link: [1, 3], oneWay: true }],
} as const;

const sentIn = (trace: Trace | undefined, kind: string) =>
  (trace?.rounds ?? []).flatMap(({ sent = [] }) => sent.filter((each) => each.kind === kind));

/** By Paxos's definition: the values of the ballots that a majority of three has accepted. */
function chosenIn(trace: Trace | undefined): unknown[] {
  const isChosen = (ballot: unknown) =>
    new Set(
      sentIn(trace, 'accepted').flatMap(({ from, fields }) =>
        fields.ballot === ballot ? from : [],
      ),
    ).size > 1;
  const chosen = sentIn(trace, 'accept').filter(({ fields }) => isChosen(fields.ballot));
  return [...new Set(chosen.map(({ fields }) => fields.value))];
}

/** The terms in which two nodes have sent heartbeats. */
function disputedIn(trace: Trace | undefined): unknown[] {
  const beats = sentIn(trace, 'heartbeat');
  const leaders = new Map(beats.map(({ from, fields }) => [fields.term, from]));
  return beats
    .filter(({ from, fields }) => leaders.get(fields.term) !== from)
    .map(({ fields }) => fields.term);
}

function testStorms(play: Play, seeds = [1, 2]): void {
  test.each(seeds)('Paxos chooses one value in a storm, with seed %i', async (seed) => {
    const { outputs, trace, restarted } = await play(paxos, { ...duel, adversary: storm, seed });
    expect(restarted).toEqual([0, 2]);
    expect([7, 8]).toContain(outputs[0]);
    expect(outputs[1]).toBe(outputs[0]);
    expect(chosenIn(trace)).toEqual([outputs[0]]);
  });

  test.each(seeds)('Raft has one leader once a storm is over, with seed %i', async (seed) => {
    const { outputs, trace, late } = await play(raft, {
      n: 5,
      until: upTo(50),
      adversary: storm,
      seed,
    });
    expect(late).toBeGreaterThan(5);
    expect(disputedIn(trace)).toEqual([]);
    const last = sentIn(trace, 'heartbeat').at(-1);
    expect(outputs).toEqual(Array(5).fill({ term: last?.fields.term, leader: last?.from }));
  });
}

onEveryTransport([paxos, raft], testStorms, (play) =>
  describe.runIf(isThorough)('with a takeover while mail is late and a node is down', () =>
    testStorms(play, [3]),
  ),
);

describe('the search', () => {
  const agree = ({ outputs }: { outputs: unknown[] }) =>
    new Set(outputs.filter((value) => value !== undefined)).size <= 1;

  function oneLeaderPerTerm({ states, variables }: RoundView<{ term: number }>) {
    const terms = variables.filter((_, rank) => states[rank] === 'leader').map((own) => own?.term);
    return new Set(terms).size === terms.length;
  }

  test.runIf(isThorough)('finds that Paxos needs its promises to be durable', async () => {
    const limits = { maxRestarts: 1, maxLosses: 1, invariant: agree };
    const { failure, exhaustiveUpTo } = await searchFaults(forgetfulPaxos, { ...duel, ...limits });
    expect(exhaustiveUpTo).toBe(1);
    const again = { ...duel, adversary: failure?.adversary, seed: failure?.seed, trace: true };
    expect(chosenIn((await run(forgetfulPaxos, again)).trace)).toEqual([7, 8]);
    expect(chosenIn((await run(paxos, again)).trace)).toHaveLength(1);
  });

  test.runIf(isThorough)('finds that Raft needs its vote to be durable', async () => {
    const election = { n: 3, until: upTo(12) };
    const limits = { maxRestarts: 1, maxDelays: 1, seeds: 3, roundInvariant: oneLeaderPerTerm };
    const { failure } = await searchFaults(forgetfulRaft, { ...election, ...limits });
    const again = { ...election, adversary: failure?.adversary, seed: failure?.seed, trace: true };
    expect(disputedIn((await run(forgetfulRaft, again)).trace)).not.toEqual([]);
    expect(disputedIn((await run(raft, again)).trace)).toEqual([]);
  });

  test('finds nothing wrong with either as it should be', async () => {
    const limits = {
      maxCrashes: 1,
      maxRestarts: 3,
      maxLosses: 2,
      maxDelays: 2,
      seeds: 5,
      maxRuns: isThorough ? 600 : 60,
    };
    const reports = [
      await searchFaults(paxos, {
        ...duel,
        ...limits,
        invariant: ({ trace }) => chosenIn(trace).length <= 1,
      }),
      await searchFaults(raft, {
        n: 3,
        until: upTo(16),
        ...limits,
        roundInvariant: oneLeaderPerTerm,
      }),
    ];
    for (const { summary } of reports) expect(summary).toMatch(/^Not proven.*only sampled/);
  });
});
