import type { AnyActor, AnyMachineSnapshot } from 'xstate';
import { pathOf } from '../chart/call.js';
import { unpackNetwork } from '../model/network.js';
import { messageOf, RunError, type RunErrorCode } from '../model/run-error.js';
import { type RoundEvent, UNHANDLED_ROUND } from '../protocol/protocol.js';
import type { Job, Plan } from '../transport/transport.js';
import type { Section } from '../wire/exchange.js';
import type { Order } from '../wire/frame.js';
import type { Report } from '../wire/report.js';
import { type Cast, castOf } from './actor.js';
import { HostBoard, NetworkBoard, type Watcher } from './board.js';
import { Boards } from './boards.js';
import { Dormitory } from './dormitory.js';
import { Inbox } from './inbox.js';
import { Interference } from './interference.js';
import { NodeHandle, type TakenDuty, type Turn } from './node-handle.js';
import { NetworkOutbox, Outbox, type Sent } from './outbox.js';
import { Outputs } from './outputs.js';
import { Tracer } from './tracing.js';

const TURNS_PER_SLICE = 64;

/** A range of nodes, each an actor of the protocol's one machine. */
export class Host {
  private readonly plan: Plan;
  protected readonly first: number;
  private readonly n: number;
  private readonly cast: Cast;
  private readonly boards: Boards;
  /** A finished node's slot is emptied, which frees its actor. */
  private readonly actors: (AnyActor | undefined)[] = [];
  private readonly duties: (TakenDuty | undefined)[];
  private readonly dormitory = new Dormitory();
  private readonly adversary: Interference | undefined;
  private readonly tracer: Tracer | undefined;
  private readonly turn: Turn;
  private readonly outputs: Outputs;
  private awake: number[];
  private active: number;
  private lowestActive = 0;

  /** With `watcherOf`, every node has a board of its own. */
  constructor(
    job: Job,
    boundaries: readonly number[],
    index: number,
    watcherOf?: (rank: number) => Watcher,
  ) {
    const { plan } = job;
    const size = boundaries[index + 1] - boundaries[index];
    const network = plan.network === undefined ? undefined : unpackNetwork(plan.network);
    this.plan = plan;
    this.first = boundaries[index];
    this.n = boundaries[boundaries.length - 1];
    this.cast = castOf(job);
    this.adversary = plan.adversary && new Interference(plan.adversary, this.n);
    const { ledgers } = this.cast;
    this.boards = new Boards(
      this.first,
      size,
      (rank) => new (network ? NetworkBoard : HostBoard)(this.n, ledgers, watcherOf?.(rank)),
      watcherOf ? (rank) => rank : network ? undefined : this.adversary?.links.audiences(),
    );
    this.awake = Array.from({ length: size }, (_, offset) => this.first + offset);
    this.duties = Array.from({ length: size });
    this.active = size;
    this.outputs = new Outputs(size, ledgers.length > 0);
    this.tracer =
      plan.trace && new Tracer(plan.trace, this.first, this.n, this.adversary?.traitors);
    this.turn = {
      seed: plan.seed,
      outbox: network
        ? new NetworkOutbox(boundaries, plan.bandwidth, network)
        : new Outbox(boundaries, plan.bandwidth),
      inbox: new Inbox([]),
      notes: {},
      rank: -1,
      sleep: undefined,
      duty: undefined,
    };
  }

  /** Gives every awake node its turn, in rank order. Yields now and then so that it can be paused. */
  *step(
    round: number,
    arrived: readonly Section[],
    order: Order,
  ): Generator<void, { sent: Sent; report: Report }> {
    this.turn.notes = {};
    if (order === 'stop') this.stop(round - 1);
    const ranks =
      round === 1 || this.active === 0
        ? this.awake
        : this.deliver(round, arrived, order === 'wrap-up');
    const event: RoundEvent = { type: 'round', round };
    const doomed = this.adversary?.crashesIn(round).filter((rank) => this.isDue(rank, round));
    this.awake = [];
    for (let at = 0; at < ranks.length; at++) {
      this.takeTurn(ranks[at], event);
      if (at % TURNS_PER_SLICE === TURNS_PER_SLICE - 1) yield;
    }
    if (doomed?.length) this.crash(doomed);

    const posted = this.turn.outbox.take();
    const delivers = this.adversary?.links.inRound(round);
    const sent = this.adversary?.intercept(posted, delivers) ?? posted;
    const report: Report = {
      awake: ranks.length,
      ...this.standing(),
      stalled: this.awake.length === 0 && posted.traffic.size === 0 && !this.hasAlarms(),
      words: sent.words,
      traffic: sent.traffic,
      notes: this.turn.notes,
      lost: sent.lost ?? (this.plan.network === undefined ? undefined : 0),
      crashed: doomed,
      ...this.tracer?.take(posted, delivers, (rank) => this.isRunning(rank)),
    };
    return { sent, report };
  }

  /** Brings common knowledge up to date and returns the ranks that are awake. */
  private deliver(round: number, arrived: readonly Section[], isWrappingUp: boolean): number[] {
    const tampered = this.adversary?.receive(arrived, round - 1);
    const inbox = tampered?.inbox ?? new Inbox(arrived);
    this.turn.inbox = inbox;
    try {
      this.boards.advance(round, tampered?.heardBy ?? (() => inbox), isWrappingUp);
      const woken = this.dormitory.wake(inbox.recipients(), (until, sleepers) =>
        this.boards.satisfied(until, sleepers),
      );
      return woken.length ? [...this.awake, ...woken].sort((a, b) => a - b) : this.awake;
    } catch (cause) {
      const reason = `failed on common knowledge: ${messageOf(cause)}`;
      throw this.failure('node', this.first + this.lowestActive, round, reason, cause);
    }
  }

