import {
  concatAll,
  concatMap,
  concatWith,
  connect,
  defer,
  EMPTY,
  identity,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  repeat,
  take,
  takeWhile,
  throwError,
  timeout,
} from 'rxjs';
import { RunError } from '../model/run-error.js';
import type { Session } from '../transport/transport.js';
import { type Arrivals, Barrier, channelOf, senderOn } from '../wire/barrier.js';
import {
  decodeFrame,
  encodeFrame,
  ForeignFrame,
  malformed,
  type ReceivedFrame,
} from '../wire/frame.js';
import { type Dispatch, decodeFailure, decodeReport, type Report } from '../wire/report.js';
import { encodeTicks, type Order } from '../wire/tick.js';
import type { Pacer } from './pacer.js';

/** Every host has stepped. */
export interface Tick {
  readonly round: number;
  /** In host order. */
  readonly reports: readonly Report[];
}

/** The reports of the rounds that a frame completes. Most frames complete none. */
type Completed = readonly Arrivals[];

/** Timers fire at once if set for longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The round clock: paced ticks, each held at a barrier under a deadline, until all nodes finish. */
export function roundClock(
  session: Session,
  pacer: Pacer,
  deadline: number | undefined,
  nextOrder: () => Order,
): Observable<Tick> {
  const hosts = [...session.boundaries.keys()].slice(0, -1);
  const channels = hosts.map((from) => channelOf({ type: 'report', from }));
  const barrier = new Barrier(() => channels);
  const nameOf = (host: number): string => session.describeHost?.(host) ?? `host ${host}`;
  let round = 0;
  let dispatches: readonly Dispatch[] = [];

  const tellHosts = defer(() => {
    // An order rides on the tick, so all hosts learn of it in one round, and again in a replay.
    for (const [host, payload] of encodeTicks(nextOrder(), hosts, dispatches).entries()) {
      session.port.send(host, encodeFrame({ type: 'tick', from: hosts.length, round, payload }));
    }
    return EMPTY;
  });

  const overdue = (): RunError => {
    const names = barrier.missing.map(senderOn).map(nameOf);
    return new RunError(
      'deadline',
      `Round ${round} had no word from ${[...new Set(names)].join(' and ')} for ${deadline} s. ` +
        'Start what is missing, or raise the deadline.',
      { round },
    );
  };

  const decode = (bytes: Uint8Array): ReceivedFrame => {
    try {
      return decodeFrame(bytes);
    } catch (error) {
      const isOfHost = error instanceof ForeignFrame && error.from < hosts.length;
      throw isOfHost ? error.naming(nameOf(error.from)) : error;
    }
  };

  const readFrame = (bytes: Uint8Array): Completed => {
    const frame = decode(bytes);
    if (frame.type === 'failure') throw decodeFailure(frame.payload);
    if (frame.type === 'working') return [];
    if (frame.type === 'report' && frame.round <= round) return barrier.admit(frame);
    throw malformed(`the coordinator got a ${frame.type} frame for round ${frame.round}`);
  };

  const playRound = (frames: Observable<Completed>): Observable<Tick> => {
    round++;
    const reported = frames.pipe(
      deadline === undefined || deadline * 1000 > LONGEST_TIMER_MS
        ? identity
        : timeout({ each: deadline * 1000, with: () => throwError(overdue) }),
      concatAll(),
      take(1),
      map((arrived) => {
        const inOrder = [...arrived.values()].sort((a, b) => a.from - b.from);
        const reports = inOrder.map((frame) => decodeReport(frame.payload));
        dispatches = reports;
        return { round, reports };
      }),
    );
    return merge(reported, tellHosts);
  };

  const closedEarly = (): RunError =>
    new RunError('transport', `The transport closed in round ${round}.`, { round });

  return session.port.frames.pipe(
    map(readFrame),
    concatWith(throwError(closedEarly)),
    connect((frames) =>
      merge(
        // Failures end the run between rounds too.
        frames.pipe(ignoreElements()),
        // Collecting the outputs is not a round, so it waits for no pause.
        defer(() => (nextOrder() === 'stop' ? of(0) : pacer.gate(round + 1))).pipe(
          concatMap(() => playRound(frames)),
          repeat(),
        ),
      ),
    ),
    takeWhile(({ reports }) => reports.some((report) => report.active > 0), true),
  );
}
