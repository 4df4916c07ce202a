import type { Callee, CallingNode } from '../chart/call-stack.js';
import { hasLink, lengthsOf, type Network } from '../model/network.js';
import type { Marking } from '../protocol/marks.js';
import {
  type AnyKind,
  asListMessages,
  asMessages,
  type Fields,
  type MessageKind,
  type Messages,
} from '../protocol/message.js';
import type { Board, Common, Duty, Ledger, Node } from '../protocol/node.js';
import type { Protocol } from '../protocol/protocol.js';
import { quoted } from '../support/checks.js';
import { randomStream } from '../support/random.js';
import type { Notes } from '../trace/trace.js';
import type { HostBoard } from './board.js';
import type { Inbox } from './inbox.js';
import type { Outbox } from './outbox.js';

/** What a host shares with the one node whose turn it is. */
export interface Turn {
  readonly seed: number | string;
  readonly network: Network | undefined;
  readonly isAudited: boolean;
  readonly outbox: Outbox;
  inbox: Inbox;
  notes: Record<string, Notes[string]>;
  /** -1 between turns. */
  rank: number;
  /** The condition that the node chose to sleep on, if it did. */
  sleep: Common<boolean> | undefined;
  /** The duty that it has taken on instead. */
  duty: TakenDuty | undefined;
  /** The step is only for the `always` of a caller: the protocol that it calls rests on. */
  isResting: boolean;
  /** Stands in for every board while the host asks whether a run has gone quiet. */
  silence: Board | undefined;
  /** Those of the last node that asked. Keeping every node's would cost n² on the clique. */
  neighbours?: { readonly of: number; readonly ranks: readonly number[] };
  lengths?: { readonly of: number; readonly values: readonly number[] | undefined };
  onMark?: (rank: number, to: readonly number[]) => void;
  onMailRead?: (rank: number, kind: AnyKind) => void;
}

export interface TakenDuty {
  readonly node: Node;
  readonly board: HostBoard;
  readonly perform: Duty;
  readonly until: Common<boolean> | undefined;
}

/** The condition of a node that only mail can wake. */
export const ONLY_MAIL: Common<boolean> = () => false;

/** Its fields are private, so neither protocol code nor a persisted snapshot reaches the host. */
export class NodeHandle implements CallingNode, Marking {
  readonly #rank: number;
  readonly #input: unknown;
  readonly #board: HostBoard;
  readonly #turn: Turn;
  #random: (() => number) | undefined;

  constructor(rank: number, input: unknown, board: HostBoard, turn: Turn, restarts = 0) {
    // A node that restarts must not draw the same numbers again.
    if (restarts > 0) this.#random = randomStream(turn.seed, `${rank} restart ${restarts}`);
    this.#rank = rank;
    this.#input = input;
    this.#board = board;
    this.#turn = turn;
  }

  get rank(): number {
    return this.#rank;
  }

  get input(): unknown {
    return this.#input;
  }

