import { defer, fromEvent, lastValueFrom, map, of, takeUntil, tap } from 'rxjs';
import { roundClock, type Tick } from '../clock/clock.js';
import { type FaultCounts, FaultTotals } from '../clock/fault-totals.js';
import type { Pacer } from '../clock/pacer.js';
import { Recorder } from '../clock/recorder.js';
import { type RoundSummary, summarise } from '../clock/summary.js';
import { asRunError, messageOf, RunError, type RunErrorCode } from '../model/run-error.js';
import type { Trace } from '../trace/trace.js';
import { resolveTransport } from '../transport/schemes.js';
import type { Job, Session } from '../transport/transport.js';
import { malformed } from '../wire/frame.js';
import type { Order } from '../wire/tick.js';
import type { RunSettings } from './run-options.js';

export interface RunResult<Output> extends FaultCounts {
  /** By rank. That of a node that is down or Byzantine is `undefined`, whatever the type says. */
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
  const unlisted = job.traitors?.[job.protocol.traitors?.length ?? 0];
  if (unlisted && transport.remote) {
    throw new TypeError(
      `Hosts in other threads and processes cannot find ${unlisted.name}. List it in the ` +
        `traitors of ${job.protocol.name}.`,
    );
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
  const finished = played.status === 'fulfilled';
  const [closed] = await Promise.allSettled([session.close({ finished })]);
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
  const { maxRounds = 10_000, deadline = session.deadline, until, wrapUp } = settings;
  const n = session.boundaries[session.boundaries.length - 1];
  const recorder = settings.trace ? new Recorder(job, n, settings.network) : undefined;
  const totals = { rounds: 0, messages: 0, words: 0 };
  const outputsByHost: (readonly unknown[])[] = [];
  const faults = new FaultTotals();
  let latest: Tick | undefined;
  let isStopping = false;

  const account = (tick: Tick): void => {
    const summary = summarise(tick);
    const isStalled = summary.active > 0 && tick.reports.every((report) => report.stalled);
    const isQuiet = isStalled && until === 'quiet';
    const isRound = (summary.active > 0 || summary.messages > 0) && !isQuiet;
    if (isRound && tick.round > maxRounds) {
      const what = `The run passed its limit of ${maxRounds} rounds`;
      const mayBeTraitor = until === 'quiet' && job.plan.adversary?.byzantine.length;
      const remedy = mayBeTraitor
        ? 'A Byzantine node that keeps sending also keeps a run from being quiet: give until a ' +
          'condition instead, or raise maxRounds.'
        : 'Raise maxRounds if it needs more.';
      throw stopped('round-limit', what, summary.active ? tick : latest, remedy);
    }
    latest = tick;
    if (isStopping && until === 'quiet') recorder?.amend(tick);
    else recorder?.record(tick, summary);
    faults.add(summary);
    isStopping ||= isQuiet;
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
    isStopping = typeof until === 'function' && isMet(until, summary);
    if (isStalled && !isStopping) {
      const remedy = "If that is how it ends, run it with until: 'quiet'.";
      throw stopped('deadlock', 'Every node left waits for mail and none was sent', tick, remedy);
    }
  };
  const cancelled = defer(() => (signal.aborted ? of(0) : fromEvent(signal, 'abort'))).pipe(
    map(() => {
      throw aborted(latest, signal);
    }),
  );
  const nextOrder = (): Order => (isStopping ? 'stop' : wrapUp?.aborted ? 'wrap-up' : 'step');
  try {
    await lastValueFrom(
      roundClock(session, pacer, deadline, nextOrder).pipe(tap(account), takeUntil(cancelled)),
    );
  } catch (error) {
    const failure = asRunError(error, 'transport');
    throw Object.assign(failure, recorder && { trace: recorder.finish(totals.rounds, failure) });
  }

  const outputs = outputsByHost.flat();
  if (outputs.length !== n)
    throw malformed(`the hosts gave ${outputs.length} outputs for ${n} nodes`);
  return {
    outputs,
    ...totals,
    ...(job.plan.adversary && faults.finish()),
    ...(recorder && { trace: recorder.finish(totals.rounds) }),
  };
}

function isMet(until: (summary: RoundSummary) => boolean, summary: RoundSummary): boolean {
  try {
    const answer: unknown = until(summary);
    if (!(answer instanceof Promise)) return Boolean(answer);
    answer.catch(() => {});
    throw new TypeError('It must be synchronous. Remove its "async".');
  } catch (cause) {
    const { round } = summary;
    const reason = `The run was aborted after round ${round}: until threw: ${messageOf(cause)}`;
    throw new RunError('aborted', reason, { round, cause });
  }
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
