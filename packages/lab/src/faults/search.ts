import type { Protocol, RunOptions } from '@roundtable/core';
import { explore, totalOf } from './explore.js';
import { type FaultSearch, planSearch, rethrowWithOwnOptions } from './options.js';
import { CHANGED_INSTANCE, NOT_REPEATED, summaryOf, warningFor } from './summary.js';
import { type FaultFailure, Trials } from './trials.js';

export interface FaultReport<Output> {
  /** Absent if every schedule that was tried passed. */
  readonly failure?: FaultFailure<Output>;
  /** Every schedule within the limits passed, with every seed, and there are no warnings. */
  readonly isProven: boolean;
  /** Every such schedule of up to this many faults in all passed. -1 if a run without any fails. */
  readonly exhaustiveUpTo: number;
  readonly runs: number;
  /** All of that in words, with the limits and any warnings. */
  readonly summary: string;
  /** Present if an invariant may have passed runs only because it gave no verdict, the runs changed their instance, or one did not repeat. */
  readonly warnings?: readonly string[];
}

/**
 * Looks for crashes, restarts, losses and delays that break a run or an invariant: exhaustively
 * while that fits in `maxRuns`, and then at random. A failure is shrunk to a minimal one.
 */
export async function searchFaults<Instance, Output, Variables = Record<string, unknown>>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>> & FaultSearch<NoInfer<Output>, Variables>,
): Promise<FaultReport<Output>> {
  const plan = await planSearch(options as FaultSearch<unknown>);
  const trials = new Trials(protocol as Protocol<unknown>, plan);
  const instance = printOf(plan.settings.instance);
  const findings = await explore(trials, plan).catch(rethrowWithOwnOptions);
  const { exhaustiveUpTo, limits } = findings;
  const { runs, silent } = trials;
  const failure = findings.failed?.failure as FaultFailure<Output> | undefined;
  const warnings = failure ? [] : [...silent].map(warningFor);
  if (printOf(plan.settings.instance) !== instance) warnings.push(CHANGED_INSTANCE);
  else if (!(await trials.repeats(findings.failed))) warnings.push(NOT_REPEATED);
  const isProven = exhaustiveUpTo === totalOf(limits) && warnings.length === 0;
  const summary = summaryOf(findings, plan, { runs, isProven });
  return {
    ...(failure && { failure }),
    isProven,
    exhaustiveUpTo,
    runs,
    summary: [summary, ...warnings].join(' '),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Nothing for an instance that JSON cannot hold. */
function printOf(instance: unknown): string | undefined {
  try {
    return JSON.stringify(instance, (_, value) =>
      value instanceof Set || value instanceof Map ? [...value] : value,
    );
  } catch {
    return undefined;
  }
}
