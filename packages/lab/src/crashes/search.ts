import {
  type Adversary,
  findFailingSeed,
  type Protocol,
  RunError,
  type RunOptions,
  type RunResult,
  type Trace,
} from '@roundtable/core';
import alea from 'seedrandom/lib/alea.js';
import {
  countOf,
  everyCrash,
  type Opening,
  openingsAfter,
  randomCrash,
  type Schedule,
  simplerThan,
} from './schedules.js';

export interface CrashSearch<Output> {
  /** The most nodes that crash in a run. */
  readonly maxCrashes: number;
  /** As in `findFailingSeed`. A crashed node's output is `undefined`. */
  invariant(result: RunResult<Output | undefined>): unknown;
  /** The most runs to spend on finding a failure. Shrinking it is extra. Default 10,000. */
  readonly maxRuns?: number | undefined;
  /** Of every run, and of the search's own choices. Default 1. */
  readonly seed?: number | undefined;
  /** Other faults, the same in every run. */
  readonly adversary?: Omit<Adversary, 'crashes'> | undefined;
}

export interface CrashFailure<Output> {
  /** For `adversary.crashes`. The failure needs each crash and each recipient. */
  readonly crashes: Schedule;
  /** What the run or the invariant threw, or the invariant's complaint. */
  readonly error: unknown;
  /** Absent if the run itself failed. */
  readonly result: RunResult<Output | undefined> | undefined;
  /** With the reason as its `failure`. */
  readonly trace: Trace;
}

export interface CrashReport<Output> {
  /** Absent if every schedule that was tried passed. */
  readonly failure?: CrashFailure<Output>;
  /** Every schedule of up to this many crashes passed. -1 if the run without a crash fails. */
  readonly exhaustiveUpTo: number;
  readonly runs: number;
}

/** The search reads from the trace who sends to whom, however many nodes there are. */
const EVERYTHING = { watch: Number.MAX_SAFE_INTEGER, messagesUpTo: Number.MAX_SAFE_INTEGER };

type Attempt<Output> = { trace: Trace; failure?: CrashFailure<Output> };
type Attempter<Output> = (crashes: Schedule) => Promise<Attempt<Output>>;

/**
 * Looks for crashes that break a run or its invariant. It tries every schedule of no crash, of
 * one, of two and so on while they fit in `maxRuns`, and spends the rest on random ones.
 */
export async function searchCrashes<Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>> & CrashSearch<NoInfer<Output>>,
): Promise<CrashReport<Output>> {
  const { maxCrashes, maxRuns = 10_000, invariant, seed = 1, ...settings } = options;
  check(options);
  const tracing = { ...(typeof settings.trace === 'object' && settings.trace), ...EVERYTHING };
  let runs = 0;
  let exhaustiveUpTo = -1;

  async function attempt(crashes: Schedule): Promise<Attempt<Output>> {
    runs++;
    let recorded: Trace | undefined;
    const failed = await findFailingSeed(protocol as Protocol<unknown, Output>, {
      ...(settings as RunOptions<unknown>),
      adversary: { ...settings.adversary, crashes },
      trace: tracing,
      seeds: [seed],
      invariant(result) {
        recorded = result.trace;
        return invariant(result);
      },
    });
    const { error, result } = failed ?? {};
    const trace = recorded ?? (error instanceof RunError ? error.trace : undefined);
    if (!trace) throw error;
    if (!failed) return { trace };
    const message = error instanceof Error ? error.message : String(error);
    const failure = trace.failure ?? { code: 'invariant', message };
    return { trace, failure: { crashes, error, result, trace: { ...trace, failure } } };
  }

  async function reported(found: CrashFailure<Output>): Promise<CrashReport<Output>> {
    const failure = await shrink(found, attempt);
    return { failure, exhaustiveUpTo, runs };
  }

  const faultless = await attempt([]);
  if (faultless.failure) return reported(faultless.failure);
  const first = openingsAfter([], faultless.trace);
  let level: [Schedule, Opening[]][] = [[[], first]];
  for (exhaustiveUpTo = 0; exhaustiveUpTo < maxCrashes; exhaustiveUpTo++) {
    if (level.reduce((sum, [, openings]) => sum + countOf(openings), runs) > maxRuns) break;
    const next: typeof level = [];
    for (const [earlier, openings] of level) {
      for (const crash of everyCrash(openings)) {
        const crashes = [...earlier, crash];
        const { trace, failure } = await attempt(crashes);
        if (failure) return reported(failure);
        if (crashes.length < maxCrashes) next.push([crashes, openingsAfter(crashes, trace)]);
      }
    }
    level = next;
  }

  const random = alea(`${seed}/crashes`).double;
  while (exhaustiveUpTo < maxCrashes && runs < maxRuns) {
    let [crashes, openings]: [Schedule, Opening[]] = [[], first];
    while (crashes.length < maxCrashes && openings.length > 0 && runs < maxRuns) {
      crashes = [...crashes, randomCrash(openings, crashes.at(-1), random)];
      const { trace, failure } = await attempt(crashes);
      if (failure) return reported(failure);
      openings = openingsAfter(crashes, trace);
    }
  }
  return { exhaustiveUpTo, runs };
}

/** Takes one simplification after another, as long as the run still fails in the same way. */
async function shrink<Output>(
  failure: CrashFailure<Output>,
  attempt: Attempter<Output>,
): Promise<CrashFailure<Output>> {
  for (const crashes of simplerThan(failure.crashes)) {
    const { failure: simpler } = await attempt(crashes);
    if (simpler && simpler.trace.failure?.code === failure.trace.failure?.code) {
      return shrink(simpler, attempt);
    }
  }
  return failure;
}

function check(options: CrashSearch<never>): void {
  const { maxCrashes, maxRuns = 1, invariant, adversary } = options;
  if (!(Number.isInteger(maxCrashes) && maxCrashes >= 0)) {
    throw new TypeError(`maxCrashes must be a whole number from 0 up, not ${maxCrashes}.`);
  }
  if (!(maxRuns >= 1)) throw new TypeError(`maxRuns must be 1 or more, not ${maxRuns}.`);
  if (typeof invariant !== 'function') {
    throw new TypeError('The search needs an invariant, as in ({ outputs }) => outputs[0] === 1.');
  }
  if (adversary && 'crashes' in adversary) {
    throw new TypeError('The search chooses the crashes. Remove adversary.crashes.');
  }
  if ('seeds' in options) throw new TypeError('The search runs one seed. Give seed, not seeds.');
}
