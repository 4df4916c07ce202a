// The files that solve writes.
import { basename } from 'node:path';
import type { Trace } from '@roundtable/core';
import type { Result, Terms } from '@roundtable/facility-location';
import { allTerms } from '@roundtable/facility-location/question';
import { planFileFormat, planToFile, type Reading, writeAtomically } from '@roundtable/formats';
import type { Problem } from '@roundtable/metrics';
import { UsageError } from '../failure.js';
import type { SolveSettings } from '../flags/solving.js';
import { type FileSettings, filesOf, type Stated } from '../problem.js';
import { exactPercent, formatNumber, listed } from '../terminal/wording.js';
import { describeInput } from './summary.js';

export interface Solved {
  readonly result: Result;
  /** The paper's algorithm first. */
  readonly traces: readonly Trace[];
  /** If that ran on cells: the rank of a place in each. */
  readonly cells?: readonly number[] | undefined;
}

/** All that this process has of a problem with private rows. CSV and JSON need no more. */
export const NO_PLACES: Problem = {
  clients: { ids: [], demands: new Float64Array(0) },
  sites: { ids: [] },
  distances: { kind: 'matrix', values: new Float64Array(0), samePoints: true },
};

/** Refuses a name that gives no format or, once the problem is known, one that cannot hold it. */
export function checkPlanNames({ out = [], outSites }: SolveSettings, problem?: Problem): void {
  for (const path of out) planFileFormat(path, problem);
  if (outSites !== undefined && !/\.(csv|xlsx)$/i.test(outSites)) {
    throw new UsageError(`${outSites} would hold a table of sites. End its name in .csv or .xlsx.`);
  }
}

export async function writePlans(
  { out = [], outSites, allColumns, clients, clientsSheet, trace: tracePath }: SolveSettings,
  { result, traces: [trace] }: Solved,
  reading: Pick<Reading, 'problem'> = { problem: NO_PLACES },
): Promise<void> {
  // Scripts rely on the three columns of a plain CSV, so more are written only when asked for.
  const options = { allColumns: allColumns ?? (clients ?? clientsSheet) !== undefined };
  for (const path of out)
    await writeAtomically(path, await planToFile(path, reading, result, options));
  if (outSites !== undefined) {
    await writeAtomically(
      outSites,
      await planToFile(outSites, reading, result, { table: 'sites' }),
    );
  }
  if (tracePath !== undefined && trace)
    await writeAtomically(tracePath, `${JSON.stringify(trace)}\n`);
}

/** A report gets passed around, so it names no folder. A warning about a file has its path. */
export function withoutFolders(
  warnings: readonly string[],
  input: string,
  settings: FileSettings,
): string[] {
  const paths = [input, ...filesOf(settings)];
  return warnings.map((warning) =>
    paths.reduce((text, path) => text.split(path).join(basename(path)), warning),
  );
}

/** Like `withoutFolders`, it leaves out the input's folder, and also the transport. */
export async function writeReport(
  path: string,
  inputName: string,
  stated: Stated,
  solved: Solved,
): Promise<void> {
  const { renderReport } = await import('@roundtable/viewer');
  const title = basename(inputName);
  const notes = [...describeInput('Input', stated), ...describeTerms(stated.terms)];
  const { problem, unit } = stated.reading;
  await writeAtomically(path, renderReport({ title, notes, problem, unit, ...solved }));
}

/** Nothing for a term whose effect shows elsewhere, as the objective's does. */
function wordTerm(key: string, value: Terms[keyof Terms]): string | undefined {
  if (typeof value === 'number') return formatNumber(value);
  if (value === true && allTerms[key].section === 'rules') return '';
  if (typeof value !== 'object') return undefined;
  const items = Object.entries(value).map(([group, item]) => {
    if (typeof item === 'number') return `${group} ${item}`;
    if (typeof item === 'string') return item;
    return `${exactPercent(item.share)} within ${formatNumber(item.within)}`;
  });
  if (items.length === 0) return undefined;
  return allTerms[key].kind === 'serviceLevels' ? items.join(' and ') : listed(items);
}

export function describeTerms(terms: Terms): string[] {
  const given = (Object.keys(terms) as (keyof Terms)[]).flatMap((key) => {
    const words = wordTerm(key, terms[key]);
    return words === undefined ? [] : `${allTerms[key].label.toLowerCase()} ${words}`.trim();
  });
  return given.length > 0 ? [`Terms: ${given.join('; ')}`] : [];
}
