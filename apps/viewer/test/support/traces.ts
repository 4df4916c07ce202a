import type { Trace, TraceRound } from '@roundtable/core';

const silent = { awake: 0, messages: 0, words: 0, traffic: {}, notes: {}, changes: [] };

/** Three rounds in which the last watched node comes to lead. Node 0 must be watched. */
export function electionTrace(n: number, watchedCount: number = n): Trace {
  const watched = Array.from({ length: watchedCount }, (_, at) =>
    Math.floor((at * n) / watchedCount),
  );
  const leader = watched[watchedCount - 1];
  const rounds: TraceRound[] = [
    {
      round: 1,
      awake: n,
      messages: n - 1,
      words: n - 1,
      traffic: { bid: n - 1 },
      notes: { stage: 1, phase: 1 },
      population: [n],
      changes: watched.flatMap((rank) => [rank, 0]),
      sent: [{ from: leader, to: null, kind: 'bid', fields: { value: 'Infinity' } }],
    },
    {
      ...silent,
      round: 2,
      awake: n,
      messages: 1,
      words: 1,
      traffic: { vote: 1 },
      population: [1, n - 1],
      changes: watched.slice(0, -1).flatMap((rank) => [rank, 1]),
      sent: [{ from: 0, to: leader, kind: 'vote', fields: { weight: 0.5 } }],
    },
    { ...silent, round: 3, awake: 1, notes: { phase: 2 }, population: [1, n - 1], sent: [] },
    { ...silent, round: 4, population: [0, n - 1, 1], changes: [leader, 2] },
  ];
  return {
    kind: 'roundtable-trace',
    format: 1,
    protocol: { name: 'election', version: 1 },
    n,
    seed: 1,
    states: ['voting.bidding', 'follower', 'leader'],
    watched,
    rounds,
  };
}
