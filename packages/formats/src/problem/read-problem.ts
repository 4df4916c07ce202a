import { InputError } from '@roundtable/metrics';
import {
  type Context,
  isCovers,
  type Layout,
  type Load,
  type Reading,
  type ReadOptions,
  type Source,
  type Sources,
} from '../reading.js';
import { withSoundRows } from '../roles/bad-rows.js';
import { columnName, namesAddress, namesEnd } from '../roles/column-names.js';
import { findHeader, lacksHeader, warnOfSkippedRows } from '../roles/header.js';
import { geometryOptions } from '../roles/position-column.js';
import { NO_HEADER, Table } from '../roles/table.js';
import { doubtsAboutDistances } from '../sense/distances.js';
import { doubtsAboutHeaders } from '../sense/headers.js';
import { doubtsAboutPositions } from '../sense/positions.js';
import { type Grid, rowTexts } from '../tables/grid.js';
import { warnOfIdleSystem } from '../tables/layers/projection.js';
import type { OpenFile, OpenGrid } from '../tables/open-file.js';
import { quote } from '../wording.js';
import { readBenchmark } from './benchmarks/benchmark.js';
import { type Draft, finish, isOnGlobe } from './draft.js';
import { joinList, readList } from './join.js';
import { readMatrix, readRouted } from './matrix.js';
import { readNetwork } from './network.js';
import { type Beside, type Opened, openAll } from './open-all.js';
import { readPairs } from './pairs.js';
import { readPoints } from './points.js';
import { withQuantities } from './quantities.js';
import { findSegmentHeader, readSegments } from './segments.js';
import { type SiteFile, withSiteFiles } from './site-files.js';
import { checkBeforeReading, checkColumnOptions, checkOptions } from './unused-options.js';

type Content = Draft & { readonly format: string };

const TABLE_READERS = {
  points: readPoints,
  pairs: readPairs,
  network: readNetwork,
  edges: readSegments,
} as const;
const LAYOUT_TITLES: Readonly<Record<string, string>> = {
  pairs: 'origin-destination table',
  edges: 'edge list',
};
const WITHOUT_SITE_AMOUNTS: ReadOptions = {
  ignoreCosts: true,
  openingCost: undefined,
  capacityColumn: undefined,
  baselineColumn: undefined,
  keepColumn: undefined,
  forbidColumn: undefined,
};

/** `contexts` receives each file's context as it is opened, so that a preview outlives an error. */
export async function problemOf(
  load: Load,
  input: Source,
  given: ReadOptions<Sources>,
  contexts: Context[] = [],
): Promise<Reading> {
  const siteSources = [given.sites ?? []].flat();
  const ignoreCosts = given.ignoreCosts || given.openingCost !== undefined;
  const options = { ...given, sites: siteSources.at(0), ignoreCosts };
  checkBeforeReading(options, [input, ...siteSources]);
  const opened = await openAll(load, input, options, siteSources, contexts);
  let reading = readTables(opened, options, contexts);
  if (options.roads === undefined) reading = warnOfIdleSystem(reading, options);
  else {
    const { alongRoads } = await import('../roads/along-roads.js');
    reading = await alongRoads(reading, await load(options.roads), options);
  }
  const { problem, unit } = reading;
  // Great circles need no unit beside them.
  const isImplied = unit === undefined || isOnGlobe(problem.distances);
  return isImplied ? reading : { ...reading, problem: { ...problem, unit } };
}

function readTables(
  { file, clients, sites }: Opened,
  options: ReadOptions,
  contexts: readonly Context[],
): Reading {
  const [own] = contexts;
  const hasCandidates = sites.some(({ isKept }) => !isKept);
  // Sites with their own coordinates owe nothing to the input, whose amounts then do not matter.
  const isReplaced =
    hasCandidates &&
    sites.every((beside) => listsPoints(beside.file, beside.context)) &&
    'grid' in file &&
    listsPoints(file, own);
  const { format, ...content } = readContent(
    file,
    isReplaced ? { ...own, options: { ...own.options, ...WITHOUT_SITE_AMOUNTS } } : own,
  );

  const joined = clients ? withClients(content, clients, hasCandidates) : content;
  const siteFiles = sites.map((beside) => readSiteFile(joined, beside));
  const whole = withSiteFiles(joined, siteFiles, contexts[contexts.length - 1]);
  checkColumnOptions(contexts, format, options);
  const warnings = contexts.flatMap((context) => context.warnings);
  const draft = withQuantities(whole, options, warnings);
  warnings.push(
    ...checkOptions(draft, format, options),
    ...doubtsAboutHeaders(draft, contexts, options),
    ...doubtsAboutDistances(draft, options),
    ...doubtsAboutPositions(joined, siteFiles),
  );
  return {
    ...finish(draft),
    ...(isCovers(options) && { maxDistance: 0 }),
    ...(draft.distances !== whole.distances && { isRescaled: true }),
    format,
    columns: columnsOf(contexts),
    warnings,
  };
}

