// The crash schedules of a protocol form a tree: a run shows which crash can be added to it next.
import type { Crash as AnyCrash, Trace } from '@roundtable/core';

type Crash = AnyCrash & { readonly reaches: readonly number[] };

/** Ordered by round, then by node. */
export type Schedule = readonly Crash[];

/** A step in which a node may crash. Each subset of its recipients makes another crash. */
export interface Opening {
  readonly node: number;
  readonly round: number;
  readonly recipients: readonly number[];
}

const inOrder = (a: AnyCrash, b: AnyCrash): number => a.round - b.round || a.node - b.node;

/**
 * Where one more crash can follow those of `schedule`, whose run left `trace`. A crash changes
 * nothing up to its own round, so the trace tells whom the node would then be sending to.
 */
export function openingsAfter(schedule: Schedule, trace: Trace): Opening[] {
  const { n, chart, states, byzantine = [] } = trace;
  const last = schedule.at(-1);
  const ends = chart?.states.filter(({ type }) => type === 'final').map(({ path }) => path) ?? [];
  const running = new Set(Array(n).keys());
  for (const { node } of schedule) running.delete(node);
  return trace.rounds.flatMap(({ round, changes, sent = [] }) => {
    const senders = [...running].filter(
      (node) => !byzantine.includes(node) && (!last || inOrder(last, { node, round }) < 0),
    );
    // A node that finishes in this round may still crash in it, but reads nothing more.
    for (let at = 0; at < changes.length; at += 2) {
      if (ends.includes(states[changes[at + 1]])) running.delete(changes[at]);
    }
    return senders.map((node) => {
      const addressed = new Set(sent.filter(({ from }) => from === node).map(({ to }) => to));
      const hears = (rank: number): boolean => addressed.has(null) || addressed.has(rank);
      return { node, round, recipients: [...running].filter((to) => to !== node && hears(to)) };
    });
  });
}

export const countOf = (openings: readonly Opening[]): number =>
  openings.reduce((sum, { recipients }) => sum + 2 ** recipients.length, 0);

export function* everyCrash(openings: readonly Opening[]): Generator<Crash> {
  for (const { node, round, recipients } of openings) {
    for (let subset = 0; subset < 2 ** recipients.length; subset++) {
      yield { node, round, reaches: recipients.filter((_, bit) => (subset >> bit) & 1) };
    }
  }
}

/**
 * Even chances would hardly ever make a chain, in which each crash tells only the next node to
 * crash, and that is how agreement breaks. So such chains, and early crashes, get more.
 */
export function randomCrash(
  openings: readonly Opening[],
  last: Crash | undefined,
  random: () => number,
): Crash {
  const anyOf = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const likely = openings.filter(({ node, round }) =>
    last ? round === last.round + 1 && last.reaches.includes(node) : round === 1,
  );
  const { node, round, recipients } = anyOf(likely.length && random() < 0.6 ? likely : openings);
  if (recipients.length > 0 && random() < 0.6) return { node, round, reaches: [anyOf(recipients)] };
  const share = random();
  return { node, round, reaches: recipients.filter(() => random() < share) };
}

/** The schedules one step simpler: a crash fewer, a recipient fewer, or a crash sooner. */
export function* simplerThan(schedule: Schedule): Generator<Schedule> {
  for (const at of schedule.keys()) yield schedule.toSpliced(at, 1);
  for (const [at, crash] of schedule.entries()) {
    for (const left of crash.reaches.keys()) {
      yield schedule.with(at, { ...crash, reaches: crash.reaches.toSpliced(left, 1) });
    }
    for (let round = 1; round < crash.round; round++) {
      yield schedule.with(at, { ...crash, round }).sort(inOrder);
    }
  }
}
