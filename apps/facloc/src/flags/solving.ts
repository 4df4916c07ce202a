import type { Objective, Refinement } from '@roundtable/facility-location';
import {
  amount,
  choice,
  count,
  file,
  files,
  fraction,
  idLists,
  type SettingsOf,
  series,
  text,
  toggle,
} from './kinds.js';
import type { columnFlags, readingFlags } from './reading.js';
import { roadFlags } from './roads.js';
import { configFlag, runFlags, traceFlag } from './running.js';

export const problemFlags = {
  openingCost: amount('X', "the same cost for every site; overrides the file's"),
  open: count('K', 'open exactly K sites; opening costs then default to 0'),
  costPerDistance: amount('X', 'what a unit of demand pays per unit of distance (default 1)'),
  maxDistance: amount('D', 'serve no client from further away'),
  keep: idLists('sites that must open, separated by commas; repeatable'),
  forbid: idLists('sites that must not; either takes "an id, quoted"'),
  objective: choice<Objective>(
    ['cost', 'coverage', 'fewest', 'worst'],
    'what to minimise, by default the first',
  ),
  capacitated: toggle("hold the sites to the file's capacities"),
  capacity: amount('X', "the same capacity for every site; overrides the file's"),
  split: toggle('with capacities, let a client be shared between sites'),
  unservedCost: amount('X', 'let a client go unserved, at X per unit of demand'),
  baseline: idLists("today's sites, to compare with; they need not stay open"),
  sites: file('candidate sites; without it every point of the input is one'),
  sitesSheet: text('name', 'their sheet, in --sites or else in the input'),
  ...roadFlags,
  config: configFlag,
};

export const searchFlags = {
  refine: choice<Refinement>(
    ['full', 'distributed', 'none'],
    "what follows the paper's algorithm, by default the first",
  ),
  gap: fraction('G', 'stop once this gap is proven, such as 0.01 for 1%'),
  timeLimit: amount('seconds', 'stop by then with the best plan so far'),
  exact: toggle('prove optimality, with HiGHS for what the bounds leave open'),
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