function withClients(draft: Draft, { file, context }: Beside, hasCandidates: boolean): Draft {
  if (!('grid' in file)) {
    throw new InputError(`${file.name} is no table. Give --clients a header and a row per client.`);
  }
  const side = !hasCandidates && draft.clients.ids === draft.sites.ids ? 'both' : 'clients';
  const sided: Context = { ...context, side };
  return joinList(draft, 'clients', readList(draft, 'clients', file.grid, sided), sided);
}

function readSiteFile(draft: Draft, { file, context, isKept }: Beside): SiteFile {
  const hasOwnPoints = draft.distances.kind === 'points' && listsPoints(file, context);
  if ('grid' in file && !hasOwnPoints) {
    return { ...readList(draft, 'sites', file.grid, context), isKept };
  }
  const { name } = 'grid' in file ? file.grid : file;
  const { sites, distances, unit } = readContent(file, context);
  return { name, places: sites, distances, unit, isKept };
}

/** Where several files of sites head one role differently, each header is listed. */
function columnsOf(contexts: readonly Context[]): Record<string, string> {
  const headers = new Map<string, Set<string>>();
  for (const { of, columns } of contexts) {
    for (const [role, header] of Object.entries(columns)) {
      const key = of === 'input' ? role : `${of} ${role}`;
      headers.set(key, (headers.get(key) ?? new Set<string>()).add(header));
    }
  }
  return Object.fromEntries([...headers].map(([key, all]) => [key, [...all].join(' / ')]));
}

function listsPoints(file: OpenFile, context: Context): boolean {
  return !('grid' in file) || layoutOf(file, context).layout === 'points';
}

function layoutOf(
  { grid, layout: format, routes }: OpenGrid,
  { options, isAlone }: Context,
): { layout: Layout; row: number } {
  if (routes) return { layout: 'matrix', row: 0 };
  if (format === 'edges') return { layout: format, row: findSegmentHeader(grid) };
  // Covers come as a matrix or as pairs.
  const layout = format === 'covers' ? undefined : format;
  const isMatrix = layout === 'matrix' || options.matrixLabels !== undefined;
  const header = isMatrix ? undefined : findHeader(grid, options);
  if (format === 'covers' && header?.layout === 'points') return { layout: 'matrix', row: 0 };
  if (grid.geometry) {
    // The lines that a GIS draws from origins to destinations are pairs, not places.
    const isPairs =
      header?.layout === 'pairs' &&
      rowTexts(grid, 0).some((text) => namesEnd('site', columnName(text)));
    return { layout: layout ?? (isPairs ? 'pairs' : 'points'), row: 0 };
  }
  if (layout ?? header)
    return { layout: layout ?? header?.layout ?? 'matrix', row: header?.row ?? 0 };
  // Even a misspelt option shows what the user takes the file for.
  if (options.clientColumn ?? options.siteColumn ?? options.distanceColumn)
    return { layout: 'pairs', row: 0 };
  const axis = options.xColumn ?? options.yColumn ?? options.latColumn ?? options.lonColumn;
  return { layout: axis !== undefined && isAlone ? 'points' : 'matrix', row: 0 };
}

function readContent(file: OpenFile, context: Context): Content {
  if ('benchmark' in file) return readBenchmark(file.benchmark, file.name, file.text, context);
  const { grid, routes } = file;
  const { layout, row } = layoutOf(file, context);
  const isLayer = grid.geometry && layout === 'points' && !context.columns.position;
  const format = isLayer ? grid.kind : `${grid.kind} ${LAYOUT_TITLES[layout] ?? layout}`;
  if (routes) return { format, ...readRouted(grid, routes, context) };
  if (layout === 'matrix') return { format, ...readMatrixOrAdvise(grid, context) };
  if (layout !== 'points' && layout !== 'pairs' && layout !== 'network' && layout !== 'edges') {
    throw new InputError(`${grid.name} is ${grid.kind}, so --format ${layout} cannot apply to it.`);
  }
  warnOfSkippedRows(grid, row, context.warnings);
  const options = layout === 'points' ? geometryOptions(grid, context.options) : context.options;
  const top = row === 0 && lacksHeader(grid, options) ? NO_HEADER : row;
  const draft = withSoundRows(grid, { ...context, options }, (sound, inner) =>
    TABLE_READERS[layout](new Table(sound, top, inner)),
  );
  return { format, ...draft };
}

/** A list of addresses has no header that we know, and fails as a matrix for no reason that helps. */
function readMatrixOrAdvise(grid: Grid, context: Context): Draft {
  try {
    return readMatrix(grid, context);
  } catch (error) {
    const address = rowTexts(grid, 0).find((text) => namesAddress(columnName(text)));
    if (address === undefined || !(error instanceof InputError)) throw error;
    throw new InputError(
      `${error.message} If this is a list of places, ${quote(address)} cannot locate them: look ` +
        'the addresses up in a geocoder, and add columns "lat" and "lon".',
    );
  }
}
