import type { StateValue } from 'xstate';
import { storable, type TraceMessage } from '../trace.js';
import type { StateReport } from '../wire/report.js';
import type { Sent } from './outbox.js';

/** A state as a dotted path. `&` joins parallel regions, sorted because XState's order varies. */
export function statePath(value: StateValue | undefined): string {
  if (typeof value !== 'object') return value ?? '';
  return Object.entries(value)
    .map(([key, child]) => [key, statePath(child)].filter(Boolean).join('.'))
    .sort()
    .join('&');
}

/** Follows which state each of a host's nodes is in, for a trace. */
export class StateCensus {
  private readonly states: string[] = [];
  private readonly population = new Map<string, number>();
  private moved: number[] = [];
  private movedTo: string[] = [];

  /** Ranks that are multiples of `stride` are watched one by one. */
  constructor(
    private readonly first: number,
    private readonly stride: number,
  ) {}

  record(rank: number, value: StateValue): void {
    const state = statePath(value);
    const previous = this.states[rank - this.first];
    if (state === previous) return;
    this.states[rank - this.first] = state;
    if (previous !== undefined) this.count(previous, -1);
    this.count(state, 1);
    if (rank % this.stride === 0) {
      this.moved.push(rank);
      this.movedTo.push(state);
    }
  }

  take(): StateReport {
    const report = { population: this.population, moved: this.moved, movedTo: this.movedTo };
    this.moved = [];
    this.movedTo = [];
    return report;
  }

  private count(state: string, change: number): void {
    this.population.set(state, (this.population.get(state) ?? 0) + change);
  }
}

export function listMessages({ broadcasts, mail }: Sent): TraceMessage[] {
  return [...broadcasts, ...mail.flat()]
    .flatMap(({ kind, from, to, words }) =>
      Array.from(from, (sender, at) => ({
        from: sender,
        to: to ? to[at] : null,
        kind: kind.name,
        fields: Object.fromEntries(
          kind.fields.map((field, word) => [field, storable(words[word][at])]),
        ),
      })),
    )
    .sort((a, b) => a.from - b.from || (a.to ?? -1) - (b.to ?? -1));
}
