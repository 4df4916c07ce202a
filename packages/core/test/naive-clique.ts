import type { Common, Fields, Ledger, MessageKind, Messages, Node } from '@roundtable/core';
import { randomStream } from '../src/random.js';

interface Letter {
  readonly from: number;
  readonly to: number;
  readonly isBroadcast: boolean;
  readonly kind: MessageKind;
  readonly fields: Fields<string>;
}

function messagesOf<Field extends string>(letters: Letter[], kind: MessageKind<Field>) {
  const rows = letters
    .filter((letter) => letter.kind === kind)
    .map(({ from, fields }): Fields<string> => ({ from, ...fields }));
  const columns = ['from', ...kind.fields].map((name) => [name, rows.map((row) => row[name])]);
  return Object.assign(rows, Object.fromEntries(columns), {
    count: rows.length,
  }) as Messages<Field>;
}

/** A node that keeps its own copy of everything, and sends a broadcast link by link. */
class NaiveNode implements Node {
  readonly input = undefined;
  round = 1;
  inbox: Letter[] = [];
  outbox: Letter[] = [];
  until: Common<boolean> | undefined;
  readonly ledgers = new Map<Ledger<unknown>, unknown>();

  constructor(
    readonly rank: number,
    readonly n: number,
    readonly random: () => number,
  ) {}

  heard<Field extends string>(kind: MessageKind<Field>) {
    const broadcasts = this.inbox.filter((letter) => letter.isBroadcast);
    return messagesOf(broadcasts, kind);
  }

  mail<Field extends string>(kind: MessageKind<Field>) {
    const mail = this.inbox.filter((letter) => !letter.isBroadcast);
    return messagesOf(mail, kind);
  }

  common<Value>(compute: Common<Value>): Value {
    return compute(this);
  }

  read<Value>(ledger: Ledger<Value>) {
    return this.ledgers.get(ledger) as Value;
  }

  broadcast(kind: MessageKind, fields: Fields<string> = {}) {
    for (let to = 0; to < this.n; to++) {
      this.outbox.push({ from: this.rank, to, isBroadcast: true, kind, fields });
    }
  }

  send(to: number, kind: MessageKind, fields: Fields<string> = {}) {
    this.outbox.push({ from: this.rank, to, isBroadcast: false, kind, fields });
  }

  sleep(until: Common<boolean> = () => false) {
    this.until = until;
  }

  note() {}
}

/** The model as its definition reads, with no hosts, frames, actors or savings. */
export function runNaively(
  turn: (node: Node) => unknown,
  ledgers: readonly Ledger<unknown>[],
  { n, seed }: { n: number; seed: number },
) {
  const nodes = Array.from({ length: n }, (_, at) => new NaiveNode(at, n, randomStream(seed, at)));
  const result = { outputs: Array<unknown>(n).fill(undefined), rounds: 0, messages: 0, words: 0 };
  for (const node of nodes)
    for (const ledger of ledgers) node.ledgers.set(ledger, ledger.initial(n));

  for (let round = 1; result.outputs.includes(undefined); round++) {
    for (const node of nodes) {
      const hasMail = node.inbox.some((letter) => !letter.isBroadcast);
      if (hasMail || node.until?.(node)) node.until = undefined;
      if (!node.until) result.outputs[node.rank] ??= structuredClone(turn(node));
    }
    const letters = nodes.flatMap((node) => node.outbox.splice(0));
    const onLinks = letters.filter(({ from, to }) => from !== to);
    result.messages += onLinks.length;
    for (const { kind } of onLinks) result.words += kind.fields.length;
    if (onLinks.length > 0 || result.outputs.includes(undefined)) result.rounds = round;
    for (const node of nodes) {
      node.round++;
      node.inbox = letters.filter(({ to }) => to === node.rank);
      for (const [ledger, value] of node.ledgers)
        node.ledgers.set(ledger, ledger.update(value, node));
    }
  }
  return result;
}
