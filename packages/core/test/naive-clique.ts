import type {
  Adversary,
  Common,
  Cut,
  Fields,
  Ledger,
  MessageKind,
  Messages,
  Node,
} from '@roundtable/core';
import { coinFor } from '../src/model/coin.js';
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
  readonly lie?: Turn;
}

const isIn = (round: number, [first, last]: readonly number[] = [1, Infinity]) =>
  round >= first && round <= last;

/** The rounds from which each copy of a letter can be read. Only the coins are the engine's own. */
function dueRounds({ from, to }: Letter, round: number, { seed, adversary = {} }: Setting) {
  const { loss = 0, delay = 0, duplicates = 0, stableFrom = Infinity } = adversary;
  const { crashes = [], cuts = [], delays = [], partitions = [] } = adversary;
  const toss = (purpose: string) => coinFor(seed, purpose)(round)(from, to);
  const isOn = ({ link: [u, v], oneWay, rounds }: Cut) =>
    isIn(round, rounds) && ((u === from && v === to) || (!oneWay && u === to && v === from));
  if (from === to) return [round + 1];
  const crash = crashes.find((each) => each.node === from && each.round === round);
  if (crash && !crash.reaches?.includes(to)) return [];
  if (round >= stableFrom) return [round + 1];
  const isSplit = partitions.some(
    ({ groups, rounds }) =>
      isIn(round, rounds) && groups.some((group) => group.includes(from) !== group.includes(to)),
  );
  if (toss('loss') < loss || cuts.some(isOn) || isSplit) return [];
  const earliest = delays.filter(isOn).reduce((sum, { by }) => sum + by, round + 1);
  const copies = toss('duplicate') < duplicates ? ['delay', 'copy'] : ['delay'];
  return copies.map((copy) => earliest + Math.floor(toss(copy) * (delay + 1)));
}

/** `disk` is the one thing that outlives a crash. */
type Turn = (node: Node, disk: number[]) => unknown;

/** The model as its definition reads, with no hosts, frames, actors or savings. */
export function runNaively(turn: Turn, ledgers: readonly Ledger<unknown>[], setting: Setting) {
  const { n, seed, isLinked = () => true, adversary, lie = turn } = setting;
  const { crashes = [], pauses = [], byzantine = [] } = adversary ?? {};
  const ranks = [...Array(n).keys()];
  function boot(rank: number, stream: number | string) {
    const neighbours = ranks.filter((other) => other !== rank && isLinked(rank, other));
    const node = new NaiveNode(rank, n, randomStream(seed, stream), neighbours);
    for (const ledger of ledgers) node.ledgers.set(ledger, ledger.initial(n));
    return node;
  }
  const nodes = ranks.map((rank) => boot(rank, rank));
  const restarts = ranks.map(() => 0);
  const disks = ranks.map((): number[] => []);
  const result = { outputs: Array<unknown>(n).fill(undefined), rounds: 0, messages: 0, words: 0 };
  const counts = { lost: 0, late: 0, doubled: 0 };
  const crashed = new Set<number>();
  const restarted = new Set<number>();
  const traitor = (rank: number) => byzantine.find(({ node }) => node === rank);
  const isPaused = (rank: number, round: number) =>
    pauses.some(({ node, rounds }) => node === rank && isIn(round, rounds));
  const running = new Set(ranks);
  const backIn = new Map<number, number>();
  const isUnfinished = () => [...running, ...backIn.keys()].some((rank) => !traitor(rank));
  let underWay: (Letter & { due: number })[] = [];

  function receive(round: number) {
    for (const [rank] of [...backIn].filter(([, back]) => back === round)) {
      nodes[rank] = boot(rank, `${rank} restart ${++restarts[rank]}`);
      backIn.delete(rank);
      running.add(rank);
      restarted.add(rank);
    }
    const arrives = ({ to, due }: (typeof underWay)[0]) => due <= round && !isPaused(to, round);
    for (const node of nodes) {
      node.round = round;
      node.inbox = underWay
        .filter((letter) => letter.to === node.rank && arrives(letter))
        .map((letter) =>
          traitor(letter.from)?.equivocates ? { ...letter, isBroadcast: true } : letter,
        )
        .sort((a, b) => a.from - b.from);
      for (const [ledger, value] of node.ledgers)
        node.ledgers.set(ledger, ledger.update(value, node));
    }
    underWay = underWay.filter((letter) => !arrives(letter));
  }

  function step(node: NaiveNode, round: number) {
    const { rank } = node;
    const hasMail = node.inbox.some((letter) => !letter.isBroadcast);
    if (hasMail || node.until?.(node)) node.until = undefined;
    const rests = node.until || isPaused(rank, round);
    const output = rests ? undefined : (traitor(rank) ? lie : turn)(node, disks[rank]);
    const crash = crashes.find((each) => each.node === rank && each.round === round);
    if (crash) crashed.add(rank);
    else if (!traitor(rank)) result.outputs[rank] = structuredClone(output);
    if (crash?.restarts) backIn.set(rank, crash.restarts);
    if (crash || output !== undefined) running.delete(rank);
  }

  function send(letter: Letter, round: number) {
    const dues = dueRounds(letter, round, setting);
    underWay.push(...dues.map((due) => ({ ...letter, due })));
    if (letter.from === letter.to || traitor(letter.from)) return;
    result.rounds = round;
    result.messages++;
    result.words += letter.kind.fields.length;
    if (dues.length === 0) counts.lost++;
    else if (!dues.includes(round + 1) || isPaused(letter.to, round + 1)) counts.late++;
    if (dues.length === 2) counts.doubled++;
  }

  for (let round = 1; round === 1 || isUnfinished(); round++) {
    if (round > 1) receive(round);
    for (const node of nodes.filter(({ rank }) => running.has(rank))) step(node, round);
    for (const letter of nodes.flatMap((node) => node.outbox.splice(0))) send(letter, round);
    if (isUnfinished()) result.rounds = round;
  }
  if (!adversary) return result;
  return {
    ...result,
    lost: counts.lost,
    late: counts.late || undefined,
    doubled: counts.doubled || undefined,
    crashed: ranks.filter((rank) => crashed.has(rank)),
    restarted: restarted.size > 0 ? ranks.filter((rank) => restarted.has(rank)) : undefined,
  };
}
