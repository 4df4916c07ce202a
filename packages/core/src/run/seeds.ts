import { messageOf, RunError } from '../model/run-error.js';
import type { Protocol } from '../protocol/protocol.js';
import { requireCount } from '../support/checks.js';
import type { RunResult } from './coordinate.js';
import { run } from './run.js';
import type { RunOptions } from './run-options.js';

export interface SeedSearch<Output> {
  /** The seeds to try, or a count: seeds 1 up to it. Default 100. */
  readonly seeds?: number | Iterable<number>;
  /** Fails by throwing, or by returning false, 0 or a complaint: see `complaintOf`. */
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

/**
 * What an invariant's answer objects to, or undefined if the invariant holds. A text, an error or a
 * list of those is a complaint. False, 0, NaN and a list with a false in it fail without one, and
 * give the empty text.
 */
export function complaintOf(answer: unknown): string | undefined {
  if (answer === false || answer === 0 || answer === 0n || Number.isNaN(answer)) return '';
  const items = [answer].flat(Infinity);
  const complaints = items.filter(
    (item) => item && (typeof item === 'string' || item instanceof Error),
  );
  if (complaints.length > 0) return complaints.map(messageOf).join(' ');
  return items.includes(false) ? '' : undefined;
}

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
      const complaint = complaintOf(await invariant(result, seed));
      if (complaint !== undefined) {
        throw new Error(`The invariant does not hold with seed ${seed}. ${complaint}`.trim());
      }
    } catch (error) {
      if (!result && (!(error instanceof RunError) || NOT_THE_SEED.includes(error.code)))
        throw error;
      return { seed, error, result };
    }
  }
  return undefined;
}
