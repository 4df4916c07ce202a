import { InputError, limits } from '@roundtable/metrics';
import {
  CLIENT_AMOUNTS,
  type Context,
  type OwnColumn,
  type Role,
  SITE_AMOUNTS,
} from '../../reading.js';
import { type Grid, labelAt, rowTexts } from '../../tables/grid.js';
import { checkLimit, counted } from '../../wording.js';
import { type Amounts, readAmounts, warnOfCapacity } from '../amounts.js';
import { badRow } from '../bad-rows.js';
import type { Points } from '../coordinates.js';
import { warnOfSkippedRows } from '../header.js';
import { ownColumns } from '../leftovers.js';
import { readNumbers } from '../numbers.js';
import { Table } from '../table.js';
import { findIds, readRowPoints, siteColumns, unlabelledColumns } from './columns.js';
import { findMatrixLabels } from './labels.js';
import { checkNotPairs } from './lookalikes.js';
import { readSiteRows, separateRows } from './rows.js';

/** Rows of distances with their labels as written: a whole matrix, or one host's part of it. */
export interface MatrixBlock {
  /** Without the rows that are no clients. */
  readonly grid: Grid;
  readonly firstRow: number;
  readonly height: number;
  /** The grid's column for each site. */
  readonly columns: readonly number[];
  readonly rowIds: string[] | undefined;
  readonly columnIds: string[] | undefined;
  readonly values: Float64Array;
  /** From columns: of each row's place. */
  readonly rowAmounts: Amounts;
  readonly rowPoints: Points | undefined;
  readonly notes: OwnColumn[] | undefined;
  /** From labelled rows: of each site. */
  readonly columnAmounts: Amounts;
  readonly columnPoints: Points | undefined;
  readonly hasCostRow: boolean;
}

export function readMatrixBlock(whole: Grid, outer: Context, { isPart = false } = {}): MatrixBlock {
  const { top, left, hasHeader, hasIds, idsAt, lacksCorner } = findMatrixLabels(
    whole,
    outer,
    outer.options.transpose,
  );
  warnOfSkippedRows(whole, top, outer.warnings);
  const firstRow = hasHeader ? top + 1 : top;
  const labels = hasHeader
    ? rowTexts(whole, top).map((_, at) => labelAt(whole, top, at))
    : undefined;
  const headers = labels && lacksCorner ? ['', ...labels] : labels;
  const uncut = headers && new Table(whole, top, outer, headers);
  if (uncut) checkNotPairs(uncut);
  const idColumn = hasIds ? (uncut ? findIds(uncut, idsAt) : left) : undefined;
  const { grid, siteRows } =
    idColumn === undefined
      ? { grid: whole, siteRows: {} }
      : separateRows(whole, firstRow, [idColumn, left], headers ?? [], outer);
  const height = grid.rows - firstRow;
  // An option that has found its row need not match a column too.
  const settled = Object.keys(siteRows).flatMap((role) =>
    outer.matched.has(role as Role) ? [[`${role}Column`, undefined]] : [],
  );
  const context = { ...outer, options: { ...outer.options, ...Object.fromEntries(settled) } };

  const table = headers && new Table(grid, top, context, headers);
  if (idColumn !== undefined) table?.roles.set(idColumn, 'id');
  if (headers && idColumn !== undefined) context.captions.distance = headers[idColumn];
  const rowIds = idColumn === undefined ? undefined : readRowIds(grid, firstRow, idColumn, context);
  const rowAmounts = table ? readAmounts(table, [...CLIENT_AMOUNTS, ...SITE_AMOUNTS]) : {};
  if (rowAmounts.cost && 'cost' in siteRows)
    table?.warn('the row of costs is used, not the cost column.');
  if (table) warnOfCapacity(table);
  const rowPoints = table && readRowPoints(table, rowIds);

  const columns = table
    ? siteColumns(table, rowIds, left, isPart)
    : unlabelledColumns(grid, top, hasIds ? left + 1 : left);
  checkLimit(grid.name, height, limits.points, 'rows');
  checkLimit(grid.name, height * columns.length, limits.cells, 'matrix cells');
  if (columns.length === 0) {
    throw new InputError(`${grid.place(top)}: found no coordinates and no distances. Add them.`);
  }
  checkRowLengths(grid, firstRow, columns, context);

  const advice = 'If these are coordinates, head their columns x and y, or lat and lon.';
  const cells = { grid, columns, headers, rows: [firstRow, grid.rows] as const };
  const isSite = new Set(columns);
  return {
    grid,
    firstRow,
    height,
    columns,
    rowIds,
    columnIds: headers && columns.map((column) => headers[column]),
    values: readNumbers(
      { ...cells, noun: 'distance', absent: Infinity, isTravel: true, advice },
      context,
    ),
    rowAmounts,
    rowPoints,
    notes:
      table &&
      ownColumns(
        table,
        table.free(() => true).filter((column) => !isSite.has(column)),
      ),
    ...readSiteRows({ ...cells, grid: whole }, siteRows, context),
    hasCostRow: 'cost' in siteRows,
  };
}

/** A short row has lost a cell, and nothing tells which. A sheet's rows just end early. */
function checkRowLengths(
  grid: Grid,
  firstRow: number,
  columns: readonly number[],
  context: Context,
): void {
  const width = columns.reduce((a, b) => Math.max(a, b)) + 1;
  const isTriangle =
    grid.rows - firstRow === columns.length &&
    [0, 1].some((diagonal) =>
      columns.every((column, row) => grid.width(firstRow + row) === column + diagonal),
    );
  for (let row = firstRow; row < grid.rows && grid.kind !== 'xlsx' && !isTriangle; row++) {
    if (grid.width(row) >= width) continue;
    badRow(
      context,
      grid,
      row,
      () =>
        `${grid.place(row, grid.width(row))}: this row has ${counted(grid.width(row), 'cell')}, but ` +
        `the matrix is ${width} wide. Make the rows equal, with NA for a pair that is unreachable.`,
    );
  }
}

function readRowIds(grid: Grid, firstRow: number, column: number, context: Context): string[] {
  checkLimit(grid.name, grid.rows - firstRow, limits.points, 'rows');
  return Array.from({ length: grid.rows - firstRow }, (_, row) => {
    const id = labelAt(grid, firstRow + row, column);
    const complaint = (): string =>
      `${grid.place(firstRow + row, column)}: the row has no id. Give it one.`;
    if (id === '') badRow(context, grid, firstRow + row, complaint);
    return id;
  });
}
