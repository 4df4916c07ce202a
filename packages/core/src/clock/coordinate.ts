import { defer, fromEvent, lastValueFrom, map, of, takeUntil, tap } from 'rxjs';
import { asRunError, RunError, type RunErrorCode } from '../run-error.js';
import type { RunSettings } from '../run-options.js';
import { resolveTransport } from '../schemes.js';
import type { Trace } from '../trace.js';
import type { Job, Session } from '../transport.js';
import { malformed } from '../wire/frame.js';
import { roundClock, type Tick } from './clock.js';
import type { Pacer } from './pacer.js';
import { Recorder } from './recorder.js';
import { type RoundSummary, summarise } from './summary.js';

export interface RunResult<Output> {
  /** By rank. */
  readonly outputs: Output[];
  /** Rounds of communication. A last step that only reads its inbox is not one. */
  readonly rounds: number;
  readonly messages: number;
  readonly words: number;
  /** Present if the run was traced. */
  readonly trace?: Trace;
}

export interface Coordination {
  readonly job: Job;
  readonly n: number | undefined;
  readonly settings: RunSettings;
  readonly pacer: Pacer;
  onRound(summary: RoundSummary): void;
}

/** Opens the transport, runs the clock to its end, and closes the transport whatever happens. */
export async function coordinate(run: Coordination): Promise<RunResult<unknown>> {
  const { job, n, settings } = run;
  const { signal = new AbortController().signal, deadline } = settings;
  const transport = await resolveTransport(settings.transport ?? 'memory:');
  if (job.inspect && transport.remote) {
    throw new TypeError('inspect needs the nodes in this thread. Use the memory: transport.');
  }
  let session: Session;
  try {
    signal.throwIfAborted();
    session = await transport.open(job, { n, signal, deadline });
  } catch (error) {
    if (signal.aborted) throw aborted(undefined, signal);
    throw error instanceof TypeError ? error : asRunError(error, 'transport');
  }
  const [played] = await Promise.allSettled([playRounds(run, session, signal)]);
  const [closed] = await Promise.allSettled([session.close()]);
  // What ended the run matters more than a failure to tidy up after it.
  if (played.status === 'rejected') throw asRunError(played.reason, 'transport');
  if (closed.status === 'rejected') throw asRunError(closed.reason, 'transport');
  return played.value;
}

async function playRounds(
  { job, settings, pacer, onRound }: Coordination,
  session: Session,
  signal: AbortSignal,
): Promise<RunResult<unknown>> {
  const { maxRounds = 10_000, deadline = session.deadline } = settings;
  const n = session.boundaries[session.boundaries.length - 1];
  const recorder = settings.trace ? new Recorder() : undefined;
  const totals = { rounds: 0, messages: 0, words: 0 };
  const outputsByHost: (readonly unknown[])[] = [];
  let latest: Tick | undefined;

  const account = (tick: Tick): void => {
    const summary = summarise(tick);
    const isRound = summary.active > 0 || summary.messages > 0;
    if (isRound && tick.round > maxRounds) {
      const what = `The run passed its limit of ${maxRounds} rounds`;
      throw stopped(
        'round-limit',
        what,
        summary.active ? tick : latest,
        'Raise maxRounds if it needs more.',
      );
    }
    latest = tick;
    recorder?.record(tick, summary);
    for (const [host, { outputs }] of tick.reports.entries()) {
      if (!outputs) continue;
      const owned = session.boundaries[host + 1] - session.boundaries[host];
      if (outputs.length !== owned) {
        throw malformed(`host ${host} gave ${outputs.length} outputs for ${owned} nodes`);
      }
      outputsByHost[host] = outputs;
    }
    if (!isRound) return;
    totals.rounds = tick.round;
    totals.messages += summary.messages;
    totals.words += summary.words;
    onRound(summary);
    if (summary.active > 0 && tick.reports.every((report) => report.stalled)) {
      throw stopped('deadlock', 'Every node left waits for mail and none was sent', tick);
    }
  };
  const cancelled = defer(() => (signal.aborted ? of(0) : fromEvent(signal, 'abort'))).pipe(
    map(() => {
      throw aborted(latest, signal);
    }),
  );
  await lastValueFrom(
    roundClock(session, pacer, deadline, settings.wrapUp).pipe(tap(account), takeUntil(cancelled)),
  );

  const outputs = outputsByHost.flat();
  if (outputs.length !== n)
    throw malformed(`the hosts gave ${outputs.length} outputs for ${n} nodes`);
  return { outputs, ...totals, ...(recorder && { trace: recorder.finish(job, n, totals.rounds) }) };
}

function aborted(tick: Tick | undefined, signal: AbortSignal): RunError {
  return stopped('aborted', 'The run was aborted', tick, '', signal.reason);
}

/** An error that names the lowest unfinished node, since no single node is at fault. */
function stopped(
  code: RunErrorCode,
  what: string,
  tick: Tick | undefined,
  remedy = '',
  cause?: unknown,
): RunError {
  const witness = tick?.reports.find((report) => report.witness)?.witness;
  const round = tick?.round ?? 1;
  const where = witness
    ? `: in round ${round}, node ${witness.node} was in state ${witness.state}`
    : ` in round ${round}`;
  const details = { ...witness, round, ...(cause === undefined ? {} : { cause }) };
  return new RunError(code, `${what}${where}. ${remedy}`.trim(), details);
}
