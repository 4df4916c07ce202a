import type { AnyActor, AnyMachineSnapshot } from 'xstate';
import { RETURNED } from '../chart/call.js';
import { pathOf, savedOf } from '../chart/call-stack.js';
import { restore } from '../chart/durable.js';
import { unpackNetwork } from '../model/network.js';
import { messageOf, RunError, type RunErrorCode } from '../model/run-error.js';
import { type RoundEvent, UNHANDLED_ROUND } from '../protocol/protocol.js';
import type { Job, Plan } from '../transport/transport.js';
import type { Section } from '../wire/exchange.js';
import type { Report } from '../wire/report.js';
import type { Order } from '../wire/tick.js';
import { type Cast, castOf } from './actor.js';
import { HostBoard, NetworkBoard, type Watcher } from './board.js';
import { Boards } from './boards.js';
import { Dormitory } from './dormitory.js';
import { Inbox } from './inbox.js';
import { Interference } from './interference.js';
import { Interruptions } from './interruptions.js';
import { NodeHandle, type TakenDuty, type Turn } from './node-handle.js';
import { Outages, type Turnover } from './outages.js';
import { NetworkOutbox, Outbox, type Sent } from './outbox.js';
import { Outputs } from './outputs.js';
import { Roll } from './roll.js';
import { Tracer } from './tracing.js';

const TURNS_PER_SLICE = 64;

