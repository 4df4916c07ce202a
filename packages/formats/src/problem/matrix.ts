import { InputError, isSymmetric, type Problem } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { rowNumbers, sameLabels, tellApart } from '../roles/ids.js';
import { type MatrixBlock, readMatrixBlock } from '../roles/matrix/block.js';
import { warnIfList } from '../roles/matrix/lookalikes.js';
import type { Grid } from '../tables/grid.js';
import { quote } from '../wording.js';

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

export function hasZeroDiagonal(values: Float64Array, n: number): boolean {
  if (values.length !== n * n) return false;
  for (let i = 0; i < n; i++) if (values[i * n + i] !== 0) return false;
  return true;
}

export function unitClients(ids: readonly string[]): Problem['clients'] {
  return { ids, demands: new Float64Array(ids.length).fill(1) };
}

/** Benchmarks number clients and sites alike, so only the values tell whether they coincide. */
export function numberedMatrix(values: Float64Array, costs: Float64Array): Problem {
  const sites = costs.length;
  const samePoints =
    hasZeroDiagonal(values, sites) && isSymmetric({ kind: 'matrix', values, samePoints: true });
  return {
    clients: unitClients(rowNumbers(values.length / sites)),
    sites: { ids: rowNumbers(sites), costs },
    distances: { kind: 'matrix', values, samePoints },
  };
}
