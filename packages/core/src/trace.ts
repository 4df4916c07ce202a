export type Notes = Readonly<Record<string, number | string | boolean>>;

/** A recorded run. As JSON it is the stored trace format. */
export interface Trace {
  readonly kind: 'roundtable-trace';
  readonly format: 1;
  readonly protocol: { readonly name: string; readonly version: number };
  readonly n: number;
  readonly seed: number | string;
  /** Dotted state paths. Everything below refers to a state by its index here. */
  readonly states: readonly string[];
  /** The ranks followed one by one, ascending: all of them, or an even sample of a large run. */
  readonly watched: readonly number[];
  /** Every round in order, then one silent entry with the states in which the nodes ended. */
  readonly rounds: readonly TraceRound[];
}

export interface TraceRound {
  /** Counted from 1. */
  readonly round: number;
  /** Nodes that took a step. */
  readonly awake: number;
  readonly messages: number;
  readonly words: number;
  /** Messages by kind. */
  readonly traffic: Readonly<Record<string, number>>;
  /** What nodes noted in this round, such as a stage or an iteration. */
  readonly notes: Notes;
  /** Nodes per state, over all n. States that first occur later may be missing from the end. */
  readonly population: readonly number[];
  /** Flat pairs of rank and new state, for the watched nodes that changed state. */
  readonly changes: readonly number[];
  /** The messages themselves, in a small run. */
  readonly sent?: readonly TraceMessage[];
}

export interface TraceMessage {
  readonly from: number;
  /** Null for a broadcast. */
  readonly to: number | null;
  readonly kind: string;
  /** JSON has no Infinity or NaN, so those are spelled out. */
  readonly fields: Readonly<Record<string, number | string>>;
}

/** A trace that follows at most `watch` of n nodes follows the multiples of this. */
export function watchStride(n: number, watch: number): number {
  return Math.max(1, Math.ceil(n / watch));
}

/** JSON would turn Infinity and NaN into null. */
export function storable<Value>(value: Value): Value | string {
  return typeof value === 'number' && !Number.isFinite(value) ? `${value}` : value;
}

/** Opens a stored trace, checking its format and shape. */
export function parseTrace(json: string): Trace {
  let trace: Partial<Trace>;
  try {
    trace = Object(JSON.parse(json));
  } catch (cause) {
    throw new TypeError('This is not a Roundtable trace: it is not JSON, or is cut short.', {
      cause,
    });
  }
  if (trace.kind !== 'roundtable-trace') throw new TypeError('This is not a Roundtable trace.');
  if (typeof trace.format === 'number' && trace.format > 1) {
    throw new TypeError(`This trace has format ${trace.format}. Upgrade Roundtable to open it.`);
  }
  if (!isWhole(trace)) throw new TypeError('This trace is damaged. Record the run again.');
  return trace;
}

const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null;

const isBelow = (end: number, value: unknown): boolean =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < end;

const isCount = (value: unknown): boolean => isBelow(Infinity, value);

function isListOf<Item>(
  list: readonly Item[] | undefined,
  isItem: (item: Item, at: number) => boolean,
): boolean {
  return Array.isArray(list) && list.every(isItem);
}

/** Whether a reader can follow every rank and state index without looking first. */
function isWhole(trace: Partial<Trace>): trace is Trace {
  const { format, protocol, n = 0, states, watched, rounds } = trace;
  const stateCount = states?.length ?? 0;
  const isMessage = (sent: TraceMessage): boolean =>
    isRecord(sent) &&
    isBelow(n, sent.from) &&
    (sent.to === null || isBelow(n, sent.to)) &&
    typeof sent.kind === 'string' &&
    isRecord(sent.fields);
  const isRound = (round: TraceRound): boolean =>
    isRecord(round) &&
    [round.round, round.awake, round.messages, round.words].every(isCount) &&
    [round.traffic, round.notes].every(isRecord) &&
    isListOf(round.population, (count, state) => isCount(count) && state < stateCount) &&
    isListOf(round.changes, (value, at) => isBelow(at % 2 ? stateCount : n, value)) &&
    round.changes.length % 2 === 0 &&
    (round.sent === undefined || isListOf(round.sent, isMessage));
  return (
    format === 1 &&
    typeof protocol?.name === 'string' &&
    isCount(trace.n) &&
    isListOf(states, (state) => typeof state === 'string') &&
    isListOf(watched, (rank) => isBelow(n, rank)) &&
    isListOf(rounds, isRound) &&
    rounds?.length !== 0
  );
}
