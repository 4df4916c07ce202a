// A table of clients or of sites, joined to the places that the input already has.

import { InputError } from '@roundtable/metrics';
import { CLIENT_AMOUNTS, type Context, SITE_AMOUNTS } from '../reading.js';
import { type Amount, readAmounts } from '../roles/amounts.js';
import { withSoundRows } from '../roles/bad-rows.js';
import {
  columnName,
  isNamedFor,
  namesKey,
  namesSupplier,
  suggests,
} from '../roles/column-names.js';
import { readCoordinates, readForMap } from '../roles/coordinates.js';
import { findHeader, looksLikeData, warnOfSkippedRows } from '../roles/header.js';
import { isName, labelKey } from '../roles/ids.js';
import { offerUnused, ownColumns, wantsColumn } from '../roles/leftovers.js';
import { geometryOptions } from '../roles/position-column.js';
import { NO_HEADER, Table } from '../roles/table.js';
import { filledWidth, type Grid, rowTexts, TITLE_ROWS, textAt } from '../tables/grid.js';
import { isNumeric, isWord } from '../tables/number-spelling.js';
import { counted, quoteSome } from '../wording.js';
import { type Draft, distancesAt, type Places, placesAt } from './draft.js';
import { matchRecords } from './match-records.js';

type Side = 'clients' | 'sites';

const REPLACED = {
  cost: 'opening costs',
  capacity: 'capacities',
  demand: 'demands',
  load: 'loads',
  reach: 'reaches',
  group: 'groups',
  handling: 'handling costs',
  minLoad: 'least loads',
};

/** What a table says of some of the input's places. */
export interface List {
  readonly name: string;
  /** Among the input's places, ascending. */
  readonly indexes: readonly number[];
  readonly places: Places;
}

/** `context.side` says whose amounts the table may give. */
export function readList(draft: Draft, side: Side, whole: Grid, outer: Context): List {
  const options = geometryOptions(whole, outer.options);
  const header = whole.geometry ? { row: 0, layout: 'points' } : findHeader(whole, options);
  const hasPoints = header?.layout === 'points' && draft.distances.kind !== 'points';
  const top = hasPoints ? header.row : findListHeader(whole, draft[side].ids);
  warnOfSkippedRows(whole, top, outer.warnings);
  return withSoundRows(whole, { ...outer, options }, (grid, context) => {
    const table = new Table(grid, top, context);
    const roles = {
      clients: CLIENT_AMOUNTS,
      sites: SITE_AMOUNTS,
      both: [...CLIENT_AMOUNTS, ...SITE_AMOUNTS],
      suppliers: [],
    };
    const amounts = readAmounts(table, roles[context.side]);
    const points = hasPoints ? readForMap(table, readCoordinates) : undefined;
    const { records, ids } = matchRecords(table, draft, side, whole.rows - top - 1);
    const given = draft[side].amounts;
    const found = { ...draft.sites.amounts, ...given, ...amounts };
    offerUnused(table, found);
    if (context.side !== 'suppliers' && !found.demand && wantsColumn('demand', context))
      offerInputColumns(table, draft.clients);
    for (const [role, values] of Object.entries(REPLACED) as [Amount, string][]) {
      if (amounts[role] && given[role]) table.warn(`its ${values} replace the input's own.`);
    }

    const indexes = [...records.keys()].filter((place) => records[place] >= 0);
    const places = placesAt(
      { ids, amounts, points, own: ownColumns(table) },
      indexes.map((place) => records[place]),
    );
    return { name: grid.name, indexes, places };
  });
}

