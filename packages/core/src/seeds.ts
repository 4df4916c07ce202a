import { requireCount } from './checks.js';
import type { RunResult } from './clock/coordinate.js';
import type { Protocol } from './protocol.js';
import { run } from './run.js';
import { RunError } from './run-error.js';
import type { RunOptions } from './run-options.js';

export interface SeedSearch<Output> {
  /** The seeds to try, or a count: seeds 1 up to it. Default 100. */
  readonly seeds?: number | Iterable<number>;
  /** Fails by returning false or by throwing. */
  invariant(result: RunResult<Output>, seed: number): unknown;
}

export interface FailingSeed<Output> {
  readonly seed: number;
  /** What the run or the invariant threw, or an error saying that the invariant was false. */
  readonly error: unknown;
  /** Absent if the run itself failed. */
  readonly result?: RunResult<Output> | undefined;
}

/** Failures that no seed causes. */
const NOT_THE_SEED = ['aborted', 'deadline', 'frame', 'transport'];

/** Runs a protocol under many seeds. Returns the first that breaks the run or the invariant. */
export async function findFailingSeed<Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<NoInfer<Instance>> & SeedSearch<NoInfer<Output>>,
): Promise<FailingSeed<Output> | undefined> {
  const { seeds = 100, invariant, ...settings } = options;
  if (typeof seeds === 'number') requireCount('seeds', seeds);
  const tried =
    typeof seeds === 'number' ? Array.from({ length: seeds }, (_, at) => at + 1) : seeds;
  for (const seed of tried) {
    let result: RunResult<Output> | undefined;
    try {
      result = await run(protocol, { ...settings, seed } as RunOptions<Instance>);
      if ((await invariant(result, seed)) === false) {
        throw new Error(`The invariant does not hold with seed ${seed}.`);
      }
    } catch (error) {
      if (!result && (!(error instanceof RunError) || NOT_THE_SEED.includes(error.code)))
        throw error;
      return { seed, error, result };
    }
  }
  return undefined;
}
