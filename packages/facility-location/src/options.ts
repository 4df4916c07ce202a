import type { RoundSummary, RunSettings, Trace } from '@roundtable/core';
import { InputError } from '@roundtable/metrics';
import { type RulingSet, type RulingSetName, rulingSets } from '@roundtable/protocols';
import { closest } from 'fastest-levenshtein';
import type { Objective, Progress, Result } from './result/result.js';

/** What is to be minimised, and under which constraints. */
export interface Terms {
  /** The same cost for every site. Overrides the problem's. */
  readonly openingCost?: number | undefined;
  /** Default 1. */
  readonly costPerDistance?: number | undefined;
  /** Exactly this many sites. Opening costs then default to 0. */
  readonly open?: number | undefined;
  /** Ids of sites that must open. */
  readonly keep?: readonly string[] | undefined;
  /** Ids of sites that must not. */
  readonly forbid?: readonly string[] | undefined;
  /** No client is served from further away. */
  readonly maxDistance?: number | undefined;
  /** Default `cost`. */
  readonly objective?: Objective | undefined;
  /** Hold the sites to the problem's capacities. */
  readonly capacitated?: boolean | undefined;
  /** The same capacity for every site. Overrides the problem's, and implies `capacitated`. */
  readonly capacity?: number | undefined;
  /** With capacities, a client may be shared between sites. By default it has one. */
  readonly split?: boolean | undefined;
  /** A client may go unserved, at this cost per unit of demand. */
  readonly unservedCost?: number | undefined;
  /** Ids of today's sites, to compare the plan with. They need not stay open. */
  readonly baseline?: readonly string[] | undefined;
}

export type Refinement = 'full' | 'distributed' | 'none';

export interface SolveOptions extends Terms, Pick<RunSettings, 'transport' | 'deadline' | 'audit'> {
  /** Default `super-fast`. */
  readonly rulingSet?: RulingSetName | RulingSet | undefined;
  /** Default `full`; with private rows, `distributed`. */
  readonly refine?: Refinement | undefined;
  /** Stop once this gap is proven, such as 0.001 for 0.1%. */
  readonly gap?: number | undefined;
  /** Seconds. Stop by then with the best so far, or a rough plan if there is none yet. */
  readonly timeLimit?: number | undefined;
  /** Hand what the bounds leave open to HiGHS. */
  readonly exact?: boolean | undefined;
  /** Default 1. */
  readonly seed?: number | undefined;
  /** Ends the search with the best so far. Before there is a solution, it rejects instead. */
  readonly signal?: AbortSignal | undefined;
  /** Acts as the time limit does, from the moment it aborts. */
  readonly wrapUp?: AbortSignal | undefined;
  readonly onRound?: ((summary: RoundSummary) => void) | undefined;
  /** Called as the search goes on, with the share of its effort that is spent. */
  readonly onProgress?: ((progress: Progress, share: number) => void) | undefined;
  /** Called as often, once there is a plan. Calling its argument at once builds the result so far. */
  readonly onPlan?: ((resultSoFar: () => Result) => void) | undefined;
  /** Records the paper's algorithm and hands over the trace. */
  readonly onTrace?: ((trace: Trace) => void) | undefined;
  /** The same for the relaxation that `refine: 'distributed'` runs after it. */
  readonly onRelaxationTrace?: ((trace: Trace) => void) | undefined;
}

/** A gap this small counts as optimal. */
export const OPTIMAL_GAP = 1e-6;

const OBJECTIVES: readonly string[] = ['cost', 'coverage', 'fewest', 'worst'];
const REFINEMENTS: readonly string[] = ['full', 'distributed', 'none'];

function demand(holds: boolean, flag: string, value: unknown, wanted: string): void {
  if (value !== undefined && !holds) throw new InputError(`${flag} is ${value}. Give ${wanted}.`);
}

const isAmount = (value: unknown): boolean =>
  typeof value === 'number' && value >= 0 && value <= 1e100;

function demandAmount(flag: string, value: unknown): void {
  const wanted = Number(value) > 1e100 ? 'at most 1e100' : 'a number from 0 up';
  demand(isAmount(value), flag, value, wanted);
}

const areIds = (value: unknown): boolean =>
  Array.isArray(value) && value.every((id) => typeof id === 'string');

const OPTIONS: readonly (keyof SolveOptions)[] = [
  'openingCost',
  'costPerDistance',
  'open',
  'keep',
  'forbid',
  'maxDistance',
  'objective',
  'capacitated',
  'capacity',
  'split',
  'unservedCost',
  'baseline',
  'rulingSet',
  'refine',
  'gap',
  'timeLimit',
  'exact',
  'seed',
  'signal',
  'wrapUp',
  'transport',
  'deadline',
  'audit',
  'onRound',
  'onProgress',
  'onPlan',
  'onTrace',
  'onRelaxationTrace',
];

export function checkOptions(options: SolveOptions): void {
  // In plain JavaScript a misspelt constraint would otherwise be dropped in silence.
  const unknown = Object.keys(options).find((key) => !OPTIONS.some((option) => option === key));
  if (unknown !== undefined) {
    throw new InputError(
      `There is no option "${unknown}". Did you mean "${closest(unknown, OPTIONS)}"?`,
    );
  }
  const { openingCost, costPerDistance, maxDistance, open, gap, timeLimit, refine, exact } =
    options;
  demandAmount('--opening-cost', openingCost);
  demandAmount('--cost-per-distance', costPerDistance);
  if (maxDistance !== Infinity) demandAmount('--max-distance', maxDistance);
  demand(Number.isInteger(open) && Number(open) >= 1, '--open', open, 'a whole number from 1 up');
  demand(isAmount(gap) && Number(gap) < 1, '--gap', gap, 'a fraction below 1, such as 0.01 for 1%');
  demand(Number(timeLimit) >= 0, '--time-limit', timeLimit, 'a number of seconds from 0 up');
  demand(REFINEMENTS.includes(`${refine}`), '--refine', refine, `one of ${REFINEMENTS.join(', ')}`);
  demand(areIds(options.keep), '--keep', options.keep, 'a list of ids, each a string');
  demand(areIds(options.forbid), '--forbid', options.forbid, 'a list of ids, each a string');
  const { objective, baseline } = options;
  const objectives = `one of ${OBJECTIVES.join(', ')}`;
  demand(OBJECTIVES.includes(`${objective}`), '--objective', objective, objectives);
  demandAmount('--capacity', options.capacity);
  demandAmount('--unserved-cost', options.unservedCost);
  demand(areIds(baseline), '--baseline', baseline, 'a list of ids, each a string');
  demand(baseline?.length !== 0, '--baseline', baseline && 'empty', "the ids of today's sites");
  if (exact && refine !== undefined && refine !== 'full') {
    throw new InputError(
      `--exact continues from --refine full. Drop it, or drop --refine ${refine}.`,
    );
  }
}

export function rulingSetOf({ rulingSet = 'super-fast' }: SolveOptions): RulingSet {
  if (typeof rulingSet !== 'string') return rulingSet;
  const names = Object.keys(rulingSets).join(', ');
  demand(Object.hasOwn(rulingSets, rulingSet), '--ruling-set', rulingSet, `one of ${names}`);
  return rulingSets[rulingSet];
}
