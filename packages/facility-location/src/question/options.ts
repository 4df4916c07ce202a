import type { RoundSummary, RunSettings, Trace } from '@roundtable/core';
import { InputError } from '@roundtable/metrics';
import { type RulingSet, type RulingSetName, rulingSets } from '@roundtable/protocols';
import { closest } from 'fastest-levenshtein';
import type { Progress, Result } from './answer.js';
import type { Places } from './costs.js';
import { objectiveOf } from './objectives/index.js';
import {
  allTerms,
  flagOf,
  type searchTerms,
  type Term,
  type Terms,
  type ValuesOf,
} from './terms.js';

export interface SolveOptions
  extends Terms,
    ValuesOf<typeof searchTerms>,
    Pick<RunSettings, 'transport' | 'deadline' | 'audit'> {
  /** Default `super-fast`. */
  readonly rulingSet?: RulingSetName | RulingSet | undefined;
  /** Without `transport`: chooses one for the number of nodes that will run. */
  readonly defaultTransport?: ((nodes: number) => RunSettings['transport']) | undefined;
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
  /** Runs the paper's algorithm with a node for every place, and hands over its trace. */
  readonly onTrace?: ((trace: Trace) => void) | undefined;
  /** Records it as it runs anyway. Nodes that are cells come with the rank of a place in each. */
  readonly onReplay?: ((trace: Trace, cells?: readonly number[]) => void) | undefined;
  /** The same for the relaxation that `refine: 'distributed'` runs after it. */
  readonly onRelaxationTrace?: ((trace: Trace) => void) | undefined;
}

export type Refinement = NonNullable<SolveOptions['refine']>;

/** The options that are not terms: the engine's settings, signals and listeners. */
const OTHER_OPTIONS: readonly (keyof SolveOptions)[] = [
  'rulingSet',
  'seed',
  'signal',
  'wrapUp',
  'transport',
  'defaultTransport',
  'deadline',
  'audit',
  'onRound',
  'onProgress',
  'onPlan',
  'onTrace',
  'onReplay',
  'onRelaxationTrace',
];

/** Products of two such amounts, summed over all clients, stay finite. */
const LARGEST_AMOUNT = 1e100;

/** What to give in the place of a value that is outside its term's range. */
function wantedFor({ kind, choices = [] }: Term, value: unknown): string | false {
  const isAmount = typeof value === 'number' && value >= 0 && value <= LARGEST_AMOUNT;
  const amount = Number(value) > LARGEST_AMOUNT ? 'at most 1e100' : 'a number from 0 up';
  const areIds = Array.isArray(value) && value.every((id) => typeof id === 'string');
  return {
    amount: !isAmount && amount,
    distance: !isAmount && value !== Infinity && amount,
    seconds: !(Number(value) >= 0) && 'a number of seconds from 0 up',
    count: !(Number.isInteger(value) && Number(value) >= 1) && 'a whole number from 1 up',
    fraction: !(isAmount && value < 1) && 'a fraction below 1, such as 0.01 for 1%',
    ids: !areIds && 'a list of ids, each a string',
    switch: false as const,
    groupCounts:
      !areGroupCounts(value) && 'a whole number from 0 up, or one for each group by name',
    serviceLevels:
      !(Array.isArray(value) && value.every(isServiceLevel)) &&
      'a list of levels, each with a share above 0 and up to 1 and the distance that it is within',
    choice: !choices.includes(`${value}`) && `one of ${choices.join(', ')}`,
  }[kind];
}

function areGroupCounts(value: unknown): boolean {
  const isByName = typeof value === 'object' && value !== null && !Array.isArray(value);
  const counts: unknown[] = isByName ? Object.values(value) : [value];
  return counts.every((count) => Number.isInteger(count) && Number(count) >= 0);
}

