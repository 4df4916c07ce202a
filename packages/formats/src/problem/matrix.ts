import { InputError } from '@roundtable/metrics';
import { type Context, isCovers, SITE_AMOUNTS } from '../reading.js';
import type { Amounts } from '../roles/amounts.js';
import { withSoundRows } from '../roles/bad-rows.js';
import { rowNumbers, sameLabels, tellApart } from '../roles/ids.js';
import { wantsColumn } from '../roles/leftovers.js';
import { type MatrixBlock, readMatrixBlock } from '../roles/matrix/block.js';
import { warnIfList, warnOfStrangers } from '../roles/matrix/lookalikes.js';
import { orient } from '../roles/matrix/orientation.js';
import { type Grid, originOf } from '../tables/grid.js';
import type { Routes } from '../tables/json/routing.js';
import { unitNamed } from '../tables/number-spelling.js';
import { quote } from '../wording.js';
import { completeMatrix, hasZeroDiagonal } from './complete-matrix.js';
import type { Draft, Places } from './draft.js';

/** A row per client and a column per site, unless the matrix is the other way round. */
export function readMatrix(whole: Grid, outer: Context): Draft {
  const { grid, options } = orient(whole, outer);
  return withSoundRows(grid, { ...outer, options }, readRows);
}

function readRows(whole: Grid, context: Context): Draft {
  const { warnings } = context;
  const block = readMatrixBlock(whole, context);
  const { grid, firstRow, height, columns, rowIds, columnIds, values } = block;
  const labelsAgree = !rowIds || !columnIds || sameLabels(rowIds, columnIds);
  const isSquare = height === columns.length && labelsAgree;
  if (!isCovers(context.options)) completeMatrix(block, isSquare, warnings);
  const samePoints = isSquare && hasZeroDiagonal(values, height);

  const ownClients = rowIds && tellApart(rowIds, (row) => grid.place(firstRow + row), warnings);
  const ownSites =
    ownClients && columnIds && labelsAgree ? ownClients : siteIdsOf(grid, block, warnings);
  const numbers = (): string[] =>
    Array.from({ length: height }, (_, row) =>
      String(originOf(grid, firstRow + row) - firstRow + 1),
    );
  const clientIds = ownClients ?? (samePoints ? ownSites : undefined) ?? numbers();
  const siteIds = ownSites ?? (samePoints ? clientIds : rowNumbers(columns.length));

  const ofSites = amountsOfSites(block, clientIds, siteIds, context);
  if (!samePoints && !(isSquare && rowIds && columnIds)) {
    warnIfList(block, siteIds, context);
    const isMissing = {
      demand: !block.rowAmounts.demand && wantsColumn('demand', context),
      cost: !ofSites.cost && wantsColumn('cost', context),
    };
    warnOfStrangers(grid.name, { values, clientIds, siteIds }, isMissing, warnings);
  }
  return {
    clients: {
      ids: clientIds,
      isAnonymous: !ownClients && clientIds !== ownSites,
      amounts: block.rowAmounts,
      points: block.rowPoints,
      own: block.notes,
    },
    sites: {
      ids: siteIds,
      isAnonymous: !ownSites && siteIds !== ownClients,
      amounts: ofSites,
      points: block.columnPoints,
    },
    distances: { kind: 'matrix', values, samePoints, ...(samePoints && { measured: true }) },
    unit: unitNamed(context.captions.distance ?? ''),
  };
}

/** A routing service's matrix, whose labels are known and whose places the user did not name. */
export function readRouted(grid: Grid, routes: Routes, context: Context): Draft {
  const { transpose = false } = context.options;
  const matrixLabels = routes.hasLabels ? 'both' : 'none';
  const options = {
    ...context.options,
    format: 'matrix',
    matrixLabels,
    transpose,
    distanceColumn: undefined,
  };
  const draft = readMatrix(grid, { ...context, options });
  const ends = transpose
    ? [routes.destinations, routes.origins]
    : [routes.origins, routes.destinations];
  const [clients, sites] = [draft.clients, draft.sites].map((places, side): Places => {
    const coordinates = ends[side];
    const fits = coordinates?.length === 2 * places.ids.length;
    return {
      ...places,
      isAnonymous: true,
      points: fits ? { geometry: 'great-circle', coordinates } : undefined,
    };
  });
  return { ...draft, clients, sites, unit: routes.unit };
}

export function siteIdsOf(
  grid: Grid,
  block: MatrixBlock,
  warnings: string[],
): string[] | undefined {
  const placeOf = (site: number): string => grid.place(block.firstRow - 1, block.columns[site]);
  return block.columnIds && tellApart(block.columnIds, placeOf, warnings);
}

/** A column prices or limits the place of each row, so each site needs a row of its own. */
function amountsOfSites(
  { grid, firstRow, rowAmounts, columnAmounts }: MatrixBlock,
  clientIds: readonly string[],
  siteIds: readonly string[],
  { options }: Context,
): Amounts {
  const amounts = { ...columnAmounts };
  for (const role of SITE_AMOUNTS) {
    const values = rowAmounts[role];
    if (values === undefined || amounts[role]) continue;
    const rows = new Map(clientIds.map((id, row) => [id, row]));
    amounts[role] = Float64Array.from(siteIds, (id) => {
      const row = rows.get(id);
      if (row !== undefined) return values[row];
      const [client, site, remedy] = options.transpose
        ? ['column', 'row', 'clients, leave out any --transpose']
        : ['row', 'column', 'sites, pass --transpose'];
      throw new InputError(
        `${grid.place(firstRow - 1)}: ${client}s are clients, so the ${role} ${site} gives no ${role} for the ` +
          `site ${quote(id)}. If the rows are the ${remedy}. If not, give a ${client} ` +
          `labelled ${role}, or a --sites file.`,
      );
    });
  }
  return amounts;
}
