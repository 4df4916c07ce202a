import { InputError } from '@roundtable/metrics';
import type { Context, Layout, Load, Reading, ReadOptions, Source } from '../reading.js';
import { withSoundRows } from '../roles/bad-rows.js';
import { columnName, namesAddress, namesEnd } from '../roles/column-names.js';
import { findHeader, warnOfSkippedRows } from '../roles/header.js';
import { geometryOptions } from '../roles/position-column.js';
import { Table } from '../roles/table.js';
import { type Grid, rowTexts } from '../tables/grid.js';
import { warnOfIdleSystem } from '../tables/layers/projection.js';
import type { OpenFile, OpenGrid } from '../tables/open-file.js';
import { quote } from '../wording.js';
import { readBenchmark } from './benchmarks/benchmark.js';
import { type Draft, finish } from './draft.js';
import { joinTable } from './join.js';
import { readMatrix, readRouted } from './matrix.js';
import { readNetwork } from './network.js';
import { openAll } from './open-all.js';
import { readPairs } from './pairs.js';
import { readPoints, withSitePoints } from './points.js';
import { checkColumnOptions, checkOptions } from './unused-options.js';

type Content = Draft & { readonly format: string };

const TABLE_READERS = { points: readPoints, pairs: readPairs, network: readNetwork } as const;
const LAYOUT_TITLES: Readonly<Record<string, string>> = { pairs: 'origin-destination table' };

/** `contexts` receives each file's context as it is opened, so that a preview outlives an error. */
export async function problemOf(
  load: Load,
  input: Source,
  options: ReadOptions,
  contexts: Context[] = [],
): Promise<Reading> {
  if (options.roads === undefined) {
    const idle = (['travel', 'measure', 'roadsLayer'] as const).find((key) => options[key]);
    if (idle === undefined)
      return warnOfIdleSystem(await readTables(load, input, options, contexts), options);
    const flag = idle === 'roadsLayer' ? 'roads-layer' : idle;
    throw new InputError(`--${flag} applies only to roads. Add --roads, or leave it out.`);
  }
  const reading = await readTables(load, input, options, contexts);
  const { alongRoads } = await import('../roads/along-roads.js');
  return alongRoads(reading, await load(options.roads), options);
}

async function readTables(
  load: Load,
  input: Source,
  options: ReadOptions,
  contexts: Context[],
): Promise<Reading> {
  if (
    [input, options.sites, options.clients, options.roads].filter((source) => source === '-')
      .length > 1
  ) {
    throw new InputError(
      'Standard input can be only one of the input, --sites, --clients and --roads. Name the others.',
    );
  }
  const { file, clients, sites } = await openAll(load, input, options, contexts);
  const [own] = contexts;
  // Sites with their own coordinates owe nothing to the input, whose amounts then do not matter.
  const hasOwnPoints = sites !== undefined && listsPoints(sites.file, sites.context);
  const isReplaced = hasOwnPoints && 'grid' in file && listsPoints(file, own);
  const forClients = { ignoreCosts: true, capacityColumn: undefined, baselineColumn: undefined };
  const { format, ...content } = readContent(
    file,
    isReplaced ? { ...own, options: { ...own.options, ...forClients } } : own,
  );

  let draft: Draft = content;
  if (clients) {
    if (!('grid' in clients.file)) {
      throw new InputError(
        `${clients.file.name} is no table. Give --clients a header and a row per client.`,
      );
    }
    const side = !sites && draft.clients.ids === draft.sites.ids ? 'both' : 'clients';
    draft = joinTable(draft, 'clients', clients.file.grid, { ...clients.context, side });
  }
  if (sites && 'grid' in sites.file && !(hasOwnPoints && draft.distances.kind === 'points')) {
    draft = joinTable(draft, 'sites', sites.file.grid, sites.context);
  } else if (sites) {
    const { name } = 'grid' in sites.file ? sites.file.grid : sites.file;
    draft = withSitePoints(
      draft,
      readContent(sites.file, sites.context),
      name,
      sites.context.warnings,
    );
  }

  checkColumnOptions(contexts, format, options);
  const idle = checkOptions(draft, format, options);
  const columns = contexts.flatMap(({ of, columns }) =>
    Object.entries(columns).map(([role, header]) => [
      of === 'input' ? role : `${of} ${role}`,
      header,
    ]),
  );
  const warnings = [...contexts.flatMap((context) => context.warnings), ...idle];
  return { ...finish(draft), format, columns: Object.fromEntries(columns), warnings };
}

function listsPoints(file: OpenFile, context: Context): boolean {
  return !('grid' in file) || layoutOf(file, context).layout === 'points';
}

function layoutOf(
  { grid, layout, routes }: OpenGrid,
  { options, isAlone }: Context,
): { layout: Layout; row: number } {
  if (routes) return { layout: 'matrix', row: 0 };
  const isMatrix = layout === 'matrix' || options.matrixLabels !== undefined;
  const header = isMatrix ? undefined : findHeader(grid, options);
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
  if (layout !== 'points' && layout !== 'pairs' && layout !== 'network') {
    throw new InputError(`${grid.name} is ${grid.kind}, so --format ${layout} cannot apply to it.`);
  }
  warnOfSkippedRows(grid, row, context.warnings);
  const options = layout === 'points' ? geometryOptions(grid, context.options) : context.options;
  const draft = withSoundRows(grid, { ...context, options }, (sound, inner) =>
    TABLE_READERS[layout](new Table(sound, row, inner)),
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
