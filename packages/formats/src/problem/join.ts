// A table of clients or of sites, joined to the places that the input already has.

import { InputError } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { CLIENT_AMOUNTS, readAmounts, SITE_AMOUNTS } from '../roles/amounts.js';
import { withSoundRows } from '../roles/bad-rows.js';
import { columnName, isNamedFor, namesKey, suggests } from '../roles/column-names.js';
import { readCoordinates, readForMap } from '../roles/coordinates.js';
import { findHeader, warnOfSkippedRows } from '../roles/header.js';
import { offerUnused, ownColumns, wantsColumn } from '../roles/leftovers.js';
import { geometryOptions } from '../roles/position-column.js';
import { Table } from '../roles/table.js';
import { type Grid, rowTexts, TITLE_ROWS } from '../tables/grid.js';
import { isNumeric, isWord } from '../tables/number-spelling.js';
import { counted, quoteSome } from '../wording.js';
import { type Draft, distancesAt, type Places, placesAt } from './draft.js';
import { matchRecords } from './match-records.js';

type Side = 'clients' | 'sites';

/** The places keep the input's order. `context.side` says whose amounts the table may give. */
export function joinTable(draft: Draft, side: Side, whole: Grid, outer: Context): Draft {
  const options = geometryOptions(whole, outer.options);
  const header = whole.geometry ? { row: 0, layout: 'points' } : findHeader(whole, options);
  const hasPoints = header?.layout === 'points' && draft.distances.kind !== 'points';
  const top = hasPoints ? header.row : findListHeader(whole);
  warnOfSkippedRows(whole, top, outer.warnings);
  return withSoundRows(whole, { ...outer, options }, (grid, context) => {
    const table = new Table(grid, top, context);
    const roles = {
      clients: CLIENT_AMOUNTS,
      sites: SITE_AMOUNTS,
      both: [...CLIENT_AMOUNTS, ...SITE_AMOUNTS],
    };
    const amounts = readAmounts(table, roles[context.side]);
    const points = hasPoints ? readForMap(table, readCoordinates) : undefined;
    const { records, ids } = matchRecords(table, draft, side, whole.rows - top - 1);
    const given = draft[side].amounts;
    const found = { ...draft.sites.amounts, ...given, ...amounts };
    offerUnused(table, found);
    if (!found.demand && wantsColumn('demand', context)) offerInputColumns(table, draft.clients);

    const kept = [...records.keys()].filter((place) => records[place] >= 0);
    const listed = placesAt(
      { ids, amounts, points, own: ownColumns(table) },
      kept.map((place) => records[place]),
    );
    const isAll = kept.length === records.length;
    const merge = (places: Places): Places => ({
      ids: listed.ids,
      amounts: { ...places.amounts, ...listed.amounts },
      points: listed.points ?? places.points,
      own: [...(places.own ?? []), ...(listed.own ?? [])],
    });
    if (amounts.cost && given.cost) table.warn("its opening costs replace the input's own.");
    if (amounts.demand && given.demand) table.warn("its demands replace the input's own.");

    // One set of places stays one, so what the table says holds for both sides.
    const other = side === 'sites' ? 'clients' : 'sites';
    if (isAll) {
      const twin = draft.clients.ids === draft.sites.ids ? merge(draft[other]) : draft[other];
      return { ...draft, [side]: merge(draft[side]), [other]: twin };
    }
    checkOmitted(
      table,
      side,
      draft[side].ids.filter((_, place) => records[place] < 0),
    );
    if (draft.distances.kind === 'graph') {
      const remedy =
        side === 'sites' ? 'Rule sites out with --forbid' : 'Give the others a demand of 0';
      throw new InputError(`${grid.name} must list every vertex of a graph. ${remedy}.`);
    }
    const distances = distancesAt(draft, draft.distances, side, kept);
    if (context.side === 'both' && SITE_AMOUNTS.some((role) => amounts[role])) {
      // The places that are left out have no cost or capacity either.
      const rest = { ...draft, clients: merge(placesAt(draft.clients, kept)), distances };
      return {
        ...rest,
        sites: merge(placesAt(draft.sites, kept)),
        distances: distancesAt(rest, distances, 'sites', kept),
      };
    }
    return { ...draft, [side]: merge(placesAt(draft[side], kept)), distances };
  });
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
function checkOmitted(table: Table, side: Side, omitted: readonly string[]): void {
  const some = `it leaves out ${counted(omitted.length, side.slice(0, -1))} of the input`;
  if (side === 'sites') table.warn(`${some}, which cannot open: ${quoteSome(omitted, 3)}.`);
  else if (table.context.options.skipBadRows)
    table.warn(`${some}, and so does the plan: ${quoteSome(omitted, 20)}.`);
  else {
    const message = `${table.grid.name}: ${some}: ${quoteSome(omitted, 20)}. Add their rows, or pass --skip-bad-rows to plan without them.`;
    throw new InputError(message);
  }
}

function findListHeader(grid: Grid): number {
  for (let row = 0; row < Math.min(grid.rows - 1, TITLE_ROWS); row++) {
    const names = rowTexts(grid, row).filter(Boolean).map(columnName);
    const isHeader = names.some(
      (name) => suggests('id', name) || isNamedFor('cost', name) || isNamedFor('demand', name),
    );
    if (isHeader && (names.length > 1 || grid.width(row + 1) === 1)) return row;
  }
  if (
    grid.rows > 1 &&
    (grid.width(0) > 1 || (isWord(grid.cell(0, 0)) && isNumeric(grid.cell(1, 0))))
  )
    return 0;
  throw new InputError(
    `${grid.place(0)}: this list needs a header, such as id,cost or id,demand, and rows.`,
  );
}
