import { InputError } from '@roundtable/metrics';
import { namesKey, namesSupplier } from '../roles/column-names.js';
import { findHeader } from '../roles/header.js';
import { findIdColumn, readIds } from '../roles/id-column.js';
import { countUp, isName, labelKey } from '../roles/ids.js';
import type { Table } from '../roles/table.js';
import { counted, nearestTo, quote, quoteSome } from '../wording.js';
import type { Draft, Places } from './draft.js';

export interface Matching {
  /** The record of each of the input's places, or -1. */
  readonly records: Int32Array;
  /** The id that each record's place has from now on. */
  readonly ids: readonly string[];
}

/** Spreadsheets drop an id's leading zeros, and pandas may add `.0`. */
const looseKey = (id: string): string => labelKey(id).replace(/^0*(\d+)(\.0)?$/, '$1');

/** Finds an id as it is, or else by its loose key if only one id has that. -1 if there is none. */
function finderOf(ids: readonly string[]): (id: string) => number {
  const exact = new Map(ids.map((id, index) => [id, index]));
  const loose = new Map<string, number>();
  return (id) => {
    const index = exact.get(id);
    if (index !== undefined) return index;
    if (loose.size === 0) {
      for (const [at, key] of ids.map(looseKey).entries()) loose.set(key, loose.has(key) ? -1 : at);
    }
    return loose.get(looseKey(id)) ?? -1;
  };
}

/** Matches by id or, where either table has none, by order. `rows` counts the bad rows too. */
export function matchRecords(
  table: Table,
  draft: Draft,
  side: 'clients' | 'sites',
  rows: number,
): Matching {
  const { ids, isAnonymous } = draft[side];
  const find = finderOf(ids);
  const hitsIn = (column: number): number =>
    table.texts(column).filter((id) => find(id) >= 0).length;
  const isNumbered =
    draft.distances.kind !== 'points' && !isName(ids[0]) && ranksOf(ids) !== undefined;
  const others = table.freeForIds(
    (name) => !isNumbered || (name.key !== '' && namesKey(name)) || namesSupplier(name),
  );
  const usual = findIdColumn(table);
  // The input's ids settle which of `id`, `name` and the like it was written with.
  let [column, hits] = [usual, usual === undefined ? 0 : hitsIn(usual)];
  for (const candidate of table.context.matched.has('id') ? [] : others) {
    const count = hits < table.size ? hitsIn(candidate) : 0;
    if (count > hits) [column, hits] = [candidate, count];
  }
  const isOfSuppliers = table.context.side === 'suppliers';
  const lacksIds = isAnonymous
    ? hits < table.size && (isNumbered || hits === 0)
    : hits === 0 && (isNumbered || usual === undefined);
  if (
    lacksIds &&
    !isOfSuppliers &&
    draft.distances.kind !== 'points' &&
    (rows === ids.length || hits === 0)
  ) {
    if (usual !== undefined) checkNotOtherSide(table, draft, side, usual);
    return matchByOrder(table, draft[side], side, rows, usual);
  }
  if (hits === 0) checkNotPoints(table, draft);
  if (column === undefined) {
    throw table.error(`there are no ids. Name their column with --id-column. ${table.listing()}`);
  }
  if (hits === 0) checkNotOtherSide(table, draft, side, column);
  if (usual !== undefined && usual !== column) table.roles.delete(usual);
  table.only('id', [column]);

  const records = new Int32Array(ids.length).fill(-1);
  const texts = table.texts(column);
  const places = texts.map(find);
  const loose = texts.filter((id, record) => places[record] >= 0 && ids[places[record]] !== id);
  let unknown = 0;
  places.forEach((place, record) => {
    if (place >= 0 && records[place] < 0) {
      records[place] = record;
      return;
    }
    const id = texts[record];
    const hint = place < 0 && unknown++ < 10 ? `, whose nearest id is ${nearestTo(id, ids)}` : '';
    const fault =
      place >= 0 ? 'is listed twice. Keep one row' : `is not in the input${hint}. Correct it`;
    table.reject(
      record,
      column,
      `the ${isOfSuppliers ? 'supplier' : side.slice(0, -1)} ${quote(id)} ${fault}.`,
    );
  });
  if (loose.length > 0) {
    table.warn(
      `${quote(loose[0])} was taken for the input's ${quote(ids[find(loose[0])])} ` +
        `(${counted(loose.length, 'id')} spelt otherwise in all).`,
    );
  }
  return { records, ids: places.map((place) => ids[place]) };
}

