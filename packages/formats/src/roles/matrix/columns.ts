import { limits } from '@roundtable/metrics';
import { filledWidth, type Grid } from '../../tables/grid.js';
import { isWord } from '../../tables/number-spelling.js';
import { isTotalLabel } from '../../tables/totals.js';
import { checkLimit, quoteSome } from '../../wording.js';
import { isCapacity } from '../attributes.js';
import { attributeNamed, isNamedFor, mentionsAmount } from '../column-names.js';
import type { Table } from '../table.js';

/** The column that an option names, or one headed `id` or `name`, or else the first. */
export function findIds(table: Table, left: number): number | undefined {
  const named = table.free(({ key }) => key === 'id' || key === 'name');
  return table.chosen('id') ?? table.only('id', [named[0] ?? left]);
}

export function siteColumns(table: Table, rowIds: readonly string[] | undefined): number[] {
  const { names, size } = table;
  const free = table.free(
    (name) => !isCapacity(name) && !isNamedFor('demand', name) && !isNamedFor('cost', name),
  );
  const isText = (column: number): boolean =>
    [0, size - 1].every((record) => isWord(table.grid.cell(table.headerRow + 1 + record, column)));
  const headed = free.filter((column) => names[column].text !== '');
  const headers = (columns: readonly number[]): string[] => columns.map((at) => names[at].text);

  // Where the rows name their columns, whatever else there is can only be notes.
  const ids = new Set(rowIds);
  const mirrored = headed.filter((column) => ids.has(names[column].text));
  const isNote = (column: number): boolean =>
    isTotalLabel(names[column].text) ||
    (mirrored.length === size && table.texts(column).some(isWord));
  const isPlace = (column: number): boolean => ids.has(names[column].text);
  const filled = headed.filter((column) => isPlace(column) || !isNote(column));
  const sites = filled.filter((column) => isPlace(column) || !attributeNamed(names[column].text));
  if (sites.length === 0 || filled.some(isText)) {
    throw table.error(
      'found no coordinates (x and y, or lat and lon), no client, site and distance columns, ' +
        'and no matrix of numbers. Name the columns with --x-column and --y-column, --lat-column ' +
        `and --lon-column, or --client-column, --site-column and --distance-column. ${table.listing()}`,
    );
  }
  const used = new Set(sites);
  const unused = free.filter((column) => !used.has(column) && table.texts(column).some(Boolean));
  if (unused.length > 0) {
    table.warn(
      `these columns are no sites, and were not read: ${quoteSome(headers(unused))}. ` +
        'If one is a site, rename it.',
    );
  }
  const doubtful = sites.filter((column) => !isPlace(column) && mentionsAmount(names[column].text));
  if (doubtful.length > 0 && doubtful.length < sites.length) {
    table.warn(
      `these columns were read as sites: ${quoteSome(headers(doubtful))}. If one is no site, ` +
        'name it with --demand-column or --cost-column, or remove it.',
    );
  }
  // The same places in another order are still one set of places.
  const columnOf = new Map(mirrored.map((column) => [names[column].text, column]));
  const isShuffled = sites.length === size && columnOf.size === size;
  return isShuffled && rowIds ? rowIds.map((id) => columnOf.get(id) as number) : sites;
}

/** A delimiter at the end of every line adds no site. */
export function unlabelledColumns(grid: Grid, top: number, left: number): number[] {
  let width = 0;
  for (let row = top; row < grid.rows; row++) width = Math.max(width, filledWidth(grid, row));
  checkLimit(grid.name, width, limits.points, 'columns');
  return Array.from({ length: Math.max(0, width - left) }, (_, k) => left + k);
}
