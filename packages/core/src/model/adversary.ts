import type { Protocol } from '../protocol/protocol.js';

/** What goes wrong in a run. Its choices depend on the seed, the round and the link alone. */
export interface Adversary {
  /** The chance that a message is lost, on each link and in each round. */
  readonly loss?: number | undefined;
  /** Each message arrives from 0 up to this many rounds late, all equally likely. */
  readonly delay?: number | undefined;
  /** The chance that a message arrives twice. The copy has a delay of its own. */
  readonly duplicates?: number | undefined;
  /** What is sent from this round on is not lost, late or doubled. Nodes may still fail. */
  readonly stableFrom?: number | undefined;
  readonly crashes?: readonly Crash[] | undefined;
  readonly pauses?: readonly Pause[] | undefined;
  readonly cuts?: readonly Cut[] | undefined;
  readonly delays?: readonly Delay[] | undefined;
  readonly partitions?: readonly Partition[] | undefined;
  readonly byzantine?: readonly Traitor[] | undefined;
  /** Keys the losses, delays and duplicates. Default: the run's seed. */
  readonly seed?: number | string | undefined;
}

/** The node takes its step in `round`, and is then down. One that finished earlier is spared. */
export interface Crash {
  readonly node: number;
  readonly round: number;
  /** Whom its messages of that round reach. Default: nobody. */
  readonly reaches?: readonly number[] | undefined;
  /** The round in which it begins its chart again, with its `durable` variables. Default: never. */
  readonly restarts?: number | undefined;
}

/** The node takes no step in these rounds. It forgets nothing, and its messages wait for it. */
export interface Pause {
  readonly node: number;
  readonly rounds: readonly [first: number, last: number];
}

export interface Period {
  /** The first and the last round of sending. Default: all rounds. */
  readonly rounds?: readonly [first: number, last: number] | undefined;
}

/** A link that carries nothing. */
export interface Cut extends Period {
  readonly link: readonly [number, number];
  /** Only from the link's first end to its second. Default: in either direction. */
  readonly oneWay?: boolean | undefined;
}

/** A link whose messages arrive late. */
export interface Delay extends Cut {
  /** In rounds, on top of any other delay. */
  readonly by: number;
}

/** Nothing passes between groups. The nodes that are in none form one more group. */
export interface Partition extends Period {
  readonly groups: readonly (readonly number[])[];
}

/** A node that runs another protocol. The run neither waits for it nor counts what it sends. */
export interface Traitor {
  readonly node: number;
  readonly protocol: Protocol;
  /** What it sends to single nodes arrives as its broadcast, so each may hear a different one. */
  readonly equivocates?: boolean | undefined;
}
