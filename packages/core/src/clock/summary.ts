import type { Notes } from '../trace/trace.js';
import type { Tick } from './clock.js';

/** One round, over all hosts. It is the same however the nodes are split. */
export interface RoundSummary {
  readonly round: number;
  /** Nodes that took a step. */
  readonly awake: number;
  /** Nodes that have not finished. */
  readonly active: number;
  readonly messages: number;
  readonly words: number;
  /** Messages by kind. */
  readonly traffic: Readonly<Record<string, number>>;
  readonly notes: Notes;
  /** Under an adversary: the messages that did not arrive, and the nodes that crashed. */
  readonly lost?: number;
  readonly crashed?: readonly number[];
  /** Where there are any: the messages that will arrive late, and those that will arrive twice. */
  readonly late?: number;
  readonly doubled?: number;
  /** Where there are any: the nodes that began again, and those that were paused. */
  readonly restarted?: readonly number[];
  readonly paused?: readonly number[];
  /** Nodes per state, in a run that is traced, single-stepped or ended by a condition. */
  readonly states?: Readonly<Record<string, number>>;
}

const sum = (counts: readonly number[]): number => counts.reduce((a, b) => a + b, 0);

function addUp(
  counts: readonly (ReadonlyMap<string, number> | undefined)[],
): Record<string, number> {
  const totals = new Map<string, number>();
  for (const [key, count] of counts.flatMap((map) => [...(map ?? [])])) {
    if (count > 0) totals.set(key, (totals.get(key) ?? 0) + count);
  }
  return Object.freeze(Object.fromEntries([...totals].sort(([a], [b]) => (a < b ? -1 : 1))));
}

function timingOf(reports: Tick['reports']): Partial<RoundSummary> {
  const late = sum(reports.map((report) => report.late ?? 0));
  const doubled = sum(reports.map((report) => report.doubled ?? 0));
  const restarted = Object.freeze(reports.flatMap((report) => report.restarted ?? []));
  const paused = Object.freeze(reports.flatMap((report) => report.paused ?? []));
  return {
    ...(late > 0 && { late }),
    ...(doubled > 0 && { doubled }),
    ...(restarted.length > 0 && { restarted }),
    ...(paused.length > 0 && { paused }),
  };
}

/** Frozen, because listeners get the same object that the counts and the trace are taken from. */
export function summarise({ round, reports }: Tick): RoundSummary {
  const traffic = addUp(reports.map((report) => report.traffic));
  const notes: Record<string, Notes[string]> = {};
  for (const [key, value] of reports.flatMap((report) => Object.entries(report.notes))) {
    notes[key] ??= value;
  }
  return Object.freeze({
    round,
    awake: sum(reports.map((report) => report.awake)),
    active: sum(reports.map((report) => report.active)),
    messages: sum(Object.values(traffic)),
    words: sum(reports.map((report) => report.words)),
    traffic,
    notes: Object.freeze(notes),
    ...(reports[0].crashed && {
      lost: sum(reports.map((report) => report.lost ?? 0)),
      crashed: Object.freeze(reports.flatMap((report) => report.crashed ?? [])),
    }),
    ...timingOf(reports),
    ...(reports[0].states && { states: addUp(reports.map((report) => report.states?.population)) }),
  });
}