/** A range of nodes, each an actor of the protocol's one machine. */
export class Host {
  private readonly plan: Plan;
  protected readonly first: number;
  private readonly n: number;
  private readonly cast: Cast;
  private readonly boards: Boards;
  protected readonly roll: Roll;
  private readonly dormitory = new Dormitory();
  private readonly adversary: Interference | undefined;
  private readonly outages: Outages | undefined;
  private readonly interruptions: Interruptions;
  private readonly tracer: Tracer | undefined;
  protected readonly turn: Turn;
  private readonly outputs: Outputs;
  private awake: number[];
  private turnover: Turnover | undefined;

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
    this.roll = new Roll(this.first, size);
    if (plan.adversary) {
      this.adversary = new Interference(plan.adversary, this.n, [this.first, this.first + size]);
      this.outages = new Outages(plan.adversary, (rank) => this.roll.isLeft(rank));
    }
    const { ledgers } = this.cast;
    this.boards = new Boards(
      this.first,
      size,
      (rank) => new (network ? NetworkBoard : HostBoard)(this.n, ledgers, watcherOf?.(rank)),
      watcherOf ? (rank) => rank : network ? undefined : this.adversary?.audiences(),
    );
    this.awake = Array.from({ length: size }, (_, offset) => this.first + offset);
    this.outputs = new Outputs(size, ledgers.length > 0);
    this.tracer =
      plan.trace && new Tracer(plan.trace, this.first, this.n, this.adversary?.traitors);
    this.turn = {
      seed: plan.seed,
      network,
      isAudited: plan.audit,
      outbox: network
        ? new NetworkOutbox(boundaries, plan.bandwidth, network)
        : new Outbox(boundaries, plan.bandwidth),
      inbox: new Inbox([]),
      notes: {},
      rank: -1,
      sleep: undefined,
      duty: undefined,
      isResting: false,
      silence: undefined,
      onMark: (rank, to) => this.tracer?.mark(rank, to),
    };
    this.interruptions = new Interruptions(this.turn);
  }

  /** Gives every awake node its turn, in rank order. Yields now and then so that it can be paused. */
  *step(
    round: number,
    arrived: readonly Section[],
    order: Order,
  ): Generator<void, { sent: Sent; report: Report }> {
    this.turn.notes = {};
    if (order === 'stop') this.stop(round - 1);
    this.turnover = this.outages?.inRound(round);
    const ranks = round === 1 ? this.awake : this.deliver(round, arrived, order === 'wrap-up');
    const event: RoundEvent = { type: 'round', round };
    const paused = new Set(this.turnover?.paused);
    let steps = 0;
    this.awake = [];
    for (let at = 0; at < ranks.length; at++) {
      if (paused.size > 0 && paused.has(ranks[at])) {
        this.awake.push(ranks[at]);
        this.tracer?.hold(ranks[at]);
        continue;
      }
      this.takeTurn(ranks[at], event);
      if (++steps % TURNS_PER_SLICE === 0) yield;
    }
    if (this.turnover?.crashed.length) this.crash(this.turnover.crashed, round);

    const posted = this.turn.outbox.take();
    const fates = this.adversary?.fatesIn(round);
    const intercepted = fates && this.adversary?.intercept(posted, fates);
    const sent = intercepted?.sent ?? posted;
    const report: Report = {
      awake: steps,
      ...this.standing(),
      stalled: posted.traffic.size === 0 && this.isStalled(round),
      words: sent.words,
      traffic: sent.traffic,
      notes: this.turn.notes,
      ...intercepted?.mishaps,
      ...this.turnover,
      ...this.tracer?.take(posted, fates, (rank) => this.roll.snapshotOf(rank) !== undefined),
    };
    return { sent, report };
  }

  /** Brings common knowledge up to date and returns the ranks that are awake. */
  private deliver(round: number, arrived: readonly Section[], isWrappingUp: boolean): number[] {
    // Even with no node left: when a run goes quiet must not depend on who shares a host.
    const tampered = this.adversary?.receive(arrived, round);
    if (this.roll.count === 0) return [];
    const inbox = tampered?.inbox ?? new Inbox(arrived);
    const restarted = this.turnover?.restarted ?? [];
    this.turn.inbox = inbox;
    try {
      for (const rank of restarted) this.boards.renew(rank);
      this.boards.advance(round, tampered?.heardBy ?? (() => inbox), isWrappingUp);
      const woken = this.dormitory.wake(inbox.recipients(), (until, sleepers) =>
        this.boards.satisfied(until, sleepers),
      );
      if (woken.length + restarted.length === 0) return this.awake;
      return [...this.awake, ...woken, ...restarted].sort((a, b) => a - b);
    } catch (cause) {
      const reason = `failed on common knowledge: ${messageOf(cause)}`;
      throw this.failure(
        'node',
        this.roll.lowestLeft(this.adversary?.traitors),
        round,
        reason,
        cause,
      );
    }
  }

  protected takeTurn(rank: number, event: RoundEvent): void {
    const { turn } = this;
    const offset = rank - this.first;
    turn.rank = rank;
    turn.sleep = undefined;
    turn.duty = this.roll.duties[offset];
    turn.outbox.beginTurn(rank);
    let snapshot: AnyMachineSnapshot | undefined;
    try {
      if (this.wakesChart(rank)) snapshot = this.stepChart(rank, event);
    } catch (cause) {
      if (cause !== UNHANDLED_ROUND) {
        throw this.failure('node', rank, event.round, `threw: ${messageOf(cause)}`, cause);
      }
      const reason = this.stateOf(rank).endsWith(RETURNED)
        ? 'has nowhere to go now that its call has returned. Give the calling state an onDone.'
        : 'has no transition for the round. To stay in the state, add on: { round: {} }.';
      throw this.failure('unhandled-round', rank, event.round, reason);
    } finally {
      turn.rank = -1;
      turn.isResting = false;
    }
    if (turn.outbox.breach) throw this.failure('bandwidth', rank, event.round, turn.outbox.breach);

    if (snapshot) this.tracer?.record(rank, snapshot);
    // A node that finishes as it crashes has not finished.
    if (snapshot?.status === 'done' && !this.turnover?.crashed.includes(rank)) {
      this.interruptions.forget(rank);
      this.retire(rank);
      return;
    }
    this.roll.duties[offset] = turn.duty;
    const sleep = this.interruptions.settle(rank, snapshot);
    if (sleep) this.dormitory.add(rank, sleep);
    else this.awake.push(rank);
  }

  /** Performs the node's duty, if it has one. Returns whether its chart gets the round's event. */
  private wakesChart(rank: number): boolean {
    const { turn } = this;
    const watch = this.interruptions.of(rank);
    if (watch?.sleep && !turn.inbox.hasMailFor(rank) && !this.boards.of(rank).holds(watch.sleep)) {
      turn.sleep = watch.sleep;
    } else if (!turn.duty || endsDuty(turn.duty)) {
      turn.sleep = turn.duty = undefined;
      return true;
    }
    turn.isResting = watch?.callerMovesOn() ?? false;
    return turn.isResting;
  }

  private stepChart(rank: number, event: RoundEvent): AnyMachineSnapshot {
    const running = this.roll.actors[rank - this.first];
    const actor = running ?? this.create(rank, event.round);
    if (running) actor.send(event);
    else actor.start();
    const snapshot: AnyMachineSnapshot = actor.getSnapshot();
    if (snapshot.status === 'error') throw snapshot.error;
    if (snapshot.status === 'done') this.answer(rank, snapshot);
    return snapshot;
  }

  private create(rank: number, round: number): AnyActor {
    const before = this.outages?.remains.get(rank);
    const input = before ? before.input : this.inputOf(rank);
    const restarts = this.outages?.restartsOf(rank, round);
    const node = new NodeHandle(rank, input, this.boards.of(rank), this.turn, restarts);
    restore(node, before?.saved);
    const actor = this.cast.actorFor(node);
    this.roll.actors[rank - this.first] = actor;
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
    this.roll.retire(rank);
  }

  private crash(ranks: readonly number[], round: number): void {
    const returning = new Set(this.outages?.restartingAfter(round));
    for (const rank of ranks) {
      const snapshot = this.roll.snapshotOf(rank);
      if (returning.has(rank) && snapshot) {
        const saved = savedOf(this.cast.protocolOf(rank), snapshot);
        this.outages?.remains.set(rank, { input: snapshot.context.node.input, saved });
      }
      if (returning.has(rank)) this.roll.release(rank);
      else this.retire(rank);
      this.dormitory.remove(rank);
      this.interruptions.forget(rank);
      this.outputs.set(rank - this.first, undefined);
      this.tracer?.crash(rank);
    }
    const crashed = new Set(ranks);
    this.awake = this.awake.filter((rank) => !crashed.has(rank));
  }

  /** Takes the answer of every node that is left, as `round` left it. One that is down has none. */
  private stop(round: number): void {
    for (const rank of this.roll.ranksLeft()) {
      const snapshot = this.roll.snapshotOf(rank);
      this.turn.rank = rank;
      try {
        if (snapshot) this.answer(rank, snapshot);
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

  /** Whether only new mail could make one of its nodes take another step. */
  private isStalled(round: number): boolean {
    const { adversary, awake, dormitory } = this;
    if (adversary?.holdsMessages || this.outages?.restartingAfter(round).length) return false;
    if (!this.plan.endsWhenQuiet) return awake.length === 0 && !dormitory.hasAlarms;
    // A Byzantine node could hold up the run for ever just by staying awake.
    const allSleep = awake.every((rank) => adversary?.traitors.has(rank));
    return allSleep && !dormitory.wakesInSilence(this.n, this.turn);
  }

  /** Who is left. Nobody waits for a Byzantine node. */
  private standing(): Pick<Report, 'active' | 'witness' | 'outputs'> {
    const traitors = this.adversary?.traitors;
    const active =
      this.roll.count - [...(traitors ?? [])].filter((rank) => this.roll.isLeft(rank)).length;
    const node = this.roll.lowestLeft(traitors);
    return {
      active,
      witness: active ? { node, state: this.stateOf(node) } : undefined,
      outputs: this.outputs.take(active),
    };
  }

  private stateOf(rank: number): string {
    const snapshot = this.roll.snapshotOf(rank);
    if (!snapshot && this.outages?.remains.has(rank)) return '(crashed)';
    return pathOf(snapshot) || '(starting)';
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
