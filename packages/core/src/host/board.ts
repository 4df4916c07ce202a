import { asMessages, type MessageKind, type Messages } from '../message.js';
import type { Board, Common, Ledger } from '../node.js';
import { type Heard, Inbox } from './inbox.js';

/** Common knowledge, computed once for all the nodes that share this board. */
export class HostBoard implements Board {
  readonly n: number;
  round = 1;
  isWrappingUp = false;
  #inbox: Heard = new Inbox([]);
  /** Messages by kind and common values by function, for this round only. */
  readonly #known = new Map<object, unknown>();
  readonly #ledgers = new Map<Ledger<unknown>, { value: unknown; round: number }>();
  readonly #copiesColumns: boolean;

  /** With `copiesColumns`, a node that writes to what it heard misleads only itself. */
  constructor(n: number, ledgers: readonly Ledger<unknown>[], copiesColumns: boolean) {
    this.n = n;
    this.#copiesColumns = copiesColumns;
    for (const ledger of ledgers) this.#ledgers.set(ledger, { value: ledger.initial(n), round: 1 });
  }

  advance(round: number, inbox: Heard, isWrappingUp: boolean): void {
    this.round = round;
    this.isWrappingUp = isWrappingUp;
    this.#inbox = inbox;
    this.#known.clear();
    for (const ledger of this.#ledgers.keys()) this.read(ledger);
  }

  heard<Field extends string>(kind: MessageKind<Field>): Messages<Field> {
    if (!this.#known.has(kind)) {
      let columns = this.#inbox.heard(kind);
      if (columns && this.#copiesColumns) columns = structuredClone(columns);
      this.#known.set(kind, asMessages(kind, columns));
    }
    return this.#known.get(kind) as Messages<Field>;
  }

  common<Value>(compute: Common<Value>): Value {
    const known = this.#known.get(compute);
    if (known !== undefined || this.#known.has(compute)) return known as Value;
    const value = compute(this);
    this.#known.set(compute, value);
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
