import { InputError, limits } from '@roundtable/metrics';
import type { Context } from '../../reading.js';
import { type Grid, labelAt, rowTexts } from '../../tables/grid.js';
import { checkLimit, counted } from '../../wording.js';
import { readAmounts, warnOfCapacity } from '../attributes.js';
import { warnOfSkippedRows } from '../header.js';
import { readNumbers } from '../numbers.js';
import { Table } from '../table.js';
import { findIds, siteColumns, unlabelledColumns } from './columns.js';
import { findMatrixLabels } from './labels.js';
import { checkNotPairs } from './lookalikes.js';
import { separateRows } from './rows.js';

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
  readonly demands: Float64Array;
  /** From a cost column: the cost of opening at each row's place. */
  readonly rowCosts: Float64Array | undefined;
  readonly hasCostRow: boolean;
  /** From a row labelled as costs. */
  readonly columnCosts: Float64Array | undefined;
}

export function readMatrixBlock(whole: Grid, context: Context): MatrixBlock {
  const { top, left, hasHeader, hasIds, lacksCorner } = findMatrixLabels(whole, context);
  warnOfSkippedRows(whole, top, context.warnings);
  const firstRow = hasHeader ? top + 1 : top;
  const labels = hasHeader
    ? rowTexts(whole, top).map((_, at) => labelAt(whole, top, at))
    : undefined;
  const headers = labels && lacksCorner ? ['', ...labels] : labels;
  const uncut = headers && new Table(whole, top, context, headers);
  if (uncut) checkNotPairs(uncut);
  const idColumn = hasIds ? (uncut ? findIds(uncut, left) : left) : undefined;
  const { grid, costRow } =
    idColumn === undefined
      ? { grid: whole, costRow: undefined }
      : separateRows(whole, firstRow, [idColumn, left], headers ?? [], context);
  const height = grid.rows - firstRow;

  const table = grid === whole ? uncut : headers && new Table(grid, top, context, headers);
  if (idColumn !== undefined) table?.roles.set(idColumn, 'id');
  const rowIds = idColumn === undefined ? undefined : readRowIds(grid, firstRow, idColumn);
  const demands = (table && readAmounts(table, 'demand')) ?? new Float64Array(height).fill(1);
  const rowCosts = table && readAmounts(table, 'cost');
  if (table) warnOfCapacity(table);
  if (rowCosts && costRow !== undefined)
    table?.warn('the row of costs is used, not the cost column.');

  const columns = table
    ? siteColumns(table, rowIds)
    : unlabelledColumns(grid, top, hasIds ? left + 1 : left);
  checkLimit(grid.name, height, limits.points, 'rows');
  checkLimit(grid.name, height * columns.length, limits.cells, 'matrix cells');
  if (columns.length === 0) {
    throw new InputError(`${grid.place(top)}: found no coordinates and no distances. Add them.`);
  }
  checkRowLengths(grid, firstRow, columns.reduce((a, b) => Math.max(a, b)) + 1);

  const advice = 'If these are coordinates, head their columns x and y, or lat and lon.';
  const cells = { grid, columns, headers };
  const rows = [firstRow, grid.rows] as const;
  return {
    grid,
    firstRow,
    height,
    columns,
    rowIds,
    columnIds: headers && columns.map((column) => headers[column]),
    values: readNumbers({ ...cells, rows, noun: 'distance', absent: Infinity, advice }, context),
    demands,
    rowCosts,
    hasCostRow: costRow !== undefined,
    columnCosts:
      costRow !== undefined && !context.options.ignoreCosts
        ? readNumbers(
            { ...cells, grid: whole, rows: [costRow, costRow + 1], noun: 'cost' },
            context,
          )
        : undefined,
  };
}

/** A short row has lost a cell, and nothing tells which. A sheet's rows just end early. */
function checkRowLengths(grid: Grid, firstRow: number, width: number): void {
  for (let row = firstRow; row < grid.rows && grid.kind !== 'xlsx'; row++) {
    if (grid.width(row) >= width) continue;
    throw new InputError(
      `${grid.place(row, grid.width(row))}: this row has ${counted(grid.width(row), 'cell')}, but ` +
        `the matrix is ${width} wide. Make the rows equal, with NA for a pair that is unreachable.`,
    );
  }
}

function readRowIds(grid: Grid, firstRow: number, column: number): string[] {
  checkLimit(grid.name, grid.rows - firstRow, limits.points, 'rows');
  return Array.from({ length: grid.rows - firstRow }, (_, row) => {
    const id = labelAt(grid, firstRow + row, column);
    if (id !== '') return id;
    const place = grid.place(firstRow + row, column);
    throw new InputError(`${place}: the row has no id. Give it one, or remove the row.`);
  });
}
