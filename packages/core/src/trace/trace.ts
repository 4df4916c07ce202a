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
  /** Absent on the clique. */
  readonly network?: {
    readonly edgeCount: number;
    /** Flat pairs of ranks, lower first: the edges between watched nodes, 100,000 at the most. */
    readonly edges: readonly number[];
    /** Some link has no way back, or none of the same length. Each edge is then one way: from, to. */
    readonly directed?: boolean;
    /** One for each pair of `edges`. Absent where links have none. */
    readonly lengths?: readonly number[];
  };
  /** The nodes that ran another protocol. Their state is `(byzantine)`. */
  readonly byzantine?: readonly number[];
  /** The adversary's: what was sent from this round on was not lost, late or doubled. */
  readonly stableFrom?: number;
  /** The protocol's statechart, from its root. */
  readonly chart?: ChartState;
  /** By field, then by round. Only where `sent` is not, and if at most 5,000 nodes are watched. */
  readonly samples?: readonly TraceSample[];
  /** Why the run failed, if it did. The round in which a node failed is not among the rounds. */
  readonly failure?: { readonly code: string; readonly message: string; readonly node?: number };
}

/** What each watched node had last broadcast in one field, at the end of a round. */
export interface TraceSample {
  /** `kind.field` */
  readonly name: string;
  readonly round: number;
  /** In the order of `watched`, fractions to four digits. Null for none, or none that is finite. */
  readonly values: readonly (number | null)[];
}

export interface ChartState {
  readonly key: string;
  /** Dotted, as in a trace's `states`. The root's is empty. */
  readonly path: string;
  readonly type: 'atomic' | 'compound' | 'parallel' | 'final' | 'history';
  /** The path of a compound state's first child. */
  readonly initial?: string;
  /** Names of actions. One that has none is `(inline)`, or says what it assigns. */
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  /** Those of one event are in the order in which they are tried. */
  readonly transitions: readonly ChartTransition[];
  readonly states: readonly ChartState[];
}

export interface ChartTransition {
  /** `round`, `always`, `done`, or an event that the chart raises. */
  readonly event: string;
  /** Paths. Empty if the node stays where it is. */
  readonly targets: readonly string[];
  readonly guard?: string;
  readonly actions: readonly string[];
  readonly reenter?: boolean;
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
  /** With an adversary, how many of `messages` did not arrive. */
  readonly lost?: number;
  /** With an adversary that plays with time, how many of `messages` come late, and how many twice. */
  readonly late?: number;
  readonly doubled?: number;
  /** The nodes that crashed in this round, ascending. Their state becomes `(crashed)`. */
  readonly crashed?: readonly number[];
  /** The nodes that began again in this round, ascending. */
  readonly restarted?: readonly number[];
  /** The nodes that were paused in this round, ascending. They keep their states. */
  readonly paused?: readonly number[];
  /** The watched nodes whose marked links changed, in rank order. */
  readonly marks?: readonly TraceMarks[];
  /** What changed in the nodes whose variables are recorded, in rank order. */
  readonly variables?: readonly TraceVariables[];
}

/** The links that a node marks from this round on, in place of those that it marked before. */
export interface TraceMarks {
  readonly node: number;
  /** The ranks at their other ends, ascending. */
  readonly to: readonly number[];
}

export interface TraceVariables {
  readonly node: number;
  /** The variables that changed, as the round left them. The rest keep their earlier values. */
  readonly values: Readonly<Record<string, TraceValue>>;
  /** Present in the round in which the node gave its answer. */
  readonly output?: TraceValue;
}

/**
 * A value as people read it. Sets and typed arrays are lists, a map is a list of pairs, undefined
 * is null, an object of a class is `(object)`, and `…` stands for what was too long or too deep.
 */
export type TraceValue =
  null | boolean | number | string | readonly TraceValue[] | { readonly [key: string]: TraceValue };

export interface TraceMessage {
  readonly from: number;
  /** Null for a broadcast. */
  readonly to: number | null;
  readonly kind: string;
  /** JSON has no Infinity or NaN, so those are spelled out. */
  readonly fields: Readonly<Record<string, number | string>>;
  /** Its list fields, each cut short after 32 items. */
  readonly lists?: Readonly<Record<string, TraceValue>>;
  /** The recipients that it did not reach, if there are any. */
  readonly lost?: readonly number[];
  /** The recipients that get it late or twice, if there are any. The rest read it in the next round. */
  readonly arrivals?: readonly TraceArrival[];
}

export interface TraceArrival {
  readonly to: number;
  /** The round in which each copy arrives, ascending. It may lie beyond the end of the run. */
  readonly rounds: readonly number[];
}

/** A trace that follows at most `watch` of n nodes follows the multiples of this. */
export function watchStride(n: number, watch: number): number {
  return Math.max(1, Math.ceil(n / watch));
}

/** JSON would turn Infinity and NaN into null. */
export function storable<Value>(value: Value): Value | string {
  return typeof value === 'number' && !Number.isFinite(value) ? `${value}` : value;
}
