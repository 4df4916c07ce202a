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

/** Opens a stored trace, checking its format and shape. */
export function parseTrace(json: string): Trace {
  const trace: Partial<Trace> = Object(JSON.parse(json));
  if (trace.kind !== 'roundtable-trace') throw new TypeError('This is not a Roundtable trace.');
  if (trace.format !== 1) {
    throw new TypeError(`This trace has format ${trace.format}. Upgrade Roundtable to open it.`);
  }
  const { protocol, n, states, watched, rounds } = trace;
  const isRound = (round: Partial<TraceRound> | null): boolean =>
    [round?.round, round?.awake, round?.messages, round?.words].every(Number.isFinite) &&
    [round?.population, round?.changes].every(Array.isArray) &&
    [round?.traffic, round?.notes].every((record) => record instanceof Object);
  const whole =
    typeof protocol?.name === 'string' &&
    Number.isInteger(n) &&
    [states, watched, rounds].every(Array.isArray) &&
    rounds?.every(isRound);
  if (!whole) throw new TypeError('This trace is damaged. Record the run again.');
  return trace as Trace;
}