  protected takeTurn(rank: number, event: RoundEvent): void {
    const { turn } = this;
    const offset = rank - this.first;
    turn.rank = rank;
    turn.sleep = undefined;
    turn.duty = this.duties[offset];
    turn.outbox.beginTurn(rank);
    let snapshot: AnyMachineSnapshot | undefined;
    try {
      if (!turn.duty || endsDuty(turn.duty)) snapshot = this.stepChart(rank, event);
    } catch (cause) {
      if (cause !== UNHANDLED_ROUND) {
        throw this.failure('node', rank, event.round, `threw: ${messageOf(cause)}`, cause);
      }
      const reason =
        'has no transition for the round. To stay in the state, add on: { round: {} }.';
      throw this.failure('unhandled-round', rank, event.round, reason);
    } finally {
      turn.rank = -1;
    }
    if (turn.outbox.breach) throw this.failure('bandwidth', rank, event.round, turn.outbox.breach);

    if (snapshot) this.tracer?.record(rank, snapshot);
    if (snapshot?.status === 'done') {
      this.retire(rank);
      return;
    }
    this.duties[offset] = turn.duty;
    if (turn.sleep) this.dormitory.add(rank, turn.sleep);
    else this.awake.push(rank);
  }

  private stepChart(rank: number, event: RoundEvent): AnyMachineSnapshot {
    this.turn.sleep = this.turn.duty = undefined;
    const actor = this.actors[rank - this.first] ?? this.create(rank);
    if (event.round === 1) actor.start();
    else actor.send(event);
    const snapshot: AnyMachineSnapshot = actor.getSnapshot();
    if (snapshot.status === 'error') throw snapshot.error;
    if (snapshot.status === 'done') this.answer(rank, snapshot);
    return snapshot;
  }

  private create(rank: number): AnyActor {
    const node = new NodeHandle(rank, this.inputOf(rank), this.boards.of(rank), this.turn);
    const actor = this.cast.actorFor(node);
    this.actors[rank - this.first] = actor;
    return actor;
  }

  protected inputOf(rank: number): unknown {
    return this.cast.inputOf(rank);
  }

  private answer(rank: number, { context }: AnyMachineSnapshot): void {
    const output = this.cast.outputOf(context as never, rank);
    this.outputs.set(rank - this.first, output);
    this.tracer?.variables.answer(rank, output);
  }

  protected retire(rank: number): void {
    this.actors[rank - this.first] = this.duties[rank - this.first] = undefined;
    this.active--;
  }

  private isRunning(rank: number): boolean {
    return this.actors[rank - this.first] !== undefined;
  }

  /** Whether a node is this host's, and has not finished before this round. */
  private isDue(rank: number, round: number): boolean {
    if (round > 1) return this.isRunning(rank);
    return rank >= this.first && rank < this.first + this.duties.length;
  }

  private crash(ranks: readonly number[]): void {
    for (const rank of ranks) {
      if (this.isRunning(rank)) this.retire(rank);
      this.dormitory.remove(rank);
      this.outputs.set(rank - this.first, undefined);
      this.tracer?.move(rank, '(crashed)');
      this.tracer?.variables.retract(rank);
    }
    this.awake = this.awake.filter((rank) => this.isRunning(rank));
  }

  /** Takes the answer of every node that is left, as `round` left it. */
  private stop(round: number): void {
    for (const [offset, actor] of this.actors.entries()) {
      if (!actor) continue;
      const rank = this.first + offset;
      this.turn.rank = rank;
      try {
        this.answer(rank, actor.getSnapshot());
      } catch (cause) {
        const reason = `had no output when until ended the run: ${messageOf(cause)}`;
        throw this.failure('node', rank, round, reason, cause);
      } finally {
        this.turn.rank = -1;
      }
      this.retire(rank);
    }
    this.awake = [];
  }

  private hasAlarms(): boolean {
    const { dormitory } = this;
    return this.plan.endsWhenQuiet ? dormitory.wakesInSilence(this.n) : dormitory.hasAlarms;
  }

  /** Who is left. Nobody waits for a Byzantine node. */
  private standing(): Pick<Report, 'active' | 'witness' | 'outputs'> {
    const traitors = this.adversary?.traitors;
    const active =
      this.active - [...(traitors ?? [])].filter((rank) => this.isRunning(rank)).length;
    let node = this.first + this.lowestActive;
    while (active > 0 && (!this.isRunning(node) || traitors?.has(node))) node++;
    this.lowestActive = node - this.first;
    return {
      active,
      witness: active ? { node, state: this.stateOf(node) } : undefined,
      outputs: this.outputs.take(active),
    };
  }

  protected snapshotOf(rank: number): AnyMachineSnapshot | undefined {
    return this.actors[rank - this.first]?.getSnapshot();
  }

  private stateOf(rank: number): string {
    return pathOf(this.snapshotOf(rank)) || '(starting)';
  }

  protected failure(
    code: RunErrorCode,
    node: number,
    round: number,
    reason: string,
    cause?: unknown,
  ): RunError {
    const state = this.stateOf(node);
    const text = `Node ${node}, in state ${state} in round ${round}, ${reason}`;
    return new RunError(code, text, { node, round, state, ...(cause ? { cause } : {}) });
  }
}

/** Performs a duty for one round, unless its time is over. Returns whether the chart wakes. */
function endsDuty({ node, board, perform, until }: TakenDuty): boolean {
  if (until && board.holds(until)) return true;
  const answer: unknown = perform(node);
  if (!(answer instanceof Promise)) return answer === true;
  answer.catch(() => {});
  throw new TypeError('A duty must be synchronous. Remove its "async".');
}
