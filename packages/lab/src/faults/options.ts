import {
  type Adversary,
  type RunResult,
  type RunSettings,
  resolveTransport,
} from '@roundtable/core';
import type { Limits } from './openings.js';
import type { RoundView } from './round-check.js';

export interface FaultSearch<Output, Variables = Record<string, unknown>> {
  /** The most nodes that crash for good in a run. Like the next three, it is 0 by default. */
  readonly maxCrashes?: number | undefined;
  /** The most crashes, beside those, after which the node restarts. */
  readonly maxRestarts?: number | undefined;
  /** The most messages that are lost, and the most that are late. */
  readonly maxLosses?: number | undefined;
  readonly maxDelays?: number | undefined;
  /** A node restarts from 1 up to this many rounds after its crash. Default 3. */
  readonly longestDowntime?: number | undefined;
  /** A message is late by up to this many rounds. Default: those of a faultless run, from 3 to 8. */
  readonly longestDelay?: number | undefined;
  /** The seeds to try, or a count: seeds 1 up to it. Default: the run's one seed. */
  readonly seeds?: number | Iterable<number> | undefined;
  readonly seed?: number | undefined;
  /** As in `findFailingSeed`. The output of a node that is down is `undefined`. */
  invariant?(result: RunResult<Output | undefined>, seed: number): unknown;
  /** Likewise, on the nodes' variables after every round. It needs the `memory:` transport. */
  roundInvariant?(view: RoundView<Variables>): unknown;
  /** The most runs to spend on finding a failure. Shrinking it is extra. Default 10,000. */
  readonly maxRuns?: number | undefined;
  /** Other faults, the same in every run. */
  readonly adversary?: Adversary | undefined;
}

/** A search's own options, checked and with their defaults, apart from those of its runs. */
export interface SearchPlan extends Pick<FaultSearch<unknown>, 'invariant' | 'roundInvariant'> {
  readonly seeds: readonly number[];
  readonly maxRuns: number;
  readonly settings: RunSettings & { readonly n?: number; readonly instance?: unknown };
  limitsFor(faultlessRounds: number): Limits;
}

/** Long enough to miss a message and its answer. */
const USUAL_DOWNTIME = 3;
/** A delay should be able to outlast a short run, but each further round of it costs runs. */
const USUAL_DELAYS = { least: 3, most: 8 };
/** Shrinking tries every shorter wait, and each is a run of at least that many rounds. */
const LONGEST_WAIT = 1000;

export async function planSearch(options: FaultSearch<unknown> & RunSettings): Promise<SearchPlan> {
  if (!options) throw new TypeError('A search needs options, such as { n: 3, invariant }.');
  const { maxCrashes = 0, maxRestarts = 0, maxLosses = 0, maxDelays = 0, ...rest } = options;
  const { longestDowntime = USUAL_DOWNTIME, longestDelay, maxRuns = 10_000, ...others } = rest;
  const { seed, seeds, invariant, roundInvariant, ...settings } = others;
  requireCounts({ maxCrashes, maxRestarts, maxLosses, maxDelays }, 0);
  requireCounts({ longestDowntime, longestDelay: longestDelay ?? 1 }, 1);
  if (Math.max(longestDowntime, longestDelay ?? 1) > LONGEST_WAIT) {
    throw new TypeError(`longestDowntime and longestDelay may be ${LONGEST_WAIT} at the most.`);
  }
  if (!(maxRuns >= 1)) throw new TypeError(`maxRuns must be 1 or more, not ${maxRuns}.`);
  const given = [invariant, roundInvariant].filter((each) => each !== undefined);
  if (given.length === 0 || given.some((each) => typeof each !== 'function')) {
    throw new TypeError('The search needs an invariant, as in ({ outputs }) => outputs[0] === 1.');
  }
  if (settings.adversary?.crashes?.length && maxCrashes + maxRestarts > 0) {
    throw new TypeError('The search chooses the crashes. Remove adversary.crashes.');
  }
  if (roundInvariant && settings.inspect) {
    throw new TypeError('roundInvariant inspects every node itself. Remove inspect.');
  }
  if (roundInvariant && (await resolveTransport(settings.transport ?? 'memory:')).remote) {
    throw new TypeError(
      'roundInvariant needs the nodes in this thread. Use the memory: transport.',
    );
  }
  return {
    seeds: seedsOf(options, maxRuns),
    maxRuns,
    invariant,
    roundInvariant,
    settings,
    limitsFor: (rounds) => ({
      most: { crash: maxCrashes, restart: maxRestarts, loss: maxLosses, delay: maxDelays },
      longestDowntime,
      longestDelay:
        longestDelay ?? Math.min(Math.max(rounds, USUAL_DELAYS.least), USUAL_DELAYS.most),
    }),
  };
}

const OWN_OPTIONS: readonly (keyof FaultSearch<unknown>)[] = [
  ...(['maxCrashes', 'maxRestarts', 'maxLosses', 'maxDelays', 'longestDowntime'] as const),
  ...(['longestDelay', 'seeds', 'invariant', 'roundInvariant', 'maxRuns'] as const),
];

/** A misspelt option is left for the first run to refuse, and that lists only a run's options. */
export function rethrowWithOwnOptions(error: unknown): never {
  if (!(error instanceof TypeError && error.message.startsWith('A run has no'))) throw error;
  throw new TypeError(`${error.message} searchFaults also takes ${OWN_OPTIONS.join(', ')}.`);
}

function seedsOf({ seed, seeds }: FaultSearch<unknown>, maxRuns: number): number[] {
  if (seeds === undefined) return [seed ?? 1];
  if (seed !== undefined) throw new TypeError('Give the search seed or seeds, not both.');
  if (typeof seeds === 'number') requireCounts({ seeds }, 1);
  const list = typeof seeds === 'number' ? undefined : [...new Set(seeds)];
  const length = list?.length ?? Number(seeds);
  if (length === 0) throw new TypeError('seeds must list at least one seed.');
  if (length > maxRuns) throw new TypeError(`${length} seeds need more runs. Raise maxRuns.`);
  return list ?? Array.from({ length }, (_, at) => at + 1);
}

export function requireCounts(counts: Readonly<Record<string, number>>, least: number): void {
  for (const [name, count] of Object.entries(counts)) {
    if (Number.isInteger(count) && count >= least) continue;
    const given = typeof count === 'string' ? `"${count}"` : count;
    throw new TypeError(`${name} must be a whole number from ${least} up, not ${given}.`);
  }
}
