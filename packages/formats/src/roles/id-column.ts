import { isNumeric } from '../tables/number-spelling.js';
import { namesKey, suggests } from './column-names.js';
import { tellApart } from './ids.js';
import type { Table } from './table.js';

/** Call once the other roles have their columns. */
export function findIdColumn(table: Table): number | undefined {
  if (table.isDeclined('id')) return table.chosen('id');
  const hasText = (column: number): boolean => {
    for (let record = 0; record < table.size; record++) {
      if (table.text(record, column) !== '') return true;
    }
    return false;
  };
  const called = (wanted: string): number[] =>
    table.freeForIds(({ key }) => key === wanted).filter(hasText);
  return (
    table.chosen('id') ??
    table.only('id', called('id').slice(0, 1)) ??
    // A census gazetteer repeats its names from state to state.
    table.only('id', table.names.some(({ key }) => key === 'intptlat') ? called('geoid') : []) ??
    table.only('id', called('name').slice(0, 1)) ??
    table.only('id', likelyIdColumn(table))
  );
}

/** The first full column named like `zip_code` or `City`, or else a first column of distinct words. */
function likelyIdColumn(table: Table): number[] {
  const isFull = (column: number): boolean => !table.texts(column).includes('');
  const isDistinct = (column: number): boolean => new Set(table.texts(column)).size === table.size;
  const holdsNames = (column: number): boolean =>
    table.texts(column).every((text) => text !== '' && !isNumeric(text)) && isDistinct(column);
  const named = table.freeForIds((name) => suggests('id', name)).find(isFull);
  if (named !== undefined) {
    if (isDistinct(named)) return [named];
    const labels = table.freeForIds((name) => suggests('id', name) || name.key.endsWith('name'));
    const keys = table.freeForIds((name) => name.key !== '' && namesKey(name));
    return [[...labels, ...keys].find((column) => isFull(column) && isDistinct(column)) ?? named];
  }
  const [first] = table.freeForIds(() => true).filter((column) => table.text(0, column) !== '');
  if (first === undefined || first > Math.min(...table.roles.keys())) return [];
  return holdsNames(first) ? [first] : [];
}

export function readIds(table: Table, column: number | undefined): string[] {
  if (column === undefined) {
    return Array.from({ length: table.size }, (_, record) => String(table.numberOf(record)));
  }
  const placeOf = (record: number): string => table.place(record, column);
  return tellApart(table.texts(column), placeOf, table.context.warnings);
}
