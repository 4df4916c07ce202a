// A schedule is a list of faults. This file has what a fault is, and how a schedule gets simpler.
import type { Adversary, Crash } from '@roundtable/core';

export const KINDS = ['crash', 'restart', 'loss', 'delay'] as const;
export type Kind = (typeof KINDS)[number];

/** Where a fault strikes: a node in a round, or with `to` what that node then sends on one link. */
export interface Place {
  readonly round: number;
  readonly node: number;
  readonly to?: number;
}

export interface Fault extends Place {
  readonly kind: Kind;
  /** Whom the last messages of a node that crashes reach. */
  readonly reaches: readonly number[];
  /** The rounds until the restart, or by which the message is late. Otherwise 0. */
  readonly duration: number;
}

/** Its faults are in order. */
export type Schedule = readonly Fault[];

export const isOnLink = ({ to }: Place): boolean => to !== undefined;

/** By round. Within one, nodes come before links, since a crash takes messages with it. */
export function inOrder(a: Place, b: Place): number {
  const nodesFirst = Number(isOnLink(a)) - Number(isOnLink(b));
  return a.round - b.round || nodesFirst || a.node - b.node || (a.to ?? 0) - (b.to ?? 0);
}

export const countOf = (kind: Kind, schedule: Schedule): number =>
  schedule.filter((fault) => fault.kind === kind).length;

function crashesOf(schedule: Schedule): Crash[] {
  return schedule
    .filter((fault) => !isOnLink(fault))
    .map(({ kind, node, round, reaches, duration }) => ({
      node,
      round,
      reaches,
      ...(kind === 'restart' && { restarts: round + duration }),
    }));
}

/** The adversary that plays a schedule on top of the faults that every run has. */
export function adversaryOf(schedule: Schedule, always: Adversary = {}): Adversary {
  const linkOf = ({ node, to = node, round }: Fault) =>
    ({ link: [node, to], oneWay: true, rounds: [round, round] }) as const;
  const crashes = crashesOf(schedule);
  const cuts = schedule.filter(({ kind }) => kind === 'loss').map(linkOf);
  const delays = schedule
    .filter(({ kind }) => kind === 'delay')
    .map((fault) => ({ ...linkOf(fault), by: fault.duration }));
  return {
    ...always,
    ...(crashes.length > 0 && { crashes }),
    ...(cuts.length > 0 && { cuts: [...(always.cuts ?? []), ...cuts] }),
    ...(delays.length > 0 && { delays: [...(always.delays ?? []), ...delays] }),
  };
}

/** The schedules one step simpler: a fault fewer, a recipient fewer, a crash sooner, a wait shorter. */
export function* simplerThan(schedule: Schedule): Generator<Schedule> {
  for (const at of schedule.keys()) yield schedule.toSpliced(at, 1);
  for (const [at, fault] of schedule.entries()) {
    for (const left of fault.reaches.keys()) {
      yield schedule.with(at, { ...fault, reaches: fault.reaches.toSpliced(left, 1) });
    }
    for (let round = 1; round < fault.round && !isOnLink(fault); round++) {
      const sooner = schedule.with(at, { ...fault, round }).sort(inOrder);
      if (crashesOnlyWhenUp(sooner)) yield sooner;
    }
    for (let duration = 1; duration < fault.duration; duration++) {
      yield schedule.with(at, { ...fault, duration });
    }
  }
}

function crashesOnlyWhenUp(schedule: Schedule): boolean {
  const upFrom = new Map<number, number>();
  for (const { node, round, restarts = Infinity } of crashesOf(schedule)) {
    if (round < (upFrom.get(node) ?? 1)) return false;
    upFrom.set(node, restarts);
  }
  return true;
}
