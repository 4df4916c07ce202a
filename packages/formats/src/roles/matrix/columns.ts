import { limits } from '@roundtable/metrics';
import type { Role } from '../../reading.js';
import { filledWidth, type Grid } from '../../tables/grid.js';
import { isNumeric, isWord } from '../../tables/number-spelling.js';
import { isTotalLabel } from '../../tables/totals.js';
import { checkLimit, quoteSome } from '../../wording.js';
import { columnName, isNamedFor, namesCapacity } from '../column-names.js';
import { type Points, readDegrees, readForMap, readPlane } from '../coordinates.js';
import { labelKey } from '../ids.js';
import type { Table } from '../table.js';
import { attributeNamed, isNotes, mentionsAmount } from './attribute-labels.js';
import { looksLikeCoordinate } from './lookalikes.js';

/** The column that an option names, or that the header mirrors, or `id` or `name`, or the likely one. */
export function findIds(table: Table, likely: number): number | undefined {
  const named = table.freeForIds(({ key }) => key === 'id' || key === 'name');
  const headers = new Set(table.headers);
  const mirrored = [...named, likely].find(
    (column) => isWord(table.text(0, column)) && headers.has(table.text(0, column)),
  );
  return table.chosen('id') ?? table.only('id', [mirrored ?? named[0] ?? likely]);
}

/** The clients' positions beside their distances. `X` and `Y` may be sites, among others so named. */
export function readRowPoints(table: Table, rowIds: readonly string[] = []): Points | undefined {
  const find = (role: Role): number | undefined =>
    table.chosen(role) ??
    table.free(
      (name) =>
        (isNamedFor(role, name) ||
          (name.words.length === 2 &&
            isNamedFor(role, columnName(name.words[1])) &&
            role.length > 1)) &&
        !rowIds.includes(name.text),
    )[0];
  const [lat, lon] = [find('lat'), find('lon')];
  if (lat !== undefined && lon !== undefined) {
    table.only('lat', [lat]);
    table.only('lon', [lon]);
    return readForMap(table, (copy) => readDegrees(copy, lat, lon));
  }
  const [x, y] = [find('x'), find('y')];
  const others = table.free(({ key }) => key !== '' && key !== 'x' && key !== 'y');
  const isLettered =
    others.length === 0 || others.some((column) => table.headers[column].length === 1);
  if (x === undefined || y === undefined || (isLettered && !table.context.matched.has('x')))
    return undefined;
  table.only('x', [x]);
  table.only('y', [y]);
  return readForMap(table, (copy) => readPlane(copy, [x, y]));
}

/** `left` is the first column after any of row numbers. With `isPart`, not every site has a row. */
export function siteColumns(
  table: Table,
  rowIds: readonly string[] | undefined,
  left: number,
  isPart: boolean,
): number[] {
  const { names, size } = table;
  const free = table
    .free(
      (name) => !namesCapacity(name) && !isNamedFor('demand', name) && !isNamedFor('cost', name),
    )
    .filter((column) => column >= left);
  const headed = free.filter((column) => names[column].text !== '');
  const headers = (columns: readonly number[]): string[] => columns.map((at) => names[at].text);

  // Where the rows name their columns, whatever else there is can only be notes.
  const ids = new Set(rowIds?.map(labelKey));
  const isPlace = (column: number): boolean => ids.has(labelKey(names[column].text));
  const mirrored = headed.filter(isPlace);
  const unreachable = String(table.context.options.unreachable);
  const isText = (column: number): boolean => {
    if (table.isNumeric(column)) return false;
    const texts = table.texts(column);
    // Words that begin with digits, such as `12 km`, are distances that need an error.
    const words = texts.filter(
      (text) => isWord(text) && text !== unreachable && !/^[\d#=]/.test(text),
    );
    return (words.length > 0 || isNotes(names[column].text)) && !texts.some(isNumeric);
  };
  const texts = new Set(headed.filter((column) => !isPlace(column) && isText(column)));
  const mayBeSite = (column: number): boolean => isPart && !isNotes(names[column].text);
  const isNote = (column: number): boolean =>
    texts.has(column) ||
    isTotalLabel(names[column].text) ||
    (mirrored.length === size && !mayBeSite(column) && table.texts(column).some(isWord));
  const sites = headed.filter(
    (column) => isPlace(column) || !(isNote(column) || attributeNamed(names[column].text)),
  );
  // Beside text, few numbers or repeated ids are more likely a list under names that are not known.
  const isList =
    texts.size > 0 &&
    mirrored.length < size &&
    table.context.options.format === undefined &&
    (sites.length < 2 ||
      ids.size < size ||
      sites.some((column) => looksLikeCoordinate(names[column].text)));
  if (sites.length === 0 || isList) {
    throw table.error(
      'found no coordinates (x and y, or lat and lon), no client, site and distance columns, ' +
        'and no matrix of numbers. Name the columns with --x-column and --y-column, --lat-column ' +
        'and --lon-column, or --client-column, --site-column and --distance-column. For road ' +
        `segments, pass --format edges. ${table.listing()}`,
    );
  }
  const used = new Set(sites);
  const unused = free.filter(
    (column) =>
      !used.has(column) &&
      !(texts.has(column) && isNotes(names[column].text)) &&
      table.texts(column).some(Boolean),
  );
  if (unused.length > 0) {
    table.warn(
      `these columns are no sites, and were not read: ${quoteSome(headers(unused))}. ` +
        'If one is a site, rename it; if it holds the demands, pass --demand-column.',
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
  const columnOf = new Map(mirrored.map((column) => [labelKey(names[column].text), column]));
  const isShuffled = sites.length === size && columnOf.size === size && ids.size === size;
  return isShuffled && rowIds ? rowIds.map((id) => columnOf.get(labelKey(id)) as number) : sites;
}

/** A delimiter at the end of every line adds no site. */
export function unlabelledColumns(grid: Grid, top: number, left: number): number[] {
  let width = 0;
  for (let row = top; row < grid.rows; row++) width = Math.max(width, filledWidth(grid, row));
  checkLimit(grid.name, width, limits.points, 'columns');
  return Array.from({ length: Math.max(0, width - left) }, (_, k) => left + k);
}
