// The solver's runs on the engine.
import { type Protocol, RunError, type RunResult, type RunSettings, run } from '@roundtable/core';
import {
  type Connection,
  type FacilityOutput,
  localSearch,
  rulingSets,
} from '@roundtable/protocols';
import { rulingSetOf, type SolveOptions } from './options.js';
import type { Outcome } from './outcome.js';
import { type Plan, planFrom } from './plan.js';

/** Every protocol that the solver may ask a host to run. */
export function solverProtocols(): Protocol[] {
  const parts = Object.values(rulingSets);
  return [...parts.flatMap((part) => [part.facilityLocation, part.onGraph]), localSearch];
}

/** Runs either on a whole instance, or on terms that each host applies to its own rows. */
export type Runner = <Output>(
  protocol: Protocol<never, Output>,
  extra: object,
  settings: RunSettings,
) => Promise<RunResult<Output>>;

export function runnerFor(instance: object, n: number | undefined, options: SolveOptions): Runner {
  const { transport, seed, deadline, audit, onRound } = options;
  return <Output>(protocol: Protocol<never, Output>, extra: object, settings: RunSettings) =>
    run({ ...protocol, size: undefined } as Protocol<object, Output>, {
      instance: { ...instance, ...extra },
      n,
      // Gathering a complete graph takes n/2 rounds, and no protocol here can loop for ever.
      maxRounds: Infinity,
      ...{ transport, seed, deadline, audit, onRound },
      ...settings,
    });
}

/** Algorithm 1. It runs to its end whatever the time limit, since there is no answer without it. */
export async function runPaper(
  runner: Runner,
  extra: object,
  options: SolveOptions,
): Promise<RunResult<FacilityOutput> & { rulingSet: string }> {
  const { name, facilityLocation } = rulingSetOf(options);
  const { onTrace, signal } = options;
  const result = await runner(facilityLocation, extra, { signal, trace: onTrace !== undefined });
  if (result.trace) onTrace?.(result.trace);
  return { ...result, rulingSet: name };
}

/** Local search on the clique. Gives its plan if it ran to its end and found the best so far. */
export async function runLocalSearch(
  runner: Runner,
  outcome: Outcome,
  sitesWanted: number,
  signal: AbortSignal | undefined,
): Promise<Plan | undefined> {
  const { open, sites } = outcome.firstPlan;
  const counts = { rounds: 0, messages: 0 };
  let plan: Plan | undefined;
  const search = async (): Promise<void> => {
    const { outputs, rounds, messages } = await runner<Connection>(
      localSearch,
      { open: [...open], sitesWanted },
      { signal },
    );
    Object.assign(counts, { rounds, messages });
    const found = planFrom(outputs, sites.length);
    if (outcome.offer(found)) plan = found;
  };
  try {
    await outcome.step('distributed', search, counts);
  } catch (error) {
    if (!(error instanceof RunError && error.code === 'aborted' && outcome.best.open)) throw error;
  }
  return plan;
}
