import type { Notes } from '../trace/trace.js';
import type { Fields, ListMessages, MessageKind, Messages } from './message.js';

/** What every node knows alike: the size of the clique, the round, and all broadcasts. */
export interface Board {
  readonly n: number;
  /** The round now being sent, counted from 1. */
  readonly round: number;
  /** True from the round in which the run's `wrapUp` signal reached the nodes. */
  readonly isWrappingUp?: boolean;
  /** The broadcasts of the previous round, a node's own among them. */
  heard<Field extends string>(kind: MessageKind<Field>): Messages<Field>;
  /** `compute(board)`, evaluated once per host and round. Declare `compute` once, not per node. */
  common<Value>(compute: Common<Value>): Value;
  /** A ledger's value, up to the broadcasts of the previous round. */
  read<Value>(ledger: Ledger<Value>): Value;
}

/** Common knowledge: a pure function of the board. Nodes share the result and must not change it. */
export type Common<Value> = (board: Board) => Value;

/** Common knowledge that builds up over rounds. List it in the protocol's `ledgers`. */
export interface Ledger<Value> {
  initial(n: number): Value;
  /** Called once after every round. It may change `value` in place and return it. */
  update(value: Value, board: Board): Value;
}

/** A node's step in place of its statechart's. Returning true wakes the chart in the same round. */
// biome-ignore lint/suspicious/noConfusingVoidType: most duties return nothing.
export type Duty<Input = unknown> = (node: Node<Input>) => boolean | void;

declare const noField: unique symbol;

/** The compiler finds no field excessive for an empty type, so this one is never quite empty. */
type Exactly<Field extends string> = NoInfer<Fields<Field>> & { readonly [noField]?: never };

type WithLists<Field extends string, List extends string> = Exactly<Field> &
  NoInfer<[List] extends [never] ? unknown : { readonly [name in List]: ArrayLike<number> }>;

/** All that protocol code can reach. A statechart finds it in `context.node`. */
export interface Node<Input = unknown> extends Board {
  readonly rank: number;
  readonly input: Input;
  /** The ranks that it can send to, ascending. On the clique, all the others. */
  readonly neighbours: readonly number[];
  /** The length of the link to each of `neighbours`. Absent where links have none. */
  readonly lengths?: readonly number[] | undefined;
  /** The next number in [0, 1) of this node's own stream, keyed by seed and rank. */
  random(): number;
  /** Puts a message on every link. The node can send nothing else to others in this round. */
  broadcast(kind: MessageKind<never>): void;
  broadcast<Field extends string>(kind: MessageKind<Field>, fields: Exactly<Field>): void;
  /** Puts a message on one link. A message to oneself uses no link and is not counted. */
  send(to: number, kind: MessageKind<never>): void;
  send<Field extends string, List extends string = never>(
    to: number,
    kind: MessageKind<Field, List>,
    fields: WithLists<Field, List>,
  ): void;
  /** Sends a message to every neighbour. It arrives as mail. */
  sendAll(kind: MessageKind<never>): void;
  sendAll<Field extends string, List extends string = never>(
    kind: MessageKind<Field, List>,
    fields: WithLists<Field, List>,
  ): void;
  /** What was sent to this node alone in the previous round, or earlier if it came late. */
  mail<Field extends string>(kind: MessageKind<Field>): Messages<Field>;
  mail<Field extends string, List extends string>(
    kind: MessageKind<Field, List>,
  ): ListMessages<Field, List>;
  /** Skips rounds until one brings mail or makes `until` true. Broadcasts alone wake nobody. */
  sleep(until?: Common<boolean>): void;
  /** From the next round on, takes `duty` as its step, until a round makes `until` true. */
  takeDuty(duty: Duty<Input>, until?: Common<boolean>): void;
  /** Labels this round for observers and traces. Of two values for a key, the lower rank's stays. */
  note(notes: Notes): void;
}