  get neighbours(): readonly number[] {
    const turn = this.#turn;
    if (turn.neighbours?.of !== this.#rank) {
      const ranks = Object.freeze([...turn.outbox.linksOf(this.#rank)]);
      turn.neighbours = { of: this.#rank, ranks };
    }
    return turn.neighbours.ranks;
  }

  get lengths(): readonly number[] | undefined {
    const turn = this.#turn;
    if (turn.network && turn.lengths?.of !== this.#rank) {
      turn.lengths = { of: this.#rank, values: Object.freeze(lengthsOf(turn.network, this.#rank)) };
    }
    return turn.lengths?.values;
  }

  get n(): number {
    return this.#board.n;
  }

  get round(): number {
    return (this.#turn.silence ?? this.#board).round;
  }

  get isWrappingUp(): boolean {
    return this.#board.isWrappingUp === true;
  }

  heard<Field extends string>(kind: MessageKind<Field>): Messages<Field> {
    return (this.#turn.silence ?? this.#board).heard(kind);
  }

  common<Value>(compute: Common<Value>): Value {
    return (this.#turn.silence ?? this.#board).common(compute);
  }

  read<Value>(ledger: Ledger<Value>): Value {
    return (this.#turn.silence ?? this.#board).read(ledger);
  }

  random(): number {
    this.#random ??= randomStream(this.#turn.seed, this.#rank);
    return this.#random();
  }

  broadcast(kind: MessageKind, fields?: Fields<string>): void {
    this.#ownTurn().outbox.broadcast(kind, fields);
  }

  send(to: number, kind: AnyKind, fields?: Fields<string>): void {
    this.#ownTurn().outbox.send(to, kind, fields);
  }

  sendAll(kind: AnyKind, fields?: Fields<string>): void {
    const { outbox } = this.#ownTurn();
    for (const to of outbox.linksOf(this.#rank)) outbox.send(to, kind, fields);
  }

  // The interface's overloads say which of the two shapes a kind gives.
  mail(kind: AnyKind): never {
    const { inbox, silence, onMailRead } = this.#ownTurn();
    onMailRead?.(this.#rank, kind);
    const columns = silence ? undefined : inbox.mailFor(this.#rank, kind);
    return (kind.lists ? asListMessages(kind, columns) : asMessages(kind, columns)) as never;
  }

  sleep(until: Common<boolean> = ONLY_MAIL): void {
    const turn = this.#ownTurn();
    turn.sleep = until;
    turn.duty = undefined;
  }

  takeDuty(perform: Duty, until?: Common<boolean>): void {
    if (typeof perform !== 'function')
      throw new TypeError('A duty must be a function of the node.');
    const turn = this.#ownTurn();
    turn.sleep = undefined;
    turn.duty = { node: this, board: this.#board, perform, until };
  }

  note(notes: Notes): void {
    const noted = this.#ownTurn().notes;
    for (const key in notes) noted[key] ??= notes[key];
  }

  markLinks(ranks: Iterable<number>): void {
    const { network, onMark } = this.#ownTurn();
    const own = this.#rank;
    const marked = [...new Set(ranks)].sort((a, b) => a - b);
    for (const to of marked) {
      const isOther = Number.isInteger(to) && to >= 0 && to < this.n && to !== own;
      if (isOther && (!network || hasLink(network, own, to) || hasLink(network, to, own))) continue;
      throw new RangeError(`There is no link between ${own} and ${quoted(to)} to mark.`);
    }
    onMark?.(own, marked);
  }

  openCall(protocol: Protocol, input: unknown): Callee {
    return new CalledNode(this, input, this.#board.open(protocol), this.#turn);
  }

  #ownTurn(): Turn {
    if (this.#turn.rank !== this.#rank) {
      throw new Error(`Node ${this.#rank} acted outside its turn. Actions must be synchronous.`);
    }
    return this.#turn;
  }
}

/** It shares its caller's links and random numbers. Its rounds, and what it hears, begin anew. */
class CalledNode extends NodeHandle implements Callee {
  readonly #caller: Node;
  readonly #call: ReturnType<HostBoard['open']>;
  readonly #turn: Turn;

  constructor(caller: Node, input: unknown, call: ReturnType<HostBoard['open']>, turn: Turn) {
    super(caller.rank, input, call.board, turn);
    this.#caller = caller;
    this.#call = call;
    this.#turn = turn;
  }

  get isAudited(): boolean {
    return this.#turn.isAudited;
  }

  get isResting(): boolean {
    return this.#turn.isResting;
  }

  override random(): number {
    return this.#caller.random();
  }

  override mail(kind: AnyKind): never {
    return this.#call.board.round > 1
      ? super.mail(kind)
      : (asListMessages(kind, undefined) as never);
  }

  override sleep(until?: Common<boolean>): void {
    super.sleep(until && this.#call.board.lift(until));
  }

  /** A sleep or a duty that the called protocol asked for ends with it. */
  close(): void {
    this.#turn.sleep = this.#turn.duty = undefined;
    this.#call.close();
  }
}
