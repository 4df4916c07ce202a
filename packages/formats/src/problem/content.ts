// One file's layout, and the reader for it.

import { InputError } from '@roundtable/metrics';
import type { Context, Layout } from '../reading.js';
import { withSoundRows } from '../roles/bad-rows.js';
import { columnName, namesAddress, namesEnd } from '../roles/column-names.js';
import { findHeader, lacksHeader, warnIfRecord, warnOfSkippedRows } from '../roles/header.js';
import { geometryOptions } from '../roles/position-column.js';
import { NO_HEADER, Table } from '../roles/table.js';
import { type Grid, rowTexts } from '../tables/grid.js';
import type { OpenFile, OpenGrid } from '../tables/open-file.js';
import { quote } from '../wording.js';
import { readBenchmark } from './benchmarks/benchmark.js';
import type { Draft } from './draft.js';
import { readMatrix, readRouted } from './matrix.js';
import { readNetwork } from './network.js';
import { readPairs } from './pairs.js';
import { readPoints } from './points.js';
import { findSegmentHeader, readSegments } from './segments.js';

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

export function listsPoints(file: OpenFile, context: Context): boolean {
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

export function readContent(file: OpenFile, context: Context): Content {
  if ('benchmark' in file) return readBenchmark(file.benchmark, file.name, file.text, context);
  const { grid, routes } = file;
  const { layout, row } = layoutOf(file, context);
  const isLayer = grid.geometry && layout === 'points' && !context.columns.position;
  const isNamedByKind = isLayer || grid.kind.toLowerCase().endsWith(layout);
  const format = isNamedByKind ? grid.kind : `${grid.kind} ${LAYOUT_TITLES[layout] ?? layout}`;
  if (routes) return { format, ...readRouted(grid, routes, context) };
  if (layout === 'matrix') return { format, ...readMatrixOrAdvise(grid, context) };
  if (layout !== 'points' && layout !== 'pairs' && layout !== 'network' && layout !== 'edges') {
    throw new InputError(`${grid.name} is ${grid.kind}, so --format ${layout} cannot apply to it.`);
  }
  warnOfSkippedRows(grid, row, context.warnings);
  const options = layout === 'points' ? geometryOptions(grid, context.options) : context.options;
  const top = row === 0 && lacksHeader(grid, options) ? NO_HEADER : row;
  if (top === 0) warnIfRecord(grid, context);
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
