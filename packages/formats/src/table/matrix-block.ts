import { InputError, limits } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { checkLimit, counted } from '../wording.js';
import { readAmounts, warnOfCapacity } from './attributes.js';
import { columnName, isNamedFor } from './column-names.js';
import { type Grid, rowTexts, textAt, withoutLastRow } from './grid.js';
import { warnOfSkippedRows } from './header.js';
import { findIds, siteColumns, unlabelledColumns } from './matrix-columns.js';
import { findMatrixLabels } from './matrix-labels.js';
import { readNumbers } from './numbers.js';
import { Table } from './table.js';

/** Rows of distances with their labels as written: a whole matrix, or one host's part of it. */
export interface MatrixBlock {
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
  /** From a last row labelled as costs. */
  readonly columnCosts: Float64Array | undefined;
}

export function readMatrixBlock(whole: Grid, context: Context): MatrixBlock {
  const { top, left, hasHeader, hasIds, lacksCorner } = findMatrixLabels(whole, context);
  warnOfSkippedRows(whole, top, context.warnings);
  const firstRow = hasHeader ? top + 1 : top;
  const last = whole.rows - 1;
  const hasCostRow =
    hasIds && last > firstRow && isNamedFor('cost', columnName(textAt(whole, last, left)));
  const grid = hasCostRow ? withoutLastRow(whole) : whole;
  const height = grid.rows - firstRow;

  const headers = hasHeader ? [...(lacksCorner ? [''] : []), ...rowTexts(grid, top)] : undefined;
  const table = headers && new Table(grid, top, context, headers);
  const idColumn = hasIds ? (table ? findIds(table, left) : left) : undefined;
  const rowIds = idColumn === undefined ? undefined : readRowIds(grid, firstRow, idColumn);
  const demands = (table && readAmounts(table, 'demand')) ?? new Float64Array(height).fill(1);
  const rowCosts = table && readAmounts(table, 'cost');
  if (table) warnOfCapacity(table);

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
  const cells = { grid: whole, columns, headers };
  const rows = [firstRow, grid.rows] as const;
  return {
    firstRow,
    height,
    columns,
    rowIds,
    columnIds: headers && columns.map((column) => headers[column]),
    values: readNumbers({ ...cells, rows, noun: 'distance', absent: Infinity, advice }, context),
    demands,
    rowCosts,
    columnCosts:
      hasCostRow && !context.options.ignoreCosts
        ? readNumbers({ ...cells, rows: [last, last + 1], noun: 'cost' }, context)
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
    const id = textAt(grid, firstRow + row, column);
    if (id !== '') return id;
    const place = grid.place(firstRow + row, column);
    throw new InputError(`${place}: the row has no id. Give it one, or remove the row.`);
  });
}