/** For ids that count from 0 or from 1, in any order: where each stands in that count. */
function ranksOf(ids: readonly string[]): number[] | undefined {
  const sorted = ids.toSorted((a, b) => Number(a) - Number(b));
  return countUp(sorted) ? ids.map((id) => Number(id) - Number(sorted[0])) : undefined;
}

function matchByOrder(
  table: Table,
  { ids, isAnonymous }: Places,
  side: string,
  rows: number,
  column: number | undefined,
): Matching {
  if (rows !== ids.length) {
    const remedy = table.context.isKept
      ? 'Use those ids, or name all sites in a file for --sites.'
      : "Give each a row, all in one file and in the input's order or, if a matrix's rows are " +
        'the sites, pass --transpose.';
    throw table.error(
      `no column holds the input's ids, such as ${quoteSome(ids, 3)}, and ${counted(rows, 'row')} cannot ` +
        `be matched in order to its ${counted(ids.length, side.slice(0, -1))}. ${remedy}`,
    );
  }
  const inputRanks = ranksOf(ids);
  if (!isAnonymous) {
    const how = inputRanks ? 'by their numbers' : 'in order';
    table.warn(`no column holds the input's ids, so its rows were matched to the ${side} ${how}.`);
  }
  const placeAt = [...ids.keys()];
  for (const [place, rank] of inputRanks?.entries() ?? []) placeAt[rank] = place;
  const ownRanks =
    column !== undefined && table.size === rows ? ranksOf(table.texts(column)) : undefined;
  const records = new Int32Array(rows).fill(-1);
  const places = Array.from(
    { length: table.size },
    (_, record) => placeAt[ownRanks?.[record] ?? table.numberOf(record) - 1],
  );
  for (const [record, place] of places.entries()) records[place] = record;
  return {
    records,
    ids: column === undefined ? places.map((place) => ids[place]) : readIds(table, column),
  };
}

/** A file that lists none of the input's points, and has columns to spare, has points of its own. */
function checkNotPoints(table: Table, { distances }: Draft): void {
  if (distances.kind !== 'points' || table.free(({ text }) => text !== '').length < 2) return;
  if (findHeader(table.grid, table.context.options)?.layout === 'points' || table.grid.geometry) {
    throw table.error(
      "these places are not the input's, so --clients cannot add to them. If they are the " +
        'clients, make this file the input, and pass the other as --sites.',
    );
  }
  throw table.error(
    'found no coordinates, and no ids of the input. Name the columns with --lat-column and ' +
      `--lon-column, or --x-column and --y-column. ${table.listing()}`,
  );
}

function checkNotOtherSide(
  table: Table,
  draft: Draft,
  side: 'clients' | 'sites',
  column: number,
): void {
  const other = side === 'sites' ? 'clients' : 'sites';
  const id = table.text(0, column);
  if (countUp(draft[other].ids) || !draft[other].ids.includes(id) || draft[side].ids.includes(id))
    return;
  const remedy =
    draft.distances.kind === 'pairs'
      ? 'exchange the two columns with --client-column and --site-column'
      : 'pass --transpose';
  throw new InputError(
    `${table.place(0, column)}: ${quote(id)} is one of the input's ${other}. If clients and sites ` +
      `are swapped there, ${remedy}.`,
  );
}
