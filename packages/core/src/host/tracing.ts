import type { AnyMachineSnapshot } from 'xstate';
import { pathOf } from '../chart/call-stack.js';
import { type TraceMarks, watchStride } from '../trace/trace.js';
import type { TracePlan } from '../transport/transport.js';
import type { Section } from '../wire/exchange.js';
import type { Column, Report } from '../wire/report.js';
import type { Fates } from './interference.js';
import { listMessages } from './message-list.js';
import type { Sent } from './outbox.js';
import { VariableLog } from './variables.js';

/** The largest run whose variables are recorded unasked. */
const SMALL_RUN = 64;
/** With more watched nodes than this, broadcasts are not sampled. */
const MOST_WATCHED = 5_000;

/** Follows a host's nodes through their states, for a trace. */
export class Tracer {
  readonly variables: VariableLog;
  private readonly states: string[] = [];
  private readonly population = new Map<string, number>();
  /** Ranks that are multiples of this are watched one by one. */
  private readonly stride: number;
  private readonly moved = new Map<number, string>();
  /** Each node's marked links as last reported, and as it has marked them in this round. */
  private readonly marks = new Map<number, readonly number[]>();
  private readonly newMarks = new Map<number, readonly number[]>();

  constructor(
    private readonly plan: TracePlan,
    private readonly first: number,
    private readonly n: number,
    private readonly traitors: ReadonlySet<number> | undefined,
  ) {
    this.stride = watchStride(n, plan.watch);
    const chosen = plan.variablesOf && new Set(plan.variablesOf);
    this.variables = new VariableLog((rank) => chosen?.has(rank) ?? n <= SMALL_RUN);
  }

  record(rank: number, snapshot: AnyMachineSnapshot): void {
    this.move(rank, this.traitors?.has(rank) ? '(byzantine)' : pathOf(snapshot));
    this.variables.record(rank, snapshot.context);
  }

  move(rank: number, state: string): void {
    const previous = this.states[rank - this.first];
    if (state === previous) return;
    this.states[rank - this.first] = state;
    if (previous !== undefined) this.count(previous, -1);
    this.count(state, 1);
    if (rank % this.stride === 0) this.moved.set(rank, state);
  }

  /** A node that is paused before its first step has no state yet. */
  hold(rank: number): void {
    this.move(rank, this.states[rank - this.first] ?? '(starting)');
  }

  crash(rank: number): void {
    this.move(rank, '(crashed)');
    this.mark(rank, []);
    this.variables.retract(rank);
  }

  mark(rank: number, to: readonly number[]): void {
    if (rank % this.stride === 0) this.newMarks.set(rank, to);
  }

  take(
    sent: Sent,
    fates: Fates | undefined,
    isActive: (rank: number) => boolean,
  ): Pick<Report, 'states' | 'sent' | 'columns' | 'variables' | 'marks'> {
    const moves = [...this.moved].sort(([a], [b]) => a - b);
    this.moved.clear();
    return {
      states: {
        population: this.population,
        moved: moves.map(([rank]) => rank),
        movedTo: moves.map(([, state]) => state),
      },
      ...(this.n <= this.plan.messagesUpTo
        ? { sent: listMessages(sent, this.n, fates) }
        : { columns: columnsOf(sent.broadcasts, this.n, this.stride) }),
      variables: this.variables.take(isActive),
      marks: this.takeMarks(),
    };
  }

  private takeMarks(): TraceMarks[] {
    const changed = [...this.newMarks]
      .filter(([node, to]) => `${to}` !== `${this.marks.get(node) ?? []}`)
      .sort(([a], [b]) => a - b);
    this.newMarks.clear();
    for (const [node, to] of changed) this.marks.set(node, to);
    return changed.map(([node, to]) => ({ node, to }));
  }

  private count(state: string, change: number): void {
    this.population.set(state, (this.population.get(state) ?? 0) + change);
  }
}

/** What a host reports of its broadcasts. Ranks that are multiples of `stride` are watched. */
function columnsOf(broadcasts: readonly Section[], n: number, stride: number): Column[] {
  if (n > MOST_WATCHED * stride) return [];
  return broadcasts.flatMap(({ kind, from, words }) => {
    const isWatched = (_: number, at: number): boolean => from[at] % stride === 0;
    const senders = from.filter(isWatched);
    return (senders.length > 0 ? kind.fields : []).map((field, word) => ({
      name: `${kind.name}.${field}`,
      from: senders,
      values: words[word].filter(isWatched),
    }));
  });
}
