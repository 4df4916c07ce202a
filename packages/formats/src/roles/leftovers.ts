// No list of names is complete, so what a table leaves over is judged by its cells.

import { type Context, countsLoads, type OwnColumn } from '../reading.js';
import { quoteSome } from '../wording.js';
import { type Amounts, warnOfCapacity } from './amounts.js';
import {
  type ColumnName,
  isNamedFor,
  namesCapacity,
  namesCoordinate,
  namesCost,
  namesKey,
  suggests,
} from './column-names.js';
import { rateIn } from './header-notes.js';
import { offerOtherCosts, offerStatuses } from './site-columns.js';
import type { Table } from './table.js';

const DEFAULTS = { demand: 'every demand is 1', cost: 'the file gives no opening costs' } as const;
const SUPPLY = /^(supply|output|production|price)$/;
const HEIGHT = /^(z|ele|elev|elevation|alt|altitude|height)$/;

/** The columns without a role that hold numbers, other than keys and coordinates. */
export function unusedNumbers(table: Table): number[] {
  const isKey = (column: number): boolean => {
    const name = table.names[column];
    return (
      namesKey(name) || (name.key === '' && /^\d+$/.test(table.text(0, column)) && column === 0)
    );
  };
  return table
    .free((name) => !namesCoordinate(name) && !namesCapacity(name))
    .filter((column) => !isKey(column) && table.isNumeric(column));
}

export function headersOf(table: Table, columns: readonly number[]): string {
  return quoteSome(columns.map((column) => table.headers[column] || `${column + 1}`));
}

/** Whether the role is this table's to fill, and has not been declined. */
export function wantsColumn(role: 'demand' | 'cost', { side, of, options }: Context): boolean {
  if (options[`${role}Column`] === 'none') return false;
  if (role === 'cost') return side !== 'clients' && !options.ignoreCosts;
  const hasClientsTable = of === 'input' && (options.clients ?? options.clientsSheet) !== undefined;
  return side !== 'sites' && !hasClientsTable;
}

/**
 * Offers the unused numbers for each role that went without a column. `fits` says whether a column
 * could hold the role at all. Returns the columns that were named.
 */
export function offerUnused(
  table: Table,
  found: Amounts,
  fits: (role: 'demand' | 'cost', column: number) => boolean = () => true,
): number[] {
  const { side, options } = table.context;
  if (side === 'suppliers') return warnOfSupplierAmounts(table);
  const isMissing = (role: 'demand' | 'cost'): boolean =>
    !found[role] && wantsColumn(role, table.context);
  const unused = unusedNumbers(table);
  const isHandling = (column: number): boolean =>
    namesCost(table.names[column]) && rateIn(table.headers[column]) === 'unit';
  const offered: number[] = [];
  for (const role of ['demand', 'cost'] as const) {
    if (!isMissing(role)) continue;
    const other = role === 'demand' ? 'cost' : 'demand';
    const isLikely = (column: number): boolean => suggests(role, table.names[column]);
    const isPossible = (column: number): boolean => {
      const name = table.names[column];
      if (role === 'demand') return !(isMissing(other) ? suggests : isNamedFor)(other, name);
      return !offered.includes(column) && !suggests(other, name) && !HEIGHT.test(name.key);
    };
    const fitting = unused.filter((column) => fits(role, column) && !isHandling(column));
    const columns = [...new Set([...fitting.filter(isLikely), ...fitting.filter(isPossible)])];
    if (columns.length === 0) continue;
    offered.push(...columns);
    table.warn(
      `no column is named ${role}, so ${DEFAULTS[role]}. To use ` +
        `${columns.length > 1 ? 'one of ' : ''}${headersOf(table, columns)}, pass --${role}-column.`,
    );
  }
  warnOfCapacity(table);
  if (side !== 'clients') {
    const ofSites = table.free(() => true).filter((column) => fits('cost', column));
    offerStatuses(table, ofSites);
    offerOtherCosts(
      table,
      ofSites.filter((column) => unused.includes(column)),
    );
  }
  const loads = unused.filter((column) => suggests('load', table.names[column]));
  if (countsLoads(options) && side !== 'sites' && !found.load && loads.length > 0) {
    table.warn(
      `a client takes its demand of a capacity. To use ${headersOf(table, loads)}, pass --load-column.`,
    );
  }
  return offered;
}

/** Returns the columns that were named. */
function warnOfSupplierAmounts(table: Table): number[] {
  const isAmount = (name: ColumnName): boolean =>
    namesCapacity(name) || namesCost(name) || name.words.some((word) => SUPPLY.test(word));
  const columns = table.free(isAmount).filter((column) => table.isNumeric(column));
  if (columns.length === 0) return [];
  table.warn(
    `${headersOf(table, columns)} was not used: a supplier has no limit and no price of its own, ` +
      'and each site draws from the nearest.',
  );
  return columns;
}

/** The named columns without a role, at the given records or at all. */
export function ownColumns(
  table: Table,
  columns: readonly number[] = table.free(() => true),
  records?: ArrayLike<number>,
): OwnColumn[] {
  return columns
    .filter((column) => table.headers[column] !== '' && table.names[column].key !== 'coordinates')
    .map((column) => ({
      header: table.headers[column],
      values: records
        ? Array.from(records, (record) => table.text(record, column))
        : table.texts(column),
    }));
}
