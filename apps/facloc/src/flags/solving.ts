import { problemTerms, searchTerms } from '@roundtable/facility-location/question';
import { amount, count, file, files, type SettingsOf, series, text, toggle } from './kinds.js';
import type { columnFlags, readingFlags } from './reading.js';
import { roadFlags } from './roads.js';
import { sweptLevels } from './rule-kinds.js';
import { configFlag, runFlags, traceFlag } from './running.js';
import { flagsFor } from './terms.js';

export const problemFlags = {
  ...flagsFor(problemTerms),
  sites: files('candidate sites; repeatable; without it every point of the input is one'),
  sitesSheet: text('name', 'their sheet, in --sites or else in the input'),
  suppliers: file('where the sites draw from, each from the nearest; needs --inbound-cost'),
  suppliersSheet: text('name', 'their sheet, in --suppliers or else in the input'),
  ...roadFlags,
  config: configFlag,
};

export const searchFlags = {
  ...flagsFor(searchTerms),
  ...runFlags,
  privateRows: toggle('take no input: each host brings its own rows'),
};

export const outputFlags = {
  json: toggle('print the result as JSON, and nothing else'),
  out: files('write the plan as .xlsx, .csv, .json or .geojson; repeatable'),
  outSites: file('write a table of the open sites as .csv or .xlsx'),
  allColumns: toggle("add the unit, the demand and the clients' own columns to a CSV plan"),
  report: file('write an HTML page with a map and a replay'),
  trace: traceFlag,
};

const { privateRows: _, ...onFileFlags } = searchFlags;
export const sweepFlags = {
  Problem: {
    ...problemFlags,
    openingCost: series(amount('X', 'opening costs to solve for, such as 1e5,3e5,1e6')),
    open: series(count('K', 'numbers of sites to solve for, such as 1..20 or 5,10,20')),
    budget: series(amount('X', 'budgets to solve for, such as 1e5,2e5')),
    service: sweptLevels('service levels; one may have several shares, such as 0.8,0.9,0.95@150'),
  },
  Search: { ...onFileFlags, timeLimit: amount('seconds', 'for all the values together') },
  Output: {
    json: toggle('print the results as JSON, and nothing else'),
    out: files('write the sweep as .json, or its curve as .csv; repeatable'),
    report: file('write an HTML page with the curve and each plan'),
  },
};

export type ReadingSettings = SettingsOf<typeof columnFlags & typeof readingFlags>;
export type ProblemSettings = ReadingSettings & SettingsOf<typeof problemFlags>;
export type SolveSettings = ProblemSettings & SettingsOf<typeof searchFlags & typeof outputFlags>;
export type SweepSettings = ReadingSettings &
  SettingsOf<typeof sweepFlags.Problem & typeof sweepFlags.Search & typeof sweepFlags.Output>;
