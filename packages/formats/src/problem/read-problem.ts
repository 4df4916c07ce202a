import { InputError, type Problem } from '@roundtable/metrics';
import {
  type Context,
  createContext,
  type Load,
  type Reading,
  type ReadOptions,
  type Role,
  type Source,
} from '../reading.js';
import { findHeader, openTable, warnOfSkippedRows } from '../roles/header.js';
import { Table } from '../roles/table.js';
import type { Grid } from '../tables/grid.js';
import type { OpenFile } from '../tables/open-file.js';
import { GEOMETRY_COLUMNS } from '../tables/records.js';
import { quote } from '../wording.js';
import { readBenchmark } from './benchmarks/benchmark.js';
import { readMatrix } from './matrix.js';
import { readNetwork } from './network.js';
import { readPairs } from './pairs.js';
import { readPoints } from './points.js';
import { withListedSites, withSitePoints } from './sites.js';

type Content = Pick<Reading, 'problem' | 'format' | 'open'>;

const TABLE_READERS = { points: readPoints, pairs: readPairs, network: readNetwork } as const;
const LAYOUT_TITLES: Readonly<Record<string, string>> = { pairs: 'origin-destination table' };

/** `contexts` receives each file's context as it is opened, so that a preview outlives an error. */
export async function problemOf(
  load: Load,
  input: Source,
  options: ReadOptions,
  contexts: Context[] = [],
): Promise<Reading> {
  if (options.sites !== undefined)
    return readWithSites(load, input, options.sites, options, contexts);
  const context = createContext(options);
  contexts.push(context);
  const content = readContent(await openTable(await load(input), context), context);
  checkColumnOptions([context], content.format);
  return { ...content, columns: context.columns, warnings: context.warnings };
}

async function readWithSites(
  load: Load,
  input: Source,
  sites: Source,
  options: ReadOptions,
  contexts: Context[],
): Promise<Reading> {
  if (input === '-' && sites === '-') {
    throw new InputError('Standard input can be the input or --sites, not both. Name one file.');
  }
  const { clientColumn, siteColumn, distanceColumn, format, matrixLabels, sheet, ...shared } =
    options;
  const ofSites = createContext({ ...shared, sheet: options.sitesSheet }, 'sites');
  contexts.push(ofSites);
  const sitesFile = await openTable(await load(sites), ofSites);
  const hasPoints =
    !('grid' in sitesFile) ||
    sitesFile.grid.geometry !== undefined ||
    findHeader(sitesFile.grid, ofSites.options)?.layout === 'points';

  // Sites with their own coordinates owe nothing to the input, whose costs then do not matter.
  const ofClients = createContext(options, 'clients');
  contexts.unshift(ofClients);
  const file = await openTable(await load(input), ofClients);
  const isPointList =
    'grid' in file &&
    (file.grid.geometry !== undefined || findHeader(file.grid, options)?.layout === 'points');
  const ignoreCosts = options.ignoreCosts || (hasPoints && isPointList);
  const content = readContent(file, { ...ofClients, options: { ...options, ignoreCosts } });

  const name = 'grid' in sitesFile ? sitesFile.grid.name : sitesFile.name;
  let problem: Problem;
  if ('grid' in sitesFile && !(hasPoints && content.problem.distances.kind === 'points')) {
    problem = withListedSites(content.problem, sitesFile.grid, ofSites);
  } else {
    problem = withSitePoints(content.problem, readContent(sitesFile, ofSites).problem, name);
  }
  checkColumnOptions([ofClients, ofSites], content.format);
  const siteColumns = Object.entries(ofSites.columns).map(([role, header]) => [
    `sites ${role}`,
    header,
  ]);
  return {
    ...content,
    problem,
    columns: { ...ofClients.columns, ...Object.fromEntries(siteColumns) },
    warnings: [...ofClients.warnings, ...ofSites.warnings],
  };
}

function readContent(file: OpenFile, context: Context): Content {
  if ('benchmark' in file)
    return readBenchmark(file.benchmark, file.name, file.text, context.warnings);
  const { grid } = file;
  if (grid.geometry) return { format: grid.kind, problem: readFeatures(grid, context) };
  const isMatrix = file.layout === 'matrix' || context.options.matrixLabels !== undefined;
  const header = isMatrix ? undefined : findHeader(grid, context.options);
  const layout = file.layout ?? header?.layout ?? layoutOfOptions(context);
  const format = `${grid.kind} ${LAYOUT_TITLES[layout] ?? layout}`;
  if (layout === 'matrix') return { format, problem: readMatrix(grid, context) };
  if (layout !== 'points' && layout !== 'pairs' && layout !== 'network') {
    throw new InputError(`${grid.name} is ${grid.kind}, so --format ${layout} cannot apply to it.`);
  }
  warnOfSkippedRows(grid, header?.row ?? 0, context.warnings);
  return { format, problem: TABLE_READERS[layout](new Table(grid, header?.row ?? 0, context)) };
}

/** Even a misspelt option shows what the user takes the file for. */
function layoutOfOptions({ options, side }: Context): 'points' | 'pairs' | 'matrix' {
  if (options.clientColumn ?? options.siteColumn ?? options.distanceColumn) return 'pairs';
  const axis = options.xColumn ?? options.yColumn ?? options.latColumn ?? options.lonColumn;
  return axis !== undefined && side === 'both' ? 'points' : 'matrix';
}

/** The geometry gives the position, whatever the properties are called, unless options say else. */
function readFeatures(grid: Grid, context: Context): Problem {
  const { xColumn, yColumn, latColumn, lonColumn } = context.options;
  const table = new Table(grid, 0, context);
  const isOverridden = [xColumn, yColumn, latColumn, lonColumn].some((wanted) =>
    table.names.some(({ text }) => text.toLowerCase() === wanted?.toLowerCase()),
  );
  if (isOverridden) return readPoints(table);
  const [x, y] = GEOMETRY_COLUMNS;
  const geometry =
    grid.geometry === 'plane' ? { xColumn: x, yColumn: y } : { lonColumn: x, latColumn: y };
  const options = { ...context.options, ...geometry };
  return readPoints(new Table(grid, 0, { ...context, options }));
}

/** An option that changed nothing is a mistake that the user should hear of. */
export function checkColumnOptions(contexts: readonly Context[], format: string): void {
  const [{ options }] = contexts;
  for (const [option, wanted] of Object.entries(options)) {
    if (!option.endsWith('Column') || wanted === undefined) continue;
    const role = option.slice(0, -'Column'.length) as Role;
    if (role === 'cost' && options.ignoreCosts) continue;
    if (contexts.some(({ matched }) => matched.has(role))) continue;
    const files = contexts.length > 1 ? ' or in --sites' : '';
    throw new InputError(
      `--${role}-column ${quote(wanted)} matches no column with that role in the input ` +
        `(${format})${files}. Correct the name, or leave the flag out.`,
    );
  }
}
