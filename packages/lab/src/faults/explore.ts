import alea from 'seedrandom/lib/alea.js';
import { type Branch, countFaults, everyFault, type Limits } from './openings.js';
import type { SearchPlan } from './options.js';
import { anyOf, randomFault } from './sampling.js';
import { type Schedule, simplerThan } from './schedules.js';
import { Tree } from './tree.js';
import type { Trial, Trials } from './trials.js';

export interface Findings {
  /** A minimal run that fails. */
  readonly failed?: Trial | undefined;
  readonly exhaustiveUpTo: number;
  readonly limits: Limits;
}

interface Search {
  readonly trials: Trials;
  readonly tree: Tree;
  readonly maxRuns: number;
}

/** The other walks begin without any fault, and find what no new situation points to. */
const SHARE_OF_LEADS = 0.7;

export const totalOf = ({ most }: Limits): number => Object.values(most).reduce((a, b) => a + b);

/**
 * Tries every schedule of no fault, of one, of two and so on while they fit in `maxRuns`, spends
 * the rest on random ones, and shrinks the first that fails.
 */
export async function explore(trials: Trials, plan: SearchPlan): Promise<Findings> {
  const faultless: Trial[] = [];
  for (const seed of plan.seeds) {
    const trial = await trials.run(seed, []);
    if (trial.failure) return { failed: trial, exhaustiveUpTo: -1, limits: plan.limitsFor(0) };
    faultless.push(trial);
  }
  const limits = plan.limitsFor(faultless[0].trace.rounds.length - 1);
  const tree = new Tree(limits);
  const roots = faultless.map((trial) => tree.add(trial));
  const search = { trials, tree, maxRuns: plan.maxRuns };
  const { failed, exhaustiveUpTo, isComplete } = await enumerate(roots, search);
  if (isComplete) return { exhaustiveUpTo: totalOf(limits), limits };
  const found = failed ?? (await sample(roots, search));
  return { failed: found && (await shrink(found, trials)), exhaustiveUpTo, limits };
}

/** Goes down the tree a whole level at a time. */
async function enumerate(
  roots: readonly Branch[],
  { trials, tree, maxRuns }: Search,
): Promise<{ failed?: Trial; exhaustiveUpTo: number; isComplete?: boolean }> {
  let level = roots;
  let needed = countFaults(roots.flatMap(({ openings }) => openings));
  for (let exhaustiveUpTo = 0; ; exhaustiveUpTo++) {
    if (needed === 0) return { exhaustiveUpTo, isComplete: true };
    if (trials.runs + needed > maxRuns) return { exhaustiveUpTo };
    const next: Branch[] = [];
    needed = 0;
    for (const { seed, schedule, openings } of level) {
      for (const fault of everyFault(openings)) {
        const trial = await trials.run(seed, [...schedule, fault]);
        if (trial.failure) return { failed: trial, exhaustiveUpTo };
        const branch = tree.add(trial);
        needed += countFaults(branch.openings);
        // A level that will not fit is not worth its memory.
        if (needed <= maxRuns) next.push(branch);
      }
    }
    level = next;
  }
}

/** Walks down the tree at random, a fault at a time. Gives the first run that fails. */
async function sample(
  roots: readonly Branch[],
  { trials, tree, maxRuns }: Search,
): Promise<Trial | undefined> {
  const random = alea(`${roots[0].seed}/faults`).double;
  const starts = roots.filter(({ openings }) => openings.length > 0);
  // Crashes alone break a protocol by a chain from round 1 on, which walks from a root find sooner.
  const followsLeads = starts.some(({ openings }) => openings.some(({ kind }) => kind !== 'crash'));
  let branch: Branch | undefined;
  while (trials.runs < maxRuns) {
    if (!branch?.openings.length) {
      branch =
        followsLeads && random() < SHARE_OF_LEADS ? tree.lead(random) : anyOf(starts, random);
    }
    const { seed }: Branch = branch;
    const schedule: Schedule = [...branch.schedule, randomFault(branch, random)];
    branch = tree.find(seed, schedule);
    if (branch) continue;
    const trial = await trials.run(seed, schedule);
    if (trial.failure) return trial;
    branch = tree.add(trial);
  }
  return undefined;
}

/** Takes one simplification after another, as long as the run still fails in the same way. */
async function shrink(failed: Trial, trials: Trials): Promise<Trial> {
  const codeOf = ({ failure }: Trial): string | undefined => failure?.trace.failure?.code;
  for (const schedule of simplerThan(failed.schedule)) {
    const simpler = await trials.run(failed.seed, schedule);
    if (codeOf(simpler) === codeOf(failed)) return shrink(simpler, trials);
  }
  return failed;
}
