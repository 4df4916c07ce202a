import type { AnyMachineSnapshot } from 'xstate';
import { pathOf } from '../chart/call.js';
import type { Delivers } from '../model/links.js';
import { storable, type TraceMessage, watchStride } from '../trace/trace.js';
import type { TracePlan } from '../transport/transport.js';
import type { Section } from '../wire/exchange.js';
import type { Column, Report } from '../wire/report.js';
import type { Sent } from './outbox.js';
import { sketch, VariableLog } from './variables.js';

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

  take(
    sent: Sent,
    delivers: Delivers | undefined,
    isActive: (rank: number) => boolean,
  ): Pick<Report, 'states' | 'sent' | 'columns' | 'variables'> {
    const moves = [...this.moved].sort(([a], [b]) => a - b);
    this.moved.clear();
    return {
      states: {
        population: this.population,
        moved: moves.map(([rank]) => rank),
        movedTo: moves.map(([, state]) => state),
      },
      ...(this.n <= this.plan.messagesUpTo
        ? { sent: listMessages(sent, this.n, delivers) }
        : { columns: columnsOf(sent.broadcasts, this.n, this.stride) }),
      variables: this.variables.take(isActive),
    };
  }

  private count(state: string, change: number): void {
    this.population.set(state, (this.population.get(state) ?? 0) + change);
  }
}

function listMessages(sent: Sent, n: number, delivers: Delivers | undefined): TraceMessage[] {
  const everyone = [...Array(n).keys()];
  return [...sent.broadcasts, ...sent.mail.flat()]
    .flatMap(({ kind, from, to, words, lists }) =>
      Array.from(from, (sender, at): TraceMessage => {
        const lost =
          delivers && (to ? [to[at]] : everyone).filter((rank) => !delivers(sender, rank));
        const listed = kind.lists?.map((name, list) => [name, sketch(lists?.[list][at])]);
        return {
          from: sender,
          to: to ? to[at] : null,
          kind: kind.name,
          fields: Object.fromEntries(
            kind.fields.map((field, word) => [field, storable(words[word][at])]),
          ),
          ...(listed && { lists: Object.fromEntries(listed) }),
          ...(lost?.length ? { lost } : {}),
        };
      }),
    )
    .sort((a, b) => a.from - b.from || (a.to ?? -1) - (b.to ?? -1));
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
