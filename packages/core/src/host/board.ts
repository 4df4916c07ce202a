import { asMessages, type MessageKind, type Messages } from '../protocol/message.js';
import type { Board, Common, Ledger } from '../protocol/node.js';
import type { Protocol } from '../protocol/protocol.js';
import { type Heard, Inbox } from './inbox.js';

/** In an audit, is shown everything that a board hands out. Messages come with their kind. */
export type Watcher = (value: unknown, what: string, kind?: MessageKind) => void;

const LEDGER = "a ledger's value";

interface Call {
  readonly protocol: Protocol;
  readonly start: number;
  readonly board: HostBoard;
  callers: number;
}

/** Common knowledge, computed once for all the nodes that share this board. */
export class HostBoard implements Board {
  readonly n: number;
  round = 1;
  isWrappingUp = false;
  #inbox: Heard = new Inbox([]);
  /** Messages by kind and common values by function, for this round only. */
  readonly #known = new Map<object, unknown>();
  readonly #ledgers = new Map<Ledger<unknown>, { value: unknown; round: number }>();
  readonly #watch: Watcher | undefined;
  /** The boards of the protocols that its nodes are calling. */
  readonly #calls = new Set<Call>();
  #lifted: WeakMap<Common<boolean>, Common<boolean>> | undefined;

  constructor(n: number, ledgers: readonly Ledger<unknown>[], watch: Watcher | undefined) {
    this.n = n;
    this.#watch = watch;
    for (const ledger of ledgers) {
      const value = ledger.initial(n);
      this.#ledgers.set(ledger, { value, round: 1 });
      watch?.(value, LEDGER);
    }
  }

  advance(round: number, inbox: Heard, isWrappingUp: boolean): void {
    this.round = round;
    this.isWrappingUp = isWrappingUp;
    this.#inbox = inbox;
    this.#known.clear();
    for (const ledger of this.#ledgers.keys()) {
      const value = this.read(ledger);
      this.#watch?.(value, LEDGER);
    }
    for (const { board, start } of this.#calls)
      board.advance(round - start + 1, inbox, isWrappingUp);
  }

  /** A board that begins now, shared by the nodes that call this protocol in this round. */
  open(protocol: Protocol): { board: HostBoard; close(): void } {
    const { round: start } = this;
    const Like = this.constructor as typeof HostBoard;
    const call = [...this.#calls].find(
      (each) => each.protocol === protocol && each.start === start,
    ) ?? { protocol, start, board: new Like(this.n, protocol.ledgers, this.#watch), callers: 0 };
    call.board.isWrappingUp = this.isWrappingUp;
    call.callers++;
    this.#calls.add(call);
    return { board: call.board, close: () => void (--call.callers || this.#calls.delete(call)) };
  }

  /** A condition on this board, as one that the host can test on its own. Equal for equal ones. */
  lift(until: Common<boolean>): Common<boolean> {
    this.#lifted ??= new WeakMap();
    const lifted: Common<boolean> =
      this.#lifted.get(until) ??
      ((board) => (board instanceof HostBoard ? this.holds(until) : until(board)));
    this.#lifted.set(until, lifted);
    return lifted;
  }

  heard<Field extends string>(kind: MessageKind<Field>): Messages<Field> {
    if (!this.#known.has(kind)) {
      let columns = this.#inbox.heard(kind);
      if (columns && this.#watch) columns = structuredClone(columns);
      const messages = asMessages(kind, columns);
      this.#known.set(kind, messages);
      this.#watch?.(messages, `the ${kind.name} messages that it heard`, kind);
    }
    return this.#known.get(kind) as Messages<Field>;
  }

  common<Value>(compute: Common<Value>): Value {
    const known = this.#known.get(compute);
    if (known !== undefined || this.#known.has(compute)) return known as Value;
    const value = compute(this);
    if (value instanceof Promise) {
      value.catch(() => {});
      throw new TypeError('A function of the board must be synchronous. Remove its "async".');
    }
    this.#known.set(compute, value);
    this.#watch?.(value, `the common value of ${compute.name || 'a function'}`);
    return value;
  }

  /** Whether a sleeper's or a duty's condition is met. */
  holds(until: Common<boolean>): boolean {
    return this.common(until);
  }

  read<Value>(ledger: Ledger<Value>): Value {
    const entry = this.#ledgers.get(ledger);
    if (!entry) throw new Error("A ledger was read that the protocol's `ledgers` does not list.");
    // Updating on demand lets one ledger read another, in whatever order they were listed.
    if (entry.round < this.round) {
      entry.round = this.round;
      entry.value = ledger.update(entry.value as Value, this);
    }
    return entry.value as Value;
  }
}

/** On a network, all that nodes know alike is n and the round. */
export class NetworkBoard extends HostBoard {
  constructor(n: number) {
    super(n, [], undefined);
  }

  override heard(): never {
    throw new Error('A network has no broadcasts to hear. Use sendAll, and read node.mail.');
  }

  override common(): never {
    throw new Error('A network has no common knowledge. Keep what a node learns in its variables.');
  }

  override read(): never {
    return this.common();
  }

  override holds(until: Common<boolean>): boolean {
    return super.common(until);
  }
}
