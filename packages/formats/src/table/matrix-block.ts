import { InputError, limits } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { checkLimit, counted, quoteSome } from '../wording.js';
import { isCapacity, readAmounts, warnOfCapacity } from './attributes.js';
import { columnName, isNamedFor } from './column-names.js';
import { filledWidth, type Grid, rowTexts, textAt } from './grid.js';
import { warnOfSkippedRows } from './header.js';
import { findMatrixLabels } from './matrix-labels.js';
import { isAbsent, isNumeric } from './number-spelling.js';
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
  const idColumn = hasIds ? (table?.chosen('id') ?? left) : undefined;
  if (idColumn !== undefined) table?.only('id', [idColumn]);
  const demands = (table && readAmounts(table, 'demand')) ?? new Float64Array(height).fill(1);
  const rowCosts = table && readAmounts(table, 'cost');
  if (table) warnOfCapacity(table);

  const columns = table
    ? siteColumns(table)
    : unlabelledColumns(grid, top, hasIds ? left + 1 : left);
  checkLimit(grid.name, height, limits.points, 'rows');
  checkLimit(grid.name, height * columns.length, limits.cells, 'matrix cells');
  const words = columns.filter((column) => isWordAt(grid, firstRow, column));
  if (
    columns.length === 0 ||
    (table && words.some((column) => isWordAt(grid, grid.rows - 1, column)))
  ) {
    throw new InputError(
      `${grid.place(top)}: found no coordinates (x and y, or lat and lon), no client, site and ` +
        `distance columns, and no matrix of numbers in ${quoteSome(rowTexts(grid, top), 40)}. ` +
        'Name the columns with --x-column and --y-column, --lat-column and --lon-column, or ' +
        '--client-column, --site-column and --distance-column.',
    );
  }
  checkRowLengths(grid, firstRow, (columns.at(-1) as number) + 1);

  const cells = { grid: whole, columns, headers };
  const rows = [firstRow, grid.rows] as const;
  return {
    firstRow,
    height,
    columns,
    rowIds:
      idColumn === undefined
        ? undefined
        : Array.from({ length: height }, (_, row) => textAt(grid, firstRow + row, idColumn)),
    columnIds: headers && columns.map((column) => headers[column]),
    values: readNumbers({ ...cells, rows, noun: 'distance', absent: Infinity }, context),
    demands,
    rowCosts,
    columnCosts:
      hasCostRow && !context.options.ignoreCosts
        ? readNumbers({ ...cells, rows: [last, last + 1], noun: 'cost' }, context)
        : undefined,
  };
}

function withoutLastRow(grid: Grid): Grid {
  return Object.assign({}, grid, {
    rows: grid.rows - 1,
    width: grid.width.bind(grid),
    cell: grid.cell.bind(grid),
    plain: grid.plain.bind(grid),
    place: grid.place.bind(grid),
  });
}

function isWordAt(grid: Grid, row: number, column: number): boolean {
  if (!Number.isNaN(grid.plain(row, column))) return false;
  return !isAbsent(grid.cell(row, column)) && !isNumeric(grid.cell(row, column));
}

function siteColumns(table: Table): number[] {
  const columns = table.free(
    (name) => !isCapacity(name) && !isNamedFor('demand', name) && !isNamedFor('cost', name),
  );
  const unnamed = columns.filter((column) => table.names[column].text === '');
  if (unnamed.some((column) => table.texts(column).some((text) => text !== ''))) {
    table.warn('a column without a header is no site, and was not read.');
  }
  return columns.filter((column) => table.names[column].text !== '');
}

/** A delimiter at the end of every line adds no site. */
function unlabelledColumns(grid: Grid, top: number, left: number): number[] {
  let width = 0;
  for (let row = top; row < grid.rows; row++) width = Math.max(width, filledWidth(grid, row));
  checkLimit(grid.name, width, limits.points, 'columns');
  return Array.from({ length: Math.max(0, width - left) }, (_, k) => left + k);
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
