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
import { faultyPort } from '../transport/faults.js';
import type { Job, Port } from '../transport/transport.js';
import { Barrier } from '../wire/barrier.js';
import { decodeSections, encodeSections, type RankRange } from '../wire/exchange.js';
import { decodeFrame, encodeFrame, type Frame, malformed, ORDERS } from '../wire/frame.js';
import { encodeFailure, type Report } from '../wire/report.js';
import { encodeValue } from '../wire/values.js';
import { AuditedHost } from './audit.js';
import { Host } from './host.js';
import { Slicer } from './slicer.js';

/** Which host of a run this is, and which ranks each host owns. */
export interface Seat {
  readonly index: number;
  readonly boundaries: readonly number[];
  /** Gets the outputs of this host's own nodes, in order of rank, as it reports them. */
  readonly onOutputs?: ((outputs: readonly unknown[]) => void) | undefined;
}

const NOTHING = new Uint8Array(0);

/**
 * Runs one host until its port closes. In each round:
 *
 * 1. The barrier opens once the coordinator's tick and every other host's frame have arrived.
 * 2. Late messages join those of the last round. Common knowledge is brought up to date, sleepers
 *    wake, and crashed nodes restart.
 * 3. Each awake node takes one step, of its chart or its duty, checked against the bandwidth rule.
 * 4. The adversary, if there is one, crashes nodes and takes messages.
 * 5. One frame goes to each other host, then a report to the coordinator.
 *
 * Given the same frames it sends the same exchanges and reports, so a restarted host can replay a
 * log. It never rejects: a failure goes to the coordinator, and is also what the promise gives.
 */
export async function runHost(job: Job, seat: Seat, port: Port): Promise<RunError | undefined> {
  const { index, boundaries } = seat;
  const coordinator = boundaries.length - 1;
  const hosts = [...boundaries.keys()].slice(0, -1);
  const others = hosts.filter((host) => host !== index);
  const ranksOf = (host: number): RankRange => [boundaries[host], boundaries[host + 1]];
  const { frames } = job.plan.faults ? faultyPort(port, job.plan.faults, index) : port;
  const barrier = new Barrier((round) => (round === 1 ? [coordinator] : [...others, coordinator]));
  let round = 0;
  let host: Host | undefined;
  let ownMessages: Uint8Array = NOTHING;

  const send = (to: number, type: Frame['type'], due: number, payload: Uint8Array): void =>
    port.send(to, encodeFrame({ type, from: index, round: due, payload }));
  const slicer = new Slicer((beat) => send(coordinator, 'working', round, encodeValue(beat)));

  function* step(arrived: ReadonlyMap<number, Frame>): Generator<void> {
    round++;
    host ??= new (job.plan.audit ? AuditedHost : Host)(job, boundaries, index);
    const sections = hosts.flatMap((sender) =>
      decodeSections(sender === index ? ownMessages : (arrived.get(sender)?.payload ?? NOTHING), {
        senders: ranksOf(sender),
        recipients: ranksOf(index),
        bandwidth: job.plan.bandwidth,
      }),
    );
    const order = ORDERS[arrived.get(coordinator)?.payload[0] ?? 0];
    const { sent, report } = yield* host.step(round, sections, order);
    for (const receiver of hosts) {
      const payload = encodeSections([...sent.broadcasts, ...sent.mail[receiver]]);
      if (receiver === index) ownMessages = payload;
      else send(receiver, 'exchange', round + 1, payload);
    }
    send(coordinator, 'report', round, encodeReport(report));
    if (report.outputs) seat.onOutputs?.(report.outputs);
  }

  const admit = (frame: Frame): ReadonlyMap<number, Frame>[] => {
    if (frame.type !== (frame.from === coordinator ? 'tick' : 'exchange')) {
      throw malformed(`party ${frame.from} sent host ${index} a ${frame.type} frame`);
    }
    return barrier.admit(frame);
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
    const failure = asRunError(error, host || round === 0 ? 'transport' : 'node');
    try {
      send(coordinator, 'failure', round, encodeFailure(failure));
    } catch {
      // The port itself is broken, so the coordinator learns of it from its deadline.
    }
    return failure;
  }
}

function encodeReport(report: Report): Uint8Array {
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
