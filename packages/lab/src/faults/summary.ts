// What a search has found and proven, in words.
import { type Findings, totalOf } from './explore.js';
import type { Limits } from './openings.js';
import type { SearchPlan } from './options.js';
import { countOf, KINDS, type Kind } from './schedules.js';

const PLURALS = { crash: 'crashes', restart: 'restarts', loss: 'losses', delay: 'delays' };
const and = new Intl.ListFormat('en-GB');

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

function listed(
  amountOf: (kind: Kind) => number,
  notes: Partial<Record<Kind, string>> = {},
): string {
  const parts = KINDS.filter((kind) => amountOf(kind) > 0).map(
    (kind) => counted(amountOf(kind), kind, PLURALS[kind]) + (notes[kind] ?? ''),
  );
  return and.format(parts);
}

function scopeOf({ most, longestDowntime, longestDelay }: Limits): string {
  return listed((kind) => most[kind], {
    restart: ` (within ${counted(longestDowntime, 'round')})`,
    delay: ` (of up to ${counted(longestDelay, 'round')})`,
  });
}

/** What else narrows the runs that were tried, a sentence for each. */
function boundsOf({ most }: Limits, { until, adversary = {} }: SearchPlan['settings']): string[] {
  const { stableFrom = Infinity, seed: _, ...faults } = adversary;
  const fixed = Object.entries(faults)
    .filter(([, fault]) => (Array.isArray(fault) ? fault.length > 0 : fault))
    .map(([key]) => key);
  const bounds: string[] = [];
  if (fixed.length > 0) {
    bounds.push(
      `Every run also had the adversary's ${and.format(fixed)}, which the search did not vary.`,
    );
  }
  if (stableFrom < Infinity && most.loss + most.delay > 0) {
    bounds.push(
      `No loss or delay was tried from round ${stableFrom} on, since that is stableFrom.`,
    );
  }
  if (typeof until === 'function') bounds.push('No run was followed after until had ended it.');
  // A quiet run waits for a restart however late, so the schedules have no end of their own.
  if (until === 'quiet' && most.restart > 0) {
    bounds.push('No crash was tried after a run had gone quiet.');
  }
  return bounds;
}

export function summaryOf(
  findings: Findings,
  { seeds, settings }: SearchPlan,
  { runs, isProven }: { runs: number; isProven: boolean },
): string {
  const { failed, exhaustiveUpTo, limits } = findings;
  if (failed) {
    const faults = listed((kind) => countOf(kind, failed.schedule)) || 'no fault of the search';
    return `Fails with seed ${failed.seed}, under ${faults}. ${failed.failure?.trace.failure?.message}`;
  }
  const scope = scopeOf(limits);
  const tried = seeds.length === 1 ? `seed ${seeds[0]}` : counted(seeds.length, 'seed');
  const setting = `for this instance and ${tried}, in ${counted(runs, 'run')}`;
  if (!scope) return `Passes ${setting}. No fault was tried: set maxCrashes or another limit.`;
  const bounded = (claim: string): string => [claim, ...boundsOf(limits, settings)].join(' ');
  if (exhaustiveUpTo === totalOf(limits)) {
    const verdict = isProven ? 'Proven' : 'No failure';
    return bounded(`${verdict} ${setting}: every schedule of up to ${scope} passes.`);
  }
  const covered =
    exhaustiveUpTo === 0
      ? 'schedules were only sampled'
      : `every schedule of up to ${counted(exhaustiveUpTo, 'fault')} passes, and longer ones were sampled`;
  return bounded(
    `Not proven ${setting}: of up to ${scope}, ${covered}. Raise maxRuns to cover more.`,
  );
}

export function warningFor(silentInvariant: string): string {
  return (
    `The ${silentInvariant} gave no verdict on runs that were counted as passing. Return true or ` +
    'false from it, or if it only throws or complains, end it with return true.'
  );
}

export const CHANGED_INSTANCE =
  'The runs changed their instance, so they were not independent, and what a node keeps there ' +
  'outlives its restart. Copy the input in the context before you change it.';

export const NOT_REPEATED =
  'A run went another way when it was repeated with the same seed and faults, so no pass is a ' +
  'proof and a failure may not recur. Use node.random() and node.round, not Math.random or the ' +
  'clock, and keep nothing outside the variables.';
