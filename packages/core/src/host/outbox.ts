import { hasLink, linksOf, type Network } from '../model/network.js';
import type { AnyKind, Fields } from '../protocol/message.js';
import { type Section, UNLIMITED } from '../wire/exchange.js';
import { Batch, ListBatch } from './batch.js';

export interface Sent {
  readonly broadcasts: readonly Section[];
  /** By receiving host. */
  readonly mail: readonly (readonly Section[])[];
  readonly traffic: ReadonlyMap<string, number>;
  readonly words: number;
}

/** Collects what a host's nodes send in a round, and holds each to the bandwidth rule. */
export class Outbox {
  /** Recorded rather than thrown, so that protocol code cannot catch it. */
  breach: string | undefined;
  private readonly n: number;
  private broadcasts = new Map<string, Batch>();
  private mail: Map<string, Batch>[];
  /** The last turn in which each link was used, so that nothing needs clearing between turns. */
  private linkTurns: Float64Array | undefined;
  private turn = 0;
  protected sender = -1;
  private hasBroadcast = false;
  private lastLink = -1;
  /** Node after node broadcasts the same kind, which then needs no look-up. */
  private lastBatch: Batch | undefined;

  constructor(
    private readonly boundaries: readonly number[],
    private readonly bandwidth: number,
  ) {
    this.n = boundaries[boundaries.length - 1];
    this.mail = boundaries.slice(1).map(() => new Map());
  }

  beginTurn(sender: number): void {
    this.turn++;
    this.sender = sender;
    this.hasBroadcast = false;
    this.lastLink = -1;
  }

  broadcast(kind: AnyKind, fields: Fields<string> | undefined): void {
    const another = this.sender + 1 < this.n ? this.sender + 1 : 0;
    if (this.hasBroadcast) this.refuseSecond(kind, another);
    else if (this.lastLink >= 0) this.refuseSecond(kind, this.lastLink);
    this.checkWidth(kind, kind.fields.length, another);
    this.hasBroadcast = true;
    if (this.lastBatch?.kind !== kind) this.lastBatch = this.batchOf(this.broadcasts, kind);
    this.lastBatch.push(this.sender, -1, fields);
  }

  send(to: number, kind: AnyKind, fields: Fields<string> | undefined): void {
    if (!Number.isInteger(to) || to < 0 || to >= this.n) {
      throw new RangeError(`There is no node ${to}: ranks run from 0 to ${this.n - 1}.`);
    }
    this.linkTurns ??= new Float64Array(this.n);
    const isLink = to !== this.sender;
    if (this.linkTurns[to] === this.turn || (isLink && this.hasBroadcast)) {
      this.refuseSecond(kind, to);
    }
    this.checkWidth(kind, kind.fields.length, to);
    this.linkTurns[to] = this.turn;
    if (isLink) this.lastLink = to;
    let host = 0;
    while (to >= this.boundaries[host + 1]) host++;
    this.batchOf(this.mail[host], kind).push(this.sender, to, fields);
  }

  /** The ranks that a node has links to. */
  linksOf(rank: number): Iterable<number> {
    return Array.from({ length: this.n - 1 }, (_, at) => (at < rank ? at : at + 1));
  }

  /** Empties the outbox, counting what it held. */
  take(): Sent {
    const broadcasts = [...this.broadcasts.values()].map((batch) => batch.section(false));
    const mail = this.mail.map((batches) =>
      [...batches.values()].map((batch) => batch.section(true)),
    );
    this.broadcasts = new Map();
    this.lastBatch = undefined;
    this.mail = this.mail.map(() => new Map());
    return { broadcasts, mail, ...tally([...broadcasts, ...mail.flat()], this.n) };
  }

  private batchOf(batches: Map<string, Batch>, kind: AnyKind): Batch {
    let batch = batches.get(kind.signature);
    if (batch) return batch;
    if (kind.lists && batches === this.broadcasts) {
      throw new TypeError(`Message ${kind.name} has lists, which travel as mail. Use sendAll.`);
    }
    batch = kind.lists ? new ListBatch(kind, this.checkWidth.bind(this)) : new Batch(kind);
    batches.set(kind.signature, batch);
    return batch;
  }

  private refuseSecond(kind: AnyKind, to: number): void {
    if (this.bandwidth === UNLIMITED) return;
    this.refuse(
      `put a second message (${kind.name}) on link ${this.sender}→${to}. A link carries one ` +
        'message a round and a broadcast uses every link: send it in the next round.',
    );
  }

  private checkWidth(kind: AnyKind, words: number, to: number): void {
    if (words <= this.bandwidth) return;
    this.refuse(
      `put ${words} words (${kind.name}) on link ${this.sender}→${to}, which carries ` +
        `${this.bandwidth}. Split the message over rounds, or raise the run's bandwidth.`,
    );
  }

  protected refuse(reason: string): void {
    this.breach ??= reason;
  }
}

/** An outbox whose only links are the edges of a network. */
export class NetworkOutbox extends Outbox {
  constructor(
    boundaries: readonly number[],
    bandwidth: number,
    private readonly network: Network,
  ) {
    super(boundaries, bandwidth);
  }

  override broadcast({ name }: AnyKind): void {
    this.refuse(`broadcast ${name} on a network, where only neighbours are linked. Use sendAll.`);
  }

  override send(to: number, kind: AnyKind, fields: Fields<string> | undefined): void {
    super.send(to, kind, fields);
    if (to === this.sender || hasLink(this.network, this.sender, to)) return;
    this.refuse(
      `sent ${kind.name} to node ${to}, but the network has no link ${this.sender}→${to}. ` +
        'Send only to node.neighbours.',
    );
  }

  override linksOf(rank: number): Iterable<number> {
    return linksOf(this.network, rank);
  }
}

/** A broadcast is charged to every link, and a message to oneself to none. */
export function tally(sections: readonly Section[], n: number): Pick<Sent, 'traffic' | 'words'> {
  const traffic = new Map<string, number>();
  let words = 0;
  for (const { kind, from, to, lists = [] } of sections) {
    let messages = to ? 0 : from.length * (n - 1);
    for (let at = 0; to && at < to.length; at++) if (to[at] !== from[at]) messages++;
    traffic.set(kind.name, (traffic.get(kind.name) ?? 0) + messages);
    words += messages * kind.fields.length;
    for (const column of lists) {
      for (const [at, list] of column.entries()) if (to?.[at] !== from[at]) words += list.length;
    }
  }
  return { traffic, words };
}
