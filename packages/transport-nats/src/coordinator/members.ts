import { createInbox } from '@nats-io/nats-core';
import type { Plan } from '@roundtable/core/transport';
import { filter, interval, map, merge, type Observable, tap } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { type Answer, type Call, readAnswer, type Seating } from '../roll-call.js';
import { tooSmall } from '../stream/chunks.js';
import { callSubject } from '../subjects.js';
import { type Candidate, judge, leastPayload } from './fitness.js';
import { holdsTheSame, refusalsOf } from './placement.js';

const TURN_MS = 250;
/** Unanswered calls after which a host counts as gone. */
export const PATIENCE_TURNS = 6;

export type MemberNews = 'answer' | 'turn';

/** The coordinator's side of the roll call: who is there, and who sits where. */
export class Members {
  /** It stands still during an outage, which is no host's fault. */
  turn = 0;
  private readonly inbox = createInbox();
  private readonly latest = new Map<string, Candidate>();
  private readonly displaced = new Set<string>();
  private seated: Answer[] = [];
  private layout: (() => Omit<Seating, 'hosts'>) | undefined;
  private patience: number;
  private finished = false;

  constructor(
    private readonly broker: Broker,
    private readonly plan: Plan,
    private readonly run: Omit<Call, 'turn' | 'seating' | 'finished' | 'ended'>,
  ) {
    // Most of a short deadline must be left for a successor to replay the log.
    const third = (1000 * broker.settings.deadline) / 3 / TURN_MS;
    this.patience = Math.max(2, Math.min(PATIENCE_TURNS, third));
  }

  /** Calls the roll while subscribed. Emits on news, and fails if a seated host does. */
  keep(): Observable<MemberNews> {
    const answers = this.broker.listen(this.inbox).pipe(
      map(readAnswer),
      filter((answer) => answer !== undefined),
      tap((answer) => this.hear(answer)),
    );
    const turns = interval(TURN_MS).pipe(
      filter(() => this.broker.online.value),
      tap(() => {
        this.turn++;
        this.fillVacancies();
        if (!this.call()) throw tooSmall(this.maxPayload);
      }),
    );
    return merge(
      answers.pipe(map(() => 'answer' as const)),
      turns.pipe(map(() => 'turn' as const)),
    );
  }

  /** In the order in which they first answered. */
  present(): Candidate[] {
    return [...this.latest.values()].filter((answer) => !this.isGone(answer.host));
  }

  /** Who keeps a seat from reporting. A host may be silent only because it waits for another party. */
  blame(seat: number): string {
    const seats = [...this.seated.keys()];
    const gone = seats.filter((other) => this.isGone(this.seated[other].host));
    if (gone.length > 0) {
      const names = gone.map((other) => this.nameOf(other)).join(' and ');
      const unfit = refusalsOf(this.present()).join(' ');
      return unfit ? `${names} (No spare could take over. ${unfit})` : names;
    }
    for (const other of seats) {
      const { obstacle } = this.latest.get(this.seated[other].host) ?? {};
      if (obstacle !== undefined)
        return `the broker${obstacle}, which ${this.nameOf(other)} waits on,`;
    }
    return this.nameOf(seat);
  }

  /** Whether a host in a seat has yet to take its outputs. */
  get owesOutputs(): boolean {
    return this.present().some(({ host, wantsOutputs }) => wantsOutputs && this.seatOf(host) >= 0);
  }

  get lacksRoom(): boolean {
    return this.present().some(({ lacksRoom }) => lacksRoom);
  }

  /** The least of all that could play. A leaf node drops its link on a message above its own. */
  get maxPayload(): number {
    const able = this.present().filter(({ refusal }) => refusal === undefined);
    return Math.min(this.broker.maxPayload, leastPayload(able));
  }

  /** Tells the hosts that their outputs are final. */
  finish(): void {
    this.finished = true;
    this.call();
  }

  seat(hosts: readonly Answer[], layout: () => Omit<Seating, 'hosts'>): void {
    this.seated = [...hosts];
    this.layout = layout;
    this.call();
  }

  /** Returns whether the call was small enough to send. */
  call({ ended = false }: Pick<Call, 'ended'> = {}): boolean {
    const { layout, turn, finished } = this;
    const seating = layout && { ...layout(), hosts: this.seated.map(({ host }) => host) };
    const call: Call = { ...this.run, turn, seating, finished, ended };
    const subject = callSubject(this.broker.settings.fleet);
    return this.broker.tell(subject, call, this.inbox, this.maxPayload);
  }

  private hear(answer: Answer): void {
    const { plan, broker } = this;
    const demands = { plan, domain: broker.domain, partBytes: this.layout?.().partBytes };
    this.latest.set(answer.host, judge(answer, demands));
    // It was busy, not gone. Without more patience, busy hosts could displace each other for ever.
    if (this.displaced.delete(answer.host)) this.patience *= 2;
    const seat = this.seatOf(answer.host);
    if (seat >= 0 && answer.failure !== undefined) {
      throw new Error(`The run failed on ${this.nameOf(seat)}: ${answer.failure}`);
    }
  }

  /** A restarted host is a new host like any other: it gets the seat that it fits, and replays. */
  private fillVacancies(): void {
    for (const [seat, incumbent] of this.seated.entries()) {
      if (!this.isGone(incumbent.host)) continue;
      const [successor] = this.present()
        .filter((other) => other.refusal === undefined && this.seatOf(other.host) < 0)
        .filter((other) => holdsTheSame(other, incumbent))
        .sort((a, b) => b.turn - a.turn);
      if (!successor) continue;
      this.displaced.add(incumbent.host);
      this.seated[seat] = successor;
    }
  }

  private nameOf(seat: number): string {
    return `host ${seat} (${this.seated[seat].name})`;
  }

  private seatOf(host: string): number {
    return this.seated.findIndex((incumbent) => incumbent.host === host);
  }

  private isGone(host: string): boolean {
    return this.turn - (this.latest.get(host)?.turn ?? -Infinity) > this.patience;
  }
}