/** The places keep the input's order. */
export function joinList(draft: Draft, side: Side, list: List, context: Context): Draft {
  const { indexes, places: listed } = list;
  const merge = (places: Places): Places => ({
    ids: listed.ids,
    amounts: { ...places.amounts, ...listed.amounts },
    points: listed.points ?? places.points,
    own: [...(places.own ?? []), ...(listed.own ?? [])],
  });
  // One set of places stays one, so what the table says holds for both sides.
  const other = side === 'sites' ? 'clients' : 'sites';
  if (indexes.length === draft[side].ids.length) {
    const twin = draft.clients.ids === draft.sites.ids ? merge(draft[other]) : draft[other];
    return { ...draft, [side]: merge(draft[side]), [other]: twin };
  }
  if (!draft.hasJunctions) checkOmitted(draft, side, list, context);
  const distances = distancesAt(draft, draft.distances, side, indexes);
  if (context.side === 'both' && SITE_AMOUNTS.some((role) => listed.amounts[role])) {
    // The places that are left out have no cost or capacity either.
    const rest = { ...draft, clients: merge(placesAt(draft.clients, indexes)), distances };
    return {
      ...rest,
      sites: merge(placesAt(draft.sites, indexes)),
      distances: distancesAt(rest, distances, 'sites', indexes),
    };
  }
  return { ...draft, [side]: merge(placesAt(draft[side], indexes)), distances };
}

/** The input's numbers went unremarked, since this table was expected to have the demands. */
function offerInputColumns(table: Table, { own = [] }: Places): void {
  const headers = own.flatMap(({ header, values }) =>
    isNumeric(values[0]) && !namesKey(columnName(header)) ? header : [],
  );
  if (headers.length === 0) return;
  table.warn(
    `it has no demands, so each is 1. To use the input's ${quoteSome(headers)}, pass --demand-column.`,
  );
}

/** A site may go unlisted, but a client without a row would lose its demand. */
function checkOmitted(draft: Draft, side: Side, list: List, context: Context): void {
  const { options, warnings } = context;
  const listed = new Set(list.indexes);
  const omitted = draft[side].ids.filter((_, place) => !listed.has(place));
  const some = `${list.name}: it leaves out ${counted(omitted.length, side.slice(0, -1))} of the input`;
  if (side === 'sites') warnings.push(`${some}, which cannot open: ${quoteSome(omitted, 3)}.`);
  else if (options.skipBadRows)
    warnings.push(`${some}, and so does the plan: ${quoteSome(omitted, 20)}.`);
  else {
    const message = `${some}: ${quoteSome(omitted, 20)}. Add their rows, or pass --skip-bad-rows to plan without them.`;
    throw new InputError(message);
  }
  if (draft.distances.kind === 'graph') {
    const remedy =
      side === 'sites' ? 'Rule sites out with --forbid' : 'Give the others a demand of 0';
    throw new InputError(`${list.name} must list every vertex of a graph. ${remedy}.`);
  }
}

/** Whether the first row names one of the places, and no later row does so again. */
function beginsWithPlace(grid: Grid, ids: readonly string[]): boolean {
  // A lone name may have been split at its spaces.
  const namesAt = (row: number): string[] =>
    [textAt(grid, row, 0), rowTexts(grid, row).join(' ')].filter(isName).map(labelKey);
  const names = namesAt(0);
  const place = ids.map(labelKey).find((id) => names.includes(id));
  if (place === undefined) return false;
  for (let row = 1; row < grid.rows; row++) if (namesAt(row).includes(place)) return false;
  return true;
}

function findListHeader(grid: Grid, ids: readonly string[]): number {
  const isHeadless = beginsWithPlace(grid, ids);
  if (isHeadless && filledWidth(grid, 0) === 1 && (grid.rows === 1 || grid.width(1) === 1))
    return NO_HEADER;
  const holdsData = (row: number): boolean => rowTexts(grid, row).some(looksLikeData);
  for (let row = 0; row < Math.min(grid.rows - 1, TITLE_ROWS); row++) {
    const names = rowTexts(grid, row).filter(Boolean).map(columnName);
    // A place may be called `Depot`, but hardly `id` or `cost`.
    const isHeader = names.some(
      (name) =>
        ((suggests('id', name) || namesSupplier(name)) &&
          !holdsData(row) &&
          !(row === 0 && isHeadless)) ||
        (['id', 'cost', 'demand'] as const).some((role) => isNamedFor(role, name)),
    );
    if (isHeader && (names.length > 1 || grid.width(row + 1) === 1)) return row;
  }
  const isList = grid.width(0) > 1 || (isWord(grid.cell(0, 0)) && isNumeric(grid.cell(1, 0)));
  if (grid.rows > 1 && isList && !holdsData(0) && !isHeadless) return 0;
  throw new InputError(
    `${grid.place(0)}: this list needs a header, such as id,cost or id,demand, and rows.`,
  );
}
