// The files that solve writes.
import { basename } from 'node:path';
import type { Trace } from '@roundtable/core';
import type { Result, Terms } from '@roundtable/facility-location';
import { planFormat, planToText, writeAtomically } from '@roundtable/formats';
import type { Problem } from '@roundtable/metrics';
import type { SolveSettings } from '../flags/solving.js';
import type { Stated } from '../problem.js';
import { formatNumber, listed } from '../terminal/wording.js';
import { describeInput } from './summary.js';

export interface Solved {
  readonly result: Result;
  /** The paper's algorithm first. */
  readonly traces: readonly Trace[];
}

/** All that this process has of a problem with private rows. CSV and JSON need no more. */
export const NO_PLACES: Problem = {
  clients: { ids: [], demands: new Float64Array(0) },
  sites: { ids: [] },
  distances: { kind: 'matrix', values: new Float64Array(0), samePoints: true },
};

export async function writePlans(
  { out = [], trace: tracePath }: SolveSettings,
  { result, traces: [trace] }: Solved,
  problem: Problem = NO_PLACES,
): Promise<void> {
  for (const path of out)
    await writeAtomically(path, planToText(planFormat(path), problem, result));
  if (tracePath !== undefined && trace)
    await writeAtomically(tracePath, `${JSON.stringify(trace)}\n`);
}

/** A report gets passed around, so it names neither the input's folder nor the transport. */
export async function writeReport(
  path: string,
  inputName: string,
  stated: Stated,
  solved: Solved,
): Promise<void> {
  const { renderReport } = await import('@roundtable/viewer');
  const title = basename(inputName);
  const notes = [...describeInput('Input', stated), ...describeTerms(stated.terms)];
  const { problem } = stated.reading;
  await writeAtomically(path, renderReport({ title, notes, problem, ...solved }));
}

function describeTerms(terms: Terms): string[] {
  const labelled = {
    'opening cost': terms.openingCost,
    'cost per distance': terms.costPerDistance,
    'sites to open': terms.open,
    'longest distance allowed': terms.maxDistance,
    kept: terms.keep,
    forbidden: terms.forbid,
  };
  const given = Object.entries(labelled).flatMap(([label, value]) => {
    if (typeof value === 'number') return `${label} ${formatNumber(value)}`;
    return value?.length ? `${label} ${listed(value)}` : [];
  });
  return given.length > 0 ? [`Terms: ${given.join('; ')}`] : [];
}
