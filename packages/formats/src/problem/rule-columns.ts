// What the columns of the rules add to a problem.

import { distanceIn, type Problem } from '@roundtable/metrics';
import type { Reading, ReadOptions } from '../reading.js';
import { labelKey } from '../roles/ids.js';
import { doubtsAboutReaches } from '../sense/limit.js';
import { quote } from '../wording.js';
import type { Draft } from './draft.js';

/** Call once the unit of the distances is settled, which with roads is last of all. */
export function withRuleColumns(
  reading: Reading,
  { clients, sites }: Draft,
  labels: readonly string[],
  options: ReadOptions,
): Reading {
  const { problem } = reading;
  const { group, handling, minLoad } = sites.amounts;
  const { reach } = clients.amounts;
  const warnings = [...reading.warnings];
  const groups = group && Array.from(group, (label) => labels[label] ?? '');
  if (groups) warnings.push(...lookalikeGroups(groups));
  const texts = reach && Array.from(reach, (label) => labels[label] ?? '');
  const reaches = texts && reachesOf(texts, problem, reading.unit, options, warnings);
  if (reaches) warnings.push(...doubtsAboutReaches(reading, reaches));
  return {
    ...reading,
    problem: {
      ...problem,
      clients: { ...problem.clients, ...(reaches && { reaches }) },
      sites: {
        ...problem.sites,
        ...(groups && { groups }),
        ...(handling && { handlingCosts: handling }),
        ...(minLoad && { minLoads: minLoad.map((load) => (load < Infinity ? load : 0)) }),
      },
    },
    warnings,
  };
}

function lookalikeGroups(groups: readonly string[]): string[] {
  const spellings = new Map<string, string>();
  for (const name of new Set(groups)) {
    const earlier = spellings.get(labelKey(name));
    spellings.set(labelKey(name), name);
    if (earlier === undefined) continue;
    return [
      `The groups ${quote(earlier)} and ${quote(name)} differ only by case or a full stop, and ` +
        'were read as two. If they are one, correct the name.',
    ];
  }
  return [];
}

/** Each text is empty, or a number with or without the symbol of a unit. */
function reachesOf(
  texts: readonly string[],
  problem: Problem,
  unit: string | undefined,
  { reachScale = 1 }: ReadOptions,
  warnings: string[],
): Float64Array {
  const distinct = [...new Set(texts)].filter(Boolean);
  const symbols = new Set(distinct.flatMap((text) => text.split(' ')[1] ?? []));
  const isAssumed = unit === undefined && symbols.size === 1;
  if (isAssumed) {
    const [symbol] = symbols;
    warnings.push(
      `The reaches are in ${symbol}, and the distances were taken to be so too. To settle it, ` +
        `pass --distance-unit ${symbol}, or the unit that they are in.`,
    );
  }
  const inOwnUnit = (text: string): number => {
    const value = Number.parseFloat(text);
    if (isAssumed || value === Infinity) return value;
    return distanceIn(problem, text, 'A reach of --reach-column');
  };
  const scaled = (value: number): number =>
    reachScale === 1 ? value : Number((value * reachScale).toPrecision(15));
  const values = new Map(distinct.map((text) => [text, scaled(inOwnUnit(text))]));
  return Float64Array.from(texts, (text) => values.get(text) ?? Number.NaN);
}
