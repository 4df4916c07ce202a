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
