import type {
  Adversary,
  Common,
  Fields,
  Ledger,
  MessageKind,
  Messages,
  Node,
} from '@roundtable/core';
import { FaultyLinks } from '../src/model/links.js';
import { randomStream } from '../src/support/random.js';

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
    readonly neighbours: number[],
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

  sendAll(kind: MessageKind, fields: Fields<string> = {}) {
    for (const to of this.neighbours) this.send(to, kind, fields);
  }

  sleep(until: Common<boolean> = () => false) {
    this.until = until;
  }

  note() {}
}

interface Setting {
  readonly n: number;
  readonly seed: number;
  readonly isLinked?: (u: number, v: number) => boolean;
  readonly adversary?: Adversary;
  /** The turn of a Byzantine node. */
  readonly lie?: (node: Node) => unknown;
}

/** Only the coin that loses a message is the engine's own. */
function arrives({ from, to }: Letter, round: number, { seed, adversary = {} }: Setting): boolean {
  const { loss = 0, crashes = [], cuts = [], partitions = [] } = adversary;
  const isNow = ([first, last]: readonly number[] = [1, Infinity]) =>
    round >= first && round <= last;
  const coin = new FaultyLinks({
    seed,
    loss,
    crashes: [],
    cuts: [],
    partitions: [],
    byzantine: [],
  });
  const isTaken =
    coin.inRound(round)?.(from, to) === false ||
    crashes.some(
      (crash) => crash.node === from && crash.round === round && !crash.reaches?.includes(to),
    ) ||
    cuts.some(({ link, rounds }) => isNow(rounds) && link.includes(from) && link.includes(to)) ||
    partitions.some(
      ({ groups, rounds }) =>
        isNow(rounds) && groups.some((group) => group.includes(from) !== group.includes(to)),
    );
  return from === to || !isTaken;
}

/** The model as its definition reads, with no hosts, frames, actors or savings. */
export function runNaively(
  turn: (node: Node) => unknown,
  ledgers: readonly Ledger<unknown>[],
  setting: Setting,
) {
  const { n, seed, isLinked = () => true, adversary, lie = turn } = setting;
  const ranks = [...Array(n).keys()];
  const nodes = ranks.map((rank) => {
    const neighbours = ranks.filter((other) => other !== rank && isLinked(rank, other));
    return new NaiveNode(rank, n, randomStream(seed, rank), neighbours);
  });
  const result = { outputs: Array<unknown>(n).fill(undefined), rounds: 0, messages: 0, words: 0 };
  const faults = { lost: 0, crashed: [] as number[] };
  const traitor = (rank: number) => adversary?.byzantine?.find(({ node }) => node === rank);
  const running = new Set(ranks);
  const isUnfinished = () => [...running].some((rank) => !traitor(rank));
  for (const node of nodes)
    for (const ledger of ledgers) node.ledgers.set(ledger, ledger.initial(n));

  for (let round = 1; round === 1 || isUnfinished(); round++) {
    for (const node of nodes.filter(({ rank }) => running.has(rank))) {
      const { rank } = node;
      const hasMail = node.inbox.some((letter) => !letter.isBroadcast);
      if (hasMail || node.until?.(node)) node.until = undefined;
      const output = node.until ? undefined : structuredClone((traitor(rank) ? lie : turn)(node));
      const crashes = adversary?.crashes?.some(
        (crash) => crash.node === rank && crash.round === round,
      );
      if (crashes) faults.crashed.push(rank);
      else if (!traitor(rank)) result.outputs[rank] = output;
      if (crashes || output !== undefined) running.delete(rank);
    }
    const letters = nodes.flatMap((node) => node.outbox.splice(0));
    const onLinks = letters.filter(({ from, to }) => from !== to && !traitor(from));
    result.messages += onLinks.length;
    for (const { kind } of onLinks) result.words += kind.fields.length;
    faults.lost += onLinks.filter((letter) => !arrives(letter, round, setting)).length;
    if (onLinks.length > 0 || isUnfinished()) result.rounds = round;
    for (const node of nodes) {
      node.round++;
      node.inbox = letters
        .filter((letter) => letter.to === node.rank && arrives(letter, round, setting))
        .map((letter) =>
          traitor(letter.from)?.equivocates ? { ...letter, isBroadcast: true } : letter,
        );
      for (const [ledger, value] of node.ledgers)
        node.ledgers.set(ledger, ledger.update(value, node));
    }
  }
  faults.crashed.sort((a, b) => a - b);
  return { ...result, ...(adversary && faults) };
}
