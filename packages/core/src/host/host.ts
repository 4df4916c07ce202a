import type { AnyActor, AnyMachineSnapshot } from 'xstate';
import type { Common } from '../node.js';
import { type RoundEvent, UNHANDLED_ROUND } from '../protocol.js';
import { messageOf, RunError, type RunErrorCode } from '../run-error.js';
import { watchStride } from '../trace.js';
import type { Job } from '../transport.js';
import type { Report } from '../wire/report.js';
import { actorFactory } from './actor.js';
import { HostBoard } from './board.js';
import { Dormitory } from './dormitory.js';
import { Inbox } from './inbox.js';
import { NodeHandle, type TakenDuty, type Turn } from './node-handle.js';
import { Outbox, type Sent } from './outbox.js';
import { Outputs } from './outputs.js';
import { listMessages, StateCensus, statePath } from './tracing.js';

const TURNS_PER_SLICE = 64;

/** A range of nodes, each an actor of the protocol's one machine. */
export class Host {
  private readonly first: number;
  private readonly n: number;
  private readonly inputOf: (rank: number) => unknown;
  private readonly actorFor: (node: NodeHandle) => AnyActor;
  /** One for all, or one per node in an audit. */
  private readonly boards: HostBoard[];
  /** A finished node's slot is emptied, which frees its actor. */
  private readonly actors: (AnyActor | undefined)[] = [];
  private readonly duties: (TakenDuty | undefined)[];
  private readonly dormitory = new Dormitory();
  private readonly census: StateCensus | undefined;
  private readonly turn: Turn;
  private readonly outputs: Outputs;
  private awake: number[];
  private active: number;
  private lowestActive = 0;

  constructor(
    private readonly job: Job,
    boundaries: readonly number[],
    index: number,
  ) {
    const { protocol, plan } = job;
    const size = boundaries[index + 1] - boundaries[index];
    this.first = boundaries[index];
    this.n = boundaries[boundaries.length - 1];
    this.inputOf = protocol.inputs(job.instance as never);
    this.actorFor = actorFactory(job);
    this.boards = Array.from(
      { length: plan.audit ? size : 1 },
      () => new HostBoard(this.n, protocol.ledgers, plan.audit),
    );
    this.awake = Array.from({ length: size }, (_, offset) => this.first + offset);
    this.duties = Array.from({ length: size });
    this.active = size;
    this.outputs = new Outputs(size, protocol.ledgers.length > 0);
    this.census = plan.trace && new StateCensus(this.first, watchStride(this.n, plan.trace.watch));
    this.turn = {
      seed: plan.seed,
      outbox: new Outbox(boundaries, plan.bandwidth),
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
    inbox: Inbox,
    isWrappingUp: boolean,
  ): Generator<void, { sent: Sent; report: Report }> {
    this.turn.inbox = inbox;
    this.turn.notes = {};
    const ranks =
      round === 1 || this.active === 0 ? this.awake : this.deliver(round, inbox, isWrappingUp);
    const event: RoundEvent = { type: 'round', round };
    this.awake = [];
    for (let at = 0; at < ranks.length; at++) {
      this.takeTurn(ranks[at], event);
      if (at % TURNS_PER_SLICE === TURNS_PER_SLICE - 1) yield;
    }
    const sent = this.turn.outbox.take();
    return { sent, report: this.report(ranks.length, sent) };
  }

  /** Brings common knowledge up to date and returns the ranks that are awake. */
  private deliver(round: number, inbox: Inbox, isWrappingUp: boolean): number[] {
    try {
      for (const board of this.boards) board.advance(round, inbox, isWrappingUp);
      const woken = this.dormitory.wake(inbox.recipients(), (until, sleepers) =>
        this.whoWakes(until, sleepers),
      );
      return woken.length ? [...this.awake, ...woken].sort((a, b) => a - b) : this.awake;
    } catch (cause) {
      const reason = `failed on common knowledge: ${messageOf(cause)}`;
      throw this.failure('node', this.first + this.lowestActive, round, reason, cause);
    }
  }

  private whoWakes(until: Common<boolean>, sleepers: ReadonlySet<number>): Iterable<number> {
    if (!this.job.plan.audit) return this.boards[0].common(until) ? sleepers : [];
    return [...sleepers].filter((rank) => this.boards[rank - this.first].common(until));
  }

  private takeTurn(rank: number, event: RoundEvent): void {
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

    if (snapshot) this.census?.record(rank, snapshot.value);
    if (snapshot?.status === 'done') {
      this.actors[offset] = this.duties[offset] = undefined;
      this.active--;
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
    if (snapshot.status === 'done') {
      this.outputs.set(rank - this.first, this.job.protocol.output(snapshot.context as never));
    }
    return snapshot;
  }

  private create(rank: number): AnyActor {
    const board = this.boards[this.job.plan.audit ? rank - this.first : 0];
    const actor = this.actorFor(new NodeHandle(rank, this.inputOf(rank), board, this.turn));
    this.actors[rank - this.first] = actor;
    return actor;
  }

  private report(awake: number, sent: Sent): Report {
    const { active } = this;
    while (active > 0 && !this.actors[this.lowestActive]) this.lowestActive++;
    const node = this.first + this.lowestActive;
    const listsMessages = this.n <= (this.job.plan.trace?.messagesUpTo ?? 0);
    return {
      awake,
      active,
      witness: active ? { node, state: this.stateOf(node) } : undefined,
      stalled: this.awake.length === 0 && sent.traffic.size === 0 && !this.dormitory.hasAlarms,
      words: sent.words,
      traffic: sent.traffic,
      notes: this.turn.notes,
      states: this.census?.take(),
      sent: listsMessages ? listMessages(sent) : undefined,
      outputs: this.outputs.take(active),
    };
  }

  private stateOf(rank: number): string {
    return statePath(this.actors[rank - this.first]?.getSnapshot().value) || '(starting)';
  }

  private failure(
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
function endsDuty({ node, perform, until }: TakenDuty): boolean {
  if (until && node.common(until)) return true;
  const answer: unknown = perform(node);
  if (!(answer instanceof Promise)) return answer === true;
  answer.catch(() => {});
  throw new TypeError('A duty must be synchronous. Remove its "async".');
}
