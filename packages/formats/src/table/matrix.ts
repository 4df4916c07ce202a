import { InputError, type Problem } from '@roundtable/metrics';
import { rowNumbers, sameLabels, tellApart } from '../ids.js';
import { hasZeroDiagonal } from '../matrix-problem.js';
import type { Context } from '../reading.js';
import { quote } from '../wording.js';
import type { Grid } from './grid.js';
import { type MatrixBlock, readMatrixBlock } from './matrix-block.js';
import { warnIfList } from './matrix-lookalikes.js';

/** A row per client and a column per site. */
export function readMatrix(whole: Grid, context: Context): Problem {
  const { warnings } = context;
  const block = readMatrixBlock(whole, context);
  const { grid, firstRow, height, columns, rowIds, columnIds, values } = block;
  const isSquare = height === columns.length;
  const labelsAgree = !rowIds || !columnIds || sameLabels(rowIds, columnIds);
  const samePoints = isSquare && labelsAgree && hasZeroDiagonal(values, height);

  const ownClients = rowIds && tellApart(rowIds, (row) => grid.place(firstRow + row), warnings);
  const ownSites =
    ownClients && columnIds && labelsAgree ? ownClients : siteIdsOf(grid, block, warnings);
  const clientIds = ownClients ?? (samePoints ? ownSites : undefined) ?? rowNumbers(height);
  const siteIds = ownSites ?? (samePoints ? clientIds : rowNumbers(columns.length));

  if (
    isSquare &&
    labelsAgree &&
    clientIds.every((_, at) => values[at * (height + 1)] === Infinity)
  ) {
    warnings.push(emptyDiagonal(grid));
  }
  const isMirrored = isSquare && rowIds && columnIds && labelsAgree;
  if (!samePoints && !isMirrored) warnIfList(block, siteIds, context);
  return {
    clients: { ids: clientIds, demands: block.demands },
    sites: {
      ids: siteIds,
      costs: block.columnCosts ?? costsOfSites(grid, block, clientIds, siteIds),
    },
    distances: { kind: 'matrix', values, samePoints, ...(samePoints && { measured: true }) },
  };
}

export function emptyDiagonal({ name }: Grid): string {
  return `${name}: the diagonal is empty, so no place can serve itself. If it should, put 0 there.`;
}

export function siteIdsOf(
  grid: Grid,
  block: MatrixBlock,
  warnings: string[],
): string[] | undefined {
  const placeOf = (site: number): string => grid.place(block.firstRow - 1, block.columns[site]);
  return block.columnIds && tellApart(block.columnIds, placeOf, warnings);
}

/** A cost column prices the place of each row, so each site needs a row of its own. */
function costsOfSites(
  grid: Grid,
  { rowCosts, firstRow }: MatrixBlock,
  clientIds: readonly string[],
  siteIds: readonly string[],
): Float64Array | undefined {
  if (rowCosts === undefined) return undefined;
  const rows = new Map(clientIds.map((id, row) => [id, row]));
  return Float64Array.from(siteIds, (id) => {
    const row = rows.get(id);
    if (row !== undefined) return rowCosts[row];
    throw new InputError(
      `${grid.place(firstRow - 1)}: rows are clients, so the cost column gives no cost for the ` +
        `site ${quote(id)}. Put costs in a last row labelled cost, or in a --sites file.`,
    );
  });
}
