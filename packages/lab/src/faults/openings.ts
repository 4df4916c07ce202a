// The schedules of a protocol form a tree: a run shows which fault can be added to it next.
import type { Trace, TraceMessage } from '@roundtable/core';
import {
  countOf,
  type Fault,
  inOrder,
  KINDS,
  type Kind,
  type Place,
  type Schedule,
} from './schedules.js';

/** The schedules that a search is about. */
export interface Limits {
  readonly most: Readonly<Record<Kind, number>>;
  readonly longestDowntime: number;
  readonly longestDelay: number;
}

/** A place for a fault. Each subset of its recipients, with each duration, makes another fault. */
export interface Opening extends Place {
  readonly kind: Kind;
  readonly recipients: readonly number[];
  /** Durations run from 1 up to this. It is 0 for a fault that has none. */
  readonly longest: number;
}

/**
 * Where one more fault can follow those of `schedule`, whose run left `trace`. A fault changes
 * nothing that is sent up to its own round, so the trace tells what it would take away.
 */
export function openingsAfter(schedule: Schedule, trace: Trace, limits: Limits): Opening[] {
  const { n, chart, states, byzantine = [], stableFrom = Infinity } = trace;
  const allowed = KINDS.filter((kind) => countOf(kind, schedule) < limits.most[kind]);
  if (allowed.length === 0) return [];
  const longest = {
    crash: 0,
    restart: limits.longestDowntime,
    loss: 0,
    delay: limits.longestDelay,
  };
  const last = schedule.at(-1);
  const openingsAt = (
    place: Place,
    kinds: readonly Kind[],
    recipients: number[] = [],
  ): Opening[] =>
    last && inOrder(last, place) >= 0
      ? []
      : kinds
          .filter((kind) => allowed.includes(kind))
          .map((kind) => ({ ...place, kind, recipients, longest: longest[kind] }));

  const ranks = [...Array(n).keys()];
  const ends = chart?.states.filter(({ type }) => type === 'final').map(({ path }) => path) ?? [];
  const up = new Set(ranks.filter((rank) => !byzantine.includes(rank)));
  /** The nodes that may yet read a message. */
  const readers = new Set(ranks);
  for (const { kind, node } of schedule) if (kind === 'crash') readers.delete(node);

  const openings: Opening[] = [];
  for (const { round, changes, sent = [], crashed = [], restarted = [] } of trace.rounds) {
    const finished = changes.filter(
      (_, at) => at % 2 === 0 && ends.includes(states[changes[at + 1]]),
    );
    // A node that finishes in this round reads nothing more, unless it also crashes and restarts.
    if (!allowed.includes('restart')) for (const rank of finished) readers.delete(rank);
    for (const rank of restarted) up.add(rank);
    for (const node of ranks.filter((rank) => up.has(rank))) {
      const recipients = recipientsOf(node, sent, readers);
      openings.push(...openingsAt({ round, node }, ['crash', 'restart'], recipients));
    }
    for (const node of round < stableFrom ? ranks : []) {
      for (const to of recipientsOf(node, sent, readers)) {
        openings.push(...openingsAt({ round, node, to }, ['loss', 'delay']));
      }
    }
    for (const rank of finished) readers.delete(rank);
    for (const rank of [...finished, ...crashed]) up.delete(rank);
  }
  return openings;
}

/** The other nodes that a sender's messages reach, ascending. */
function recipientsOf(
  sender: number,
  sent: readonly TraceMessage[],
  readers: ReadonlySet<number>,
): number[] {
  const reached = sent
    .filter(({ from }) => from === sender)
    .flatMap(({ to, lost = [] }) =>
      (to === null ? [...readers] : [to]).filter((rank) => !lost.includes(rank)),
    );
  return [...new Set(reached)]
    .filter((to) => to !== sender && readers.has(to))
    .sort((a, b) => a - b);
}

/** A schedule that has passed, with the faults that may be added to it. */
export interface Branch {
  readonly seed: number;
  readonly schedule: Schedule;
  readonly openings: readonly Opening[];
}

export const countFaults = (openings: readonly Opening[]): number =>
  openings.reduce(
    (sum, { recipients, longest }) => sum + 2 ** recipients.length * (longest || 1),
    0,
  );

export function* everyFault(openings: readonly Opening[]): Generator<Fault> {
  for (const { recipients, longest, ...place } of openings) {
    for (let subset = 0; subset < 2 ** recipients.length; subset++) {
      const reaches = recipients.filter((_, bit) => (subset >> bit) & 1);
      for (let duration = Math.min(1, longest); duration <= longest; duration++) {
        yield { ...place, reaches, duration };
      }
    }
  }
}
