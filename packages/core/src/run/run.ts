import { EventEmitter } from 'eventemitter3';
import { Pacer } from '../clock/pacer.js';
import type { RoundSummary } from '../clock/summary.js';
import { messageOf, RunError } from '../model/run-error.js';
import type { Protocol } from '../protocol/protocol.js';
import { coordinate, type RunResult } from './coordinate.js';
import { jobOf, type RunOptions } from './run-options.js';

export interface RunEvents<Output> {
  round: [summary: RoundSummary];
  done: [result: RunResult<Output>];
  failed: [error: unknown];
}

/** A run under way. */
export interface Run<Output> {
  readonly events: EventEmitter<RunEvents<Output>>;
  /** Settles once the transport is closed and nothing is left running. */
  readonly result: Promise<RunResult<Output>>;
  /** Plays one more round and pauses. Gives undefined if the run ended instead. */
  step(): Promise<RoundSummary | undefined>;
  /** Holds the clock after the round under way. */
  pause(): void;
  resume(): void;
}

/** Runs a protocol to its end. */
export async function run<Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>>,
): Promise<RunResult<Output>> {
  if (options?.pace === 'step') {
    throw new TypeError(
      "With pace 'step' somebody must step the run. Use start() instead of run().",
    );
  }
  return start(protocol, options).result;
}

/** Starts a run that can be observed, paused and stepped. */
export function start<Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>>,
): Run<Output> {
  const { job, n } = jobOf(protocol, options);
  const { onRound } = options;
  const pacer = new Pacer(options.pace ?? 'free');
  const events = new EventEmitter<RunEvents<Output>>();
  if (onRound) events.on('round', onRound);

  const result = coordinate({
    job,
    n,
    pacer,
    settings: options,
    onRound: (summary) => announce(events, summary),
  }) as Promise<RunResult<Output>>;
  result.then(
    (finished) => events.emit('done', finished),
    (error: unknown) => events.emit('failed', error),
  );

  const step = (): Promise<RoundSummary | undefined> =>
    new Promise((resolve, reject) => {
      const round = pacer.allowOne();
      const listener = (summary: RoundSummary): void => {
        if (summary.round !== round) return;
        events.off('round', listener);
        resolve(summary);
      };
      events.on('round', listener);
      result.then(() => resolve(undefined), reject);
    });
  return { events, result, step, pause: () => pacer.pause(), resume: () => pacer.resume() };
}

/** A listener that throws stops the run, and is not mistaken for a fault of the transport. */
function announce<Output>(events: EventEmitter<RunEvents<Output>>, summary: RoundSummary): void {
  try {
    events.emit('round', summary);
  } catch (cause) {
    const { round } = summary;
    const reason = `The run was aborted after round ${round}: a listener threw: ${messageOf(cause)}`;
    throw new RunError('aborted', reason, { round, cause });
  }
}