function isServiceLevel(level: unknown): boolean {
  const { share, within } = Object(level);
  const areNumbers = typeof share === 'number' && typeof within === 'number';
  return areNumbers && share > 0 && share <= 1 && within >= 0 && within <= LARGEST_AMOUNT;
}

function refuse(sentence: string): never {
  throw new InputError(sentence);
}

/** Refuses, by name, an option that is unknown or out of range, and terms that do not go together. */
export function checkOptions(options: SolveOptions, places?: Places): void {
  const known: string[] = [...Object.keys(allTerms), ...OTHER_OPTIONS];
  for (const [key, value] of Object.entries(options)) {
    // In plain JavaScript a misspelt constraint would otherwise be dropped in silence.
    if (!known.includes(key))
      refuse(`There is no option "${key}". Did you mean "${closest(key, known)}"?`);
    const wanted = key in allTerms && value !== undefined && wantedFor(allTerms[key], value);
    if (!wanted) continue;
    const isNested = [value].flat().some((part) => typeof part === 'object');
    refuse(`${flagOf(key)} is ${isNested ? JSON.stringify(value) : value}. Give ${wanted}.`);
  }
  const { baseline, exact, refine = 'full', objective } = options;
  if (baseline?.length === 0) refuse("--baseline is empty. Give the ids of today's sites.");
  if (exact && refine !== 'full') {
    refuse(`--exact continues from --refine full. Drop it, or drop --refine ${refine}.`);
  }

  const given = givenTerms(options);
  // The problem's own columns do what these terms do.
  const supplied = [
    ...given.flatMap((key) => [key, allTerms[key].standsFor]),
    places?.clients?.reaches && 'maxDistance',
    places?.sites?.minLoads && 'minLoad',
  ];
  const { needs, excludes } = objectiveOf(options);
  for (const [key, what] of Object.entries(needs)) {
    if (!supplied.includes(key))
      refuse(`--objective ${objective} needs ${what}. Give ${flagOf(key)}.`);
  }
  for (const [key, sentence] of Object.entries(excludes)) if (given.includes(key)) refuse(sentence);
  for (const key of given) {
    const { needs: need } = allTerms[key];
    if (need?.oneOf.every((other) => !supplied.includes(other)))
      refuse(`${flagOf(key)} ${need.otherwise}.`);
  }
  const unsupported =
    refine === 'distributed' && (unsupportedBy('distributed', options) ?? ruleColumnIn(places));
  if (unsupported)
    refuse(`--refine distributed does not support ${unsupported}. Use --refine full.`);
}

/** The keys of the terms that are set to something other than their default. */
function givenTerms(options: SolveOptions): string[] {
  const values: Record<string, unknown> = { ...options };
  return Object.keys(allTerms).filter((key) => {
    const { kind, choices } = allTerms[key];
    if (kind === 'serviceLevels') return Object(values[key]).length > 0;
    return kind === 'switch'
      ? values[key]
      : values[key] !== undefined && values[key] !== choices?.[0];
  });
}

/** The flag for the first of the problem's columns that is a rule by itself. */
function ruleColumnIn(places: Places | undefined): string | undefined {
  if (places?.sites?.handlingCosts) return '--handling-column';
  return places?.sites?.minLoads && '--min-load-column';
}

/** The first given term, as typed, that this way of solving does not support. */
export function unsupportedBy(
  way: 'distributed' | 'private-rows',
  options: SolveOptions,
): string | undefined {
  const key = givenTerms(options).find((each) => allTerms[each].excludes?.includes(way));
  return key && flagOf(key) + (allTerms[key].choices ? ` ${Reflect.get(options, key)}` : '');
}

export function rulingSetOf({ rulingSet = 'super-fast' }: SolveOptions): RulingSet {
  if (typeof rulingSet !== 'string') return rulingSet;
  if (Object.hasOwn(rulingSets, rulingSet)) return rulingSets[rulingSet];
  return refuse(`--ruling-set is ${rulingSet}. Give one of ${Object.keys(rulingSets).join(', ')}.`);
}
