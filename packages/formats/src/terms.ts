// What the files add to a question.

import { distanceIn } from '@roundtable/metrics';
import { type CapacityOptions, isCapacitated, type Reading, type ReadOptions } from './reading.js';
import { sameIds } from './roles/ids.js';
import { doubtsAboutLimit } from './sense/limit.js';

interface Level<Distance> {
  readonly share: number;
  readonly within: Distance;
}

/** The terms of the solver that a file can bear on. */
export interface FileTerms {
  readonly open?: number | undefined;
  readonly keep?: readonly string[] | undefined;
  readonly forbid?: readonly string[] | undefined;
  readonly baseline?: readonly string[] | undefined;
  readonly maxDistance?: number | undefined;
  readonly capacitated?: boolean | undefined;
  readonly service?: readonly Level<number>[] | undefined;
}

/** The terms of the rules, of which it only matters here whether they are given. */
type RuleTerms = {
  readonly [Key in
    | 'atMost'
    | 'budget'
    | 'groupAtMost'
    | 'groupAtLeast'
    | 'handlingCost'
    | 'minLoad']?: unknown;
};

type Asked = Omit<FileTerms, 'maxDistance' | 'service'> &
  RuleTerms &
  CapacityOptions &
  Pick<ReadOptions, 'openingCost' | 'totalCosts'> & {
    readonly objective?: string | undefined;
    readonly maxDistance?: number | string | undefined;
    readonly service?: readonly Level<number | string>[] | undefined;
  };

/** The number of sites that a benchmark file asks for, unless the question settles that otherwise. */
export function openFromFile(
  { open, problem }: Reading,
  asked: { open?: unknown; openingCost?: unknown; objective?: string | undefined } & RuleTerms,
): number | undefined {
  const { objective = 'cost' } = asked;
  const hasCosts = (asked.openingCost ?? problem.sites.costs) !== undefined;
  const isSettled = objective === 'cost' ? hasCosts : objective === 'fewest';
  const isLimited = (asked.open ?? asked.atMost ?? asked.budget ?? asked.groupAtMost) !== undefined;
  return isLimited || isSettled ? undefined : open;
}

/**
 * Joins what was asked, with the options of the reading, to what the files say. Spread the `terms`
 * over those for the solver: only the ones that have a value are there.
 */
export function termsFromFile(
  reading: Reading,
  asked: Asked,
): { terms: FileTerms; warnings: string[] } {
  const warnings = idleColumns(reading, asked);
  if (asked.baseline && reading.baseline && !sameIds(asked.baseline, reading.baseline)) {
    warnings.push('--baseline overrides the sites that --baseline-column marks.');
  }
  const joined = (key: 'keep' | 'forbid'): readonly string[] | undefined =>
    reading[key]?.length ? [...new Set([...(asked[key] ?? []), ...reading[key]])] : asked[key];
  const terms: FileTerms = {
    open: openFromFile(reading, asked) ?? asked.open,
    keep: joined('keep'),
    forbid: joined('forbid'),
    baseline: asked.baseline ?? reading.baseline,
    maxDistance: limitOf(reading, asked, warnings),
    capacitated: isCapacitated(asked) || undefined,
    service: asked.service?.map(({ share, within }) => {
      const limit = distanceIn(reading.problem, within, '--service');
      warnings.push(...doubtsAboutLimit(reading, within, limit, `--service ${share}@`));
      return { share, within: limit };
    }),
  };
  const given = Object.entries(terms).filter(([, value]) => value !== undefined);
  return { terms: Object.fromEntries(given), warnings };
}

/** A warning for each column of a rule that was read and will not count. */
function idleColumns({ problem: { sites } }: Reading, asked: Asked): string[] {
  const idle = {
    '--handling-cost overrides the costs of --handling-column':
      sites.handlingCosts && asked.handlingCost !== undefined,
    '--min-load overrides the least loads of --min-load-column':
      sites.minLoads && asked.minLoad !== undefined,
    '--group-column limits nothing by itself. To open at most one site in each group, pass --group-at-most 1':
      sites.groups && (asked.groupAtMost ?? asked.groupAtLeast) === undefined,
  };
  return Object.entries(idle).flatMap(([remark, isIdle]) => (isIdle ? `${remark}.` : []));
}

function limitOf(reading: Reading, asked: Asked, warnings: string[]): number | undefined {
  const { maxDistance, objective, totalCosts } = asked;
  if (totalCosts && (maxDistance !== undefined || objective === 'worst')) {
    warnings.push("With --total-costs, a distance is the table's value divided by the demand.");
  }
  if (maxDistance === undefined) {
    return objective === 'coverage' || objective === 'fewest' ? reading.maxDistance : undefined;
  }
  const limit = distanceIn(reading.problem, maxDistance, '--max-distance');
  warnings.push(...doubtsAboutLimit(reading, maxDistance, limit));
  return limit;
}
