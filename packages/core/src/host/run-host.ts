import {
  concatMap,
  connect,
  endWith,
  ignoreElements,
  lastValueFrom,
  map,
  type Observable,
  takeUntil,
} from 'rxjs';
import { asRunError, messageOf, RunError } from '../model/run-error.js';
import { ENGINE, unmetNeed } from '../transport/engine.js';
import { faultyPort } from '../transport/faults.js';
import type { Job, Port } from '../transport/transport.js';
import { type Arrivals, Barrier, channelOf } from '../wire/barrier.js';
import {
  decodeFrame,
  encodeFrame,
  ForeignFrame,
  type Frame,
  malformed,
  type ReceivedFrame,
} from '../wire/frame.js';
import { type Dispatch, encodeFailure, type Report } from '../wire/report.js';
import { decodeTick } from '../wire/tick.js';
import { encodeValue } from '../wire/values.js';
import { AuditedHost } from './audit.js';
import { Host } from './host.js';
import { Post } from './post.js';
import { Slicer } from './slicer.js';

/** Which host of a run this is, and which ranks each host owns. */
export interface Seat {
  readonly index: number;
  readonly boundaries: readonly number[];
  /** Gets the outputs of this host's own nodes, in order of rank, as it reports them. */
  readonly onOutputs?: ((outputs: readonly unknown[]) => void) | undefined;
}

/**
 * Runs one host until its port closes. In each round:
 *
 * 1. The barrier opens once the coordinator's tick has arrived, and the frames that it lists.
 * 2. Late messages join those of the last round. Common knowledge is brought up to date, sleepers
 *    wake, and crashed nodes restart.
 * 3. Each awake node takes one step, of its chart or its duty, checked against the bandwidth rule.
 * 4. The adversary, if there is one, crashes nodes and takes messages.
 * 5. Its broadcasts go out in one frame, and its mail in one for each host that has any. Then a
 *    report goes to the coordinator.
 *
 * Given the same frames it sends the same messages and reports, so a restarted host can replay a
 * log. It never rejects: a failure goes to the coordinator, and is also what the promise gives.
 */
export async function runHost(job: Job, seat: Seat, port: Port): Promise<RunError | undefined> {
  const { index, boundaries } = seat;
  const coordinator = boundaries.length - 1;
  const { frames } = job.plan.faults ? faultyPort(port, job.plan.faults, index) : port;
  const post = new Post(port, index, boundaries, job.plan.bandwidth);
  const clock = channelOf({ type: 'tick', from: coordinator });
  const tickOf = (arrived: Arrivals): ReturnType<typeof decodeTick> => {
    const tick = arrived.get(clock);
    return tick ? decodeTick(tick) : { order: 'step', due: [] };
  };
  const barrier = new Barrier((arrived) => [clock, ...tickOf(arrived).due]);
  let round = 0;
  let host: Host | undefined;

  const tell = (type: Frame['type'], payload: Uint8Array, format?: number): void =>
    port.send(coordinator, encodeFrame({ type, from: index, round, payload }, format));
  const slicer = new Slicer((beat) => tell('working', encodeValue(beat)));

  function* step(arrived: Arrivals): Generator<void> {
    round++;
    host ??= createHost(job, seat);
    const { sent, report } = yield* host.step(round, post.receive(arrived), tickOf(arrived).order);
    tell('report', encodeReport({ ...report, ...post.send(sent, round + 1) }));
    if (report.outputs) seat.onOutputs?.(report.outputs);
  }

  const admit = (frame: ReceivedFrame): Arrivals[] => {
    const { type, from } = frame;
    const isFromHost = from < coordinator && (type === 'mail' || type === 'broadcast');
    if (isFromHost || (from === coordinator && type === 'tick')) return barrier.admit(frame);
    throw malformed(`party ${from} sent host ${index} a ${type} frame`);
  };
  const steps = frames.pipe(
    connect((arrivals: Observable<Uint8Array>) =>
      arrivals.pipe(
        map(decodeFrame),
        concatMap(admit),
        concatMap((arrived) => slicer.run(step(arrived))),
        takeUntil(arrivals.pipe(ignoreElements(), endWith(true))),
      ),
    ),
  );
  try {
    return await lastValueFrom(steps, { defaultValue: undefined });
  } catch (error) {
    const foreign = error instanceof ForeignFrame ? error : undefined;
    const failure =
      foreign?.naming(foreign.from === coordinator ? 'the coordinator' : `host ${foreign.from}`) ??
      asRunError(error, host || round === 0 ? 'transport' : 'node');
    const format = foreign?.from === coordinator ? foreign.format : undefined;
    try {
      tell('failure', encodeFailure(failure), format);
    } catch {
      // The port itself is broken, so the coordinator learns of it from its deadline.
    }
    return failure;
  }
}

function createHost(job: Job, { index, boundaries }: Seat): Host {
  const unmet = unmetNeed(job.plan, ENGINE);
  if (unmet) throw new RunError('transport', `Host ${index} ${unmet}. Upgrade the older side.`);
  return new (job.plan.audit ? AuditedHost : Host)(job, boundaries, index);
}

function encodeReport(report: Report & Dispatch): Uint8Array {
  try {
    return encodeValue(report);
  } catch (cause) {
    throw new RunError(
      'node',
      `A node's output cannot travel between hosts: ${messageOf(cause)}. Return plain data.`,
      { cause },
    );
  }
}
