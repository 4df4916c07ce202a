import { InputError, type PrivateRows } from '@roundtable/metrics';
import { createContext, type NamedBytes, type TableOptions } from '../reading.js';
import { openTable } from '../roles/header.js';
import { rowNumbers, sameLabel } from '../roles/ids.js';
import { type MatrixBlock, readMatrixBlock } from '../roles/matrix/block.js';
import type { Grid } from '../tables/grid.js';
import { isNumeric } from '../tables/number-spelling.js';
import { counted, quote } from '../wording.js';
import { completeOwnDiagonal } from './complete-matrix.js';
import { siteIdsOf } from './matrix.js';
import { checkColumnOptions } from './unused-options.js';

export interface PrivateRowsOptions extends TableOptions {
  /** Which row of the whole matrix the file begins with, counted from 1. */
  readonly firstRow?: number | undefined;
}

export async function privateRowsOf(
  file: NamedBytes,
  options: PrivateRowsOptions,
): Promise<PrivateRows & { readonly warnings: string[] }> {
  const context = createContext({ ...options, format: 'matrix' });
  const { grid: whole } = (await openTable(file, context)) as { grid: Grid };
  // A block's shape says nothing of its labels, so one that begins with a number has none.
  const isBare = options.firstRow !== undefined && isNumeric(whole.cell(0, 0));
  const matrixLabels = options.matrixLabels ?? (isBare ? 'none' : undefined);
  const block = readMatrixBlock(
    whole,
    { ...context, options: { ...options, matrixLabels } },
    { isPart: true },
  );
  checkColumnOptions([context], 'rows of a matrix');
  const { grid, height, values, rowIds, columnIds, rowAmounts, columnAmounts } = block;
  const demands = rowAmounts.demand ?? new Float64Array(height).fill(1);
  const n = block.columns.length;
  const ids = siteIdsOf(grid, block, context.warnings) ?? rowNumbers(n);

  const first = (options.firstRow ?? findFirstRow(grid, block)) - 1;
  if (!Number.isInteger(first) || first < 0 || first + height > n) {
    throw new InputError(
      `${grid.name}: ${counted(height, 'row')} from row ${first + 1} do not fit a matrix of ` +
        `${counted(n, 'node')}. Check --first-row, and that each row has a column per node.`,
    );
  }
  for (let row = 0; row < height; row++) {
    const node = first + row;
    if (rowIds && !sameLabel(rowIds[row], (columnIds ?? ids)[node])) {
      throw new InputError(
        `${grid.place(block.firstRow + row)}: this row is ${quote(rowIds[row])}, where ` +
          `${quote(ids[node])} is due. Give consecutive rows, in the order of a header of all nodes.`,
      );
    }
  }
  if (!rowIds) checkPosition(block, first);
  completeOwnDiagonal(block, first, context.warnings);
  const costs = columnAmounts.cost?.slice(first, first + height) ?? rowAmounts.cost;
  return { ids, first, values, demands, costs, warnings: context.warnings };
}

/**
 * Without labels only the diagonal shows where a block belongs. A measured time from a node to itself
 * need not be 0, so the block is misplaced only if another diagonal is lower in every row.
 */
function checkPosition(
  { grid, firstRow, height, columns, values }: MatrixBlock,
  first: number,
): void {
  const n = columns.length;
  const rows = [...Array(height).keys()];
  const isLower = (start: number, than: number): boolean =>
    rows.every((row) => values[row * n + start + row] < values[row * n + than + row]);
  let best = first;
  for (let start = 0; start + height <= n; start++) if (isLower(start, best)) best = start;
  if (best === first) return;
  throw new InputError(
    `${grid.place(firstRow, columns[first])}: this should be a node's distance to itself, but the ` +
      `rows fit better from row ${best + 1}. Check --first-row, or add a header and an id column.`,
  );
}

function findFirstRow(
  grid: Grid,
  { rowIds, columnIds, columns, height, firstRow, values }: MatrixBlock,
): number {
  if (height >= columns.length) return 1;
  if (rowIds === undefined || columnIds === undefined) {
    throw new InputError(
      `${grid.name} does not say whose rows it holds. Pass --first-row, or add a header of all ` +
        'node ids and an id column.',
    );
  }
  // Where names repeat, the short distance on the diagonal is what tells the copies apart.
  const starts = [...columnIds.keys()].filter((node) => sameLabel(columnIds[node], rowIds[0]));
  const [start] = starts.sort((a, b) => values[a] - values[b] || 0);
  if (start !== undefined) return start + 1;
  throw new InputError(
    `${grid.place(firstRow)}: ${quote(rowIds[0])} is not in the header. Give every node a column.`,
  );
}
