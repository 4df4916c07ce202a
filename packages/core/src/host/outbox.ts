import type { Fields, MessageKind } from '../message.js';
import type { Section } from '../wire/exchange.js';
import { type Batch, batchOf } from './batch.js';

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
  private sender = -1;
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

  broadcast(kind: MessageKind, fields: Fields<string> | undefined): void {
    const another = this.sender + 1 < this.n ? this.sender + 1 : 0;
    if (this.hasBroadcast) this.refuseSecond(kind, another);
    else if (this.lastLink >= 0) this.refuseSecond(kind, this.lastLink);
    this.checkWidth(kind, another);
    this.hasBroadcast = true;
    if (this.lastBatch?.kind !== kind) this.lastBatch = batchOf(this.broadcasts, kind);
    this.lastBatch.push(this.sender, -1, fields);
  }

  send(to: number, kind: MessageKind, fields: Fields<string> | undefined): void {
    if (!Number.isInteger(to) || to < 0 || to >= this.n) {
      throw new RangeError(`There is no node ${to}: ranks run from 0 to ${this.n - 1}.`);
    }
    this.linkTurns ??= new Float64Array(this.n);
    const isLink = to !== this.sender;
    if (this.linkTurns[to] === this.turn || (isLink && this.hasBroadcast)) {
      this.refuseSecond(kind, to);
    }
    this.checkWidth(kind, to);
    this.linkTurns[to] = this.turn;
    if (isLink) this.lastLink = to;
    let host = 0;
    while (to >= this.boundaries[host + 1]) host++;
    batchOf(this.mail[host], kind).push(this.sender, to, fields);
  }

  /** Empties the outbox, counting what it held. A broadcast is charged to every link. */
  take(): Sent {
    const broadcasts = [...this.broadcasts.values()].map((batch) => batch.section(false));
    const mail = this.mail.map((batches) =>
      [...batches.values()].map((batch) => batch.section(true)),
    );
    this.broadcasts = new Map();
    this.lastBatch = undefined;
    this.mail = this.mail.map(() => new Map());

    const traffic = new Map<string, number>();
    let words = 0;
    for (const { kind, from, to } of [...broadcasts, ...mail.flat()]) {
      let messages = to ? 0 : from.length * (this.n - 1);
      for (let at = 0; to && at < to.length; at++) if (to[at] !== from[at]) messages++;
      traffic.set(kind.name, (traffic.get(kind.name) ?? 0) + messages);
      words += messages * kind.fields.length;
    }
    return { broadcasts, mail, traffic, words };
  }

  private refuseSecond(kind: MessageKind, to: number): void {
    this.refuse(
      `put a second message (${kind.name}) on link ${this.sender}→${to}. A link carries one ` +
        'message a round and a broadcast uses every link: send it in the next round.',
    );
  }

  private checkWidth({ name, fields }: MessageKind, to: number): void {
    if (fields.length <= this.bandwidth) return;
    this.refuse(
      `put ${fields.length} words (${name}) on link ${this.sender}→${to}, which carries ` +
        `${this.bandwidth}. Split the message over rounds, or raise the run's bandwidth.`,
    );
  }

  private refuse(reason: string): void {
    this.breach ??= reason;
  }
}
