import type { Context } from '../../reading.js';
import type { Grid } from '../../tables/grid.js';
import { isWord } from '../../tables/number-spelling.js';
import { counted, quote, quoteSome } from '../../wording.js';
import {
  type ColumnName,
  columnName,
  columnsWhere,
  namesMeasure,
  suggests,
} from '../column-names.js';
import { sameLabels } from '../ids.js';
import type { Table } from '../table.js';

/** A list of points or pairs under unknown names is about this wide, and reads as a matrix too. */
const NARROW = 5;
const WIDEST_LIST = 12;
const COORDINATE = /^(breite|la?e?nge|laengengrad|latitudine|longitudine|rechtswert|hochwert)$/;
const PAIR_FLAGS = '--client-column, --site-column and --distance-column';

/** Refuses an origin-destination table whose ids are numbers, and so could pass for distances. */
export function checkNotPairs(table: Table): void {
  const { names, context } = table;
  if ((context.options.format ?? context.options.matrixLabels) !== undefined) return;
  if (names.length < 3 || names.length > WIDEST_LIST) return;
  // `Depot` and `depot_id` head ids, but `Depot 2` is a site.
  const heading = (role: 'client' | 'site'): number | undefined =>
    columnsWhere(
      names,
      (name) => suggests(role, name) && (name.words.length === 1 || suggests('id', name)),
    )[0];
  const [client = 0, site] = [heading('client'), heading('site')];
  if (site === undefined || site === client) return;
  const isMeasure = (name: ColumnName): boolean =>
    !suggests('site', name) && (namesMeasure(name) || name.words.includes('length'));
  const repeats = (column: number): boolean => new Set(table.texts(column)).size < table.size;
  const hasIds = heading('client') !== undefined || isWord(table.text(0, client));
  if (!hasIds || !(names.filter(isMeasure).length === 1 || (repeats(client) && repeats(site)))) {
    return;
  }
  throw table.error(
    `${quote(names[client].text)} and ${quote(names[site].text)} look like the ends of an ` +
      `origin-destination table. If they are, pass ${PAIR_FLAGS}; if each column is a site, pass ` +
      `--format matrix. ${table.listing()}`,
  );
}

export function looksLikeCoordinate(header: string): boolean {
  return COORDINATE.test(columnName(header).key);
}

interface Shape {
  readonly grid: Grid;
  readonly height: number;
  readonly columnIds: readonly string[] | undefined;
  readonly hasCostRow: boolean;
}

/** For a matrix that is not one set of places, whose shape would vouch for it. */
export function warnIfList(
  { grid, height, columnIds, hasCostRow }: Shape,
  siteIds: readonly string[],
  { options, warnings }: Context,
): void {
  // Whoever transposes a table, or lists its clients elsewhere, knows that it is a matrix.
  const isMeant = options.format ?? options.transpose ?? options.clients ?? options.clientsSheet;
  if (isMeant !== undefined || hasCostRow) return;
  const isNarrow = siteIds.length <= NARROW && (siteIds.length > 1 || height > 1);
  if (!isNarrow && !columnIds?.some(looksLikeCoordinate)) return;
  warnings.push(
    `${grid.name}: with no coordinate columns, this was read as a matrix of distances to ` +
      `${counted(siteIds.length, 'site')}, ${quoteSome(siteIds)}. If it is, pass --format ` +
      'matrix; if it lists points, head its columns x and y, or lat and lon, or pass ' +
      `--lat-column and --lon-column; if it lists pairs, pass ${PAIR_FLAGS}; if road ` +
      'segments, --format edges.',
  );
}

/** For points whose only headers are the axes, beside named rows under an empty corner. */
export function warnIfMatrix(table: Table, axes: readonly number[]): void {
  const { options, side, matched } = table.context;
  if (options.format !== undefined || side === 'sites' || matched.has('x')) return;
  const isBare = table.names.every(({ text }, column) => text === '' || axes.includes(column));
  if (!isBare || table.names[0].text !== '' || !isWord(table.text(0, 0))) return;
  table.warn(
    `${quoteSome(axes.map((column) => table.names[column].text))} were taken for coordinates, ` +
      'but the empty corner cell suggests a matrix. Pass --format points or --format matrix.',
  );
}

interface Cells {
  readonly values: Float64Array;
  readonly clientIds: readonly string[];
  readonly siteIds: readonly string[];
}

/**
 * Demands and costs under unknown names stand at a matrix's edge. They show by their size or, among
 * one set of places, by being the only label that the other side lacks.
 */
export function warnOfStrangers(
  name: string,
  { values, clientIds, siteIds }: Cells,
  isMissing: Record<'demand' | 'cost', boolean>,
  warnings: string[],
): void {
  const width = siteIds.length;
  const largestIn = { demand: new Float64Array(width), cost: new Float64Array(clientIds.length) };
  for (let row = 0, at = 0; row < clientIds.length; row++) {
    for (let column = 0; column < width; column++, at++) {
      if (values[at] === Infinity) continue;
      if (values[at] > largestIn.cost[row]) largestIn.cost[row] = values[at];
      if (values[at] > largestIn.demand[column]) largestIn.demand[column] = values[at];
    }
  }
  for (const [role, ids, others] of [
    ['demand', siteIds, clientIds],
    ['cost', clientIds, siteIds],
  ] as const) {
    if (!isMissing[role] || ids.length < 3) continue;
    const largest = largestIn[role];
    const stranger = [0, ids.length - 1].find((edge) => {
      const isOdd = ids.length === others.length + 1 && sameLabels(ids.toSpliced(edge, 1), others);
      const dwarfs = largest.every((value, at) => at === edge || largest[edge] > 10 * value);
      return isWord(ids[edge]) && (isOdd || dwarfs);
    });
    if (stranger === undefined) continue;
    const label = quote(ids[stranger]);
    warnings.push(
      role === 'demand'
        ? `${name}: ${label} was read as a site, but is unlike the others. If it holds the demands, pass --demand-column ${label}.`
        : `${name}: ${label} was read as a client, but is unlike the others. If it holds the opening costs, pass --cost-column ${label}.`,
    );
  }
}
