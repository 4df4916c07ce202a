import { connect, endWith, ignoreElements, map, merge, mergeMap, takeUntil, timer } from 'rxjs';
import { refuseUnknownKeys } from '../support/checks.js';
import { randomStream } from '../support/random.js';
import { resolveTransport } from './schemes.js';
import type { Faults, Port, Transport } from './transport.js';

/** Wraps any transport so that frames between all its parties come late, out of order and twice. */
export async function withFaults(
  transport: string | URL | Transport,
  options: Faults = {},
): Promise<Transport> {
  refuseUnknownKeys(
    'withFaults',
    options,
    ['seed', 'delay', 'reorder', 'duplicate'],
    'To lose messages or crash nodes, give the run an adversary.',
  );
  const { seed = 1, delay = 2, reorder = 0.2, duplicate = 0.2 } = options;
  if (!(delay >= 0 && delay < Infinity)) {
    throw new TypeError(`delay must be a number of milliseconds from 0 up, not ${delay}.`);
  }
  for (const [name, chance] of Object.entries({ reorder, duplicate })) {
    if (!(chance >= 0 && chance <= 1)) {
      throw new TypeError(`${name} must be a chance from 0 to 1, not ${chance}.`);
    }
  }
  const inner = await resolveTransport(transport);
  const faults = { seed, delay, reorder, duplicate };
  return {
    remote: inner.remote ?? false,
    async open(job, request) {
      // The faults travel in the plan, so that hosts in other threads and processes suffer them too.
      const session = await inner.open({ ...job, plan: { ...job.plan, faults } }, request);
      return {
        boundaries: session.boundaries,
        deadline: session.deadline,
        port: faultyPort(session.port, faults, session.boundaries.length - 1),
        describeHost: (host) => session.describeHost?.(host) ?? `host ${host}`,
        close: (ending) => session.close(ending),
      };
    },
  };
}

export function faultyPort(port: Port, faults: Required<Faults>, party: number): Port {
  const random = randomStream(faults.seed, `faults ${party}`);
  // Timers tick in whole milliseconds, so a held frame waits two more than any other can.
  const lateness = (): number =>
    random() * faults.delay + (random() < faults.reorder ? faults.delay + 2 : 0);
  return {
    send: (to, frame) => port.send(to, frame),
    frames: port.frames.pipe(
      connect((frames) =>
        frames.pipe(
          mergeMap((frame) => {
            const copies = random() < faults.duplicate ? [frame, frame] : [frame];
            return merge(...copies.map((copy) => timer(lateness()).pipe(map(() => copy))));
          }),
          takeUntil(frames.pipe(ignoreElements(), endWith(true))),
        ),
      ),
    ),
  };
}
