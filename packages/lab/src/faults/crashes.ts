import type { Adversary, Crash, Protocol, RunOptions, RunResult } from '@roundtable/core';
import { requireCounts } from './options.js';
import { type FaultReport, searchFaults } from './search.js';
import type { FaultFailure } from './trials.js';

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

export interface CrashFailure<Output> extends Omit<FaultFailure<Output>, 'adversary' | 'seed'> {
  /** For `adversary.crashes`. The failure needs each crash and each recipient. */
  readonly crashes: readonly (Crash & { readonly reaches: readonly number[] })[];
}

export interface CrashReport<Output>
  extends Pick<FaultReport<Output>, 'exhaustiveUpTo' | 'runs' | 'warnings'> {
  /** Absent if every schedule that was tried passed. */
  readonly failure?: CrashFailure<Output>;
}

/** What a failure's `crashes` could not repeat. */
const OTHER_LIMITS = ['maxRestarts', 'maxLosses', 'maxDelays'];

/** `searchFaults` for crashes alone, and one seed. */
export async function searchCrashes<Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>> & CrashSearch<NoInfer<Output>>,
): Promise<CrashReport<Output>> {
  requireCounts({ maxCrashes: options.maxCrashes }, 0);
  if (options.adversary && 'crashes' in options.adversary) {
    throw new TypeError('The search chooses the crashes. Remove adversary.crashes.');
  }
  if ('seeds' in options) {
    throw new TypeError('searchCrashes runs one seed. Give seed, or use searchFaults.');
  }
  const other = OTHER_LIMITS.find((limit) => limit in options);
  if (other) throw new TypeError(`searchCrashes has no "${other}". Use searchFaults.`);

  const { failure, exhaustiveUpTo, runs, warnings } = await searchFaults(protocol, options);
  const report = { exhaustiveUpTo, runs, ...(warnings && { warnings }) };
  if (!failure) return report;
  const { adversary, error, result, trace } = failure;
  const crashes = (adversary.crashes ?? []) as CrashFailure<Output>['crashes'];
  return { failure: { crashes, error, result, trace }, ...report };
}
