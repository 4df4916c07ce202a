import type { Context, Layout, NamedBytes, ReadOptions, Role } from '../reading.js';
import { filledWidth, type Grid, rowTexts, TITLE_ROWS, textAt } from '../tables/grid.js';
import { isAbsent, isNumeric, isWord } from '../tables/number-spelling.js';
import { type OpenFile, openFile } from '../tables/open-file.js';
import { readPosition } from '../tables/position-spelling.js';
import {
  type ColumnName,
  columnName,
  columnsCalled,
  isNamedFor,
  namesEnd,
  namesMeasure,
  suggests,
} from './column-names.js';
import { countUp, sameLabel } from './ids.js';

export interface Header {
  readonly row: number;
  readonly layout: Extract<Layout, 'points' | 'pairs' | 'network'>;
}

/** A row with more numbers than this is data, so no header can follow it. */
const NUMBERS_IN_A_TITLE = 8;
const NO_VALUE = /^(unknown|missing|not found|tbd|\?+|\w+( [zm]+)? empty)$/i;

/** The row whose names make the grid a list of points, pairs or edges. A matrix has none. */
export function findHeader(grid: Grid, options: ReadOptions): Header | undefined {
  let partial: Header | undefined;
  for (let row = 0; row < Math.min(grid.rows, TITLE_ROWS); row++) {
    const texts = rowTexts(grid, row);
    const words = texts.filter((_, column) => Number.isNaN(grid.plain(row, column)));
    if (namesItsRows(grid, row)) return undefined;
    const names = words.map(columnName);
    const isData = isRecord(grid, row, texts, words);
    const layout = layoutOf(names, options);
    if (layout && !(isData && words.filter(isWord).length < 2) && !isTitle(grid, row)) {
      return { row, layout };
    }
    const hinted = partialLayoutOf(names, options);
    if (hinted && !isData && filledWidth(grid, row) > 1 && !isTitle(grid, row)) {
      partial ??= { row, layout: hinted };
    }
    if (texts.length - words.length > NUMBERS_IN_A_TITLE) break;
  }
  return partial;
}

/** A number or a position. Years head columns too, and so do the 0 and 1 that pandas writes. */
export function looksLikeData(text: string): boolean {
  if (isNumeric(text)) return !/^([01]|(19|20)\d\d)$/.test(text);
  return readPosition(text) !== undefined;
}

/** A word that stands where a value is missing, such as `NA` or `unknown`. */
export function standsForNoValue(text: string): boolean {
  return text !== '' && (isAbsent(text) || NO_VALUE.test(text));
}

/** The first row's cells in the columns of numbers that options choose by position. */
function chosenCells(grid: Grid, options: ReadOptions): string[] {
  const texts = rowTexts(grid, 0);
  return (['x', 'y', 'lat', 'lon', 'distance'] as const).flatMap(
    (role) => texts[Number(options[`${role}Column`]) - 1] ?? [],
  );
}

/** Whether options choose columns of numbers by position, and the first row has values there. */
export function lacksHeader(grid: Grid, options: ReadOptions): boolean {
  const chosen = chosenCells(grid, options);
  if (chosen.length === 0 || countUp(rowTexts(grid, 0).filter(Boolean))) return false;
  const isValue = (text: string): boolean =>
    isNumeric(text) || standsForNoValue(text) || text === options.unreachable?.toString();
  return chosen.every(isValue) || chosen.some(looksLikeData);
}

/** `Hub,,` may be a header that names one column, or a place without a position. */
export function warnIfRecord(grid: Grid, { options, warnings }: Context): void {
  const texts = rowTexts(grid, 0).filter(Boolean);
  const chosen = chosenCells(grid, options);
  const isKnown = (text: string): boolean =>
    (['id', 'client', 'site'] as const).some((role) => suggests(role, columnName(text)));
  if (chosen.length === 0 || chosen.some((text) => isWord(text) && !/^\d/.test(text))) return;
  if (countUp(texts) || texts.some((text) => isKnown(text) && !text.includes(' '))) return;
  warnings.push(
    `${grid.place(0)}: this row was taken for the header, though it gives the chosen numbers no ` +
      'name. If it is data, add a header above it.',
  );
}

/** Values beside a lone name, or under a row as wide: a client may be called `Long` or `x`. */
function isRecord(
  grid: Grid,
  row: number,
  texts: readonly string[],
  unplain: readonly string[],
): boolean {
  const values = texts.filter(Boolean).length - unplain.filter(isWord).length;
  if (values === 0) return false;
  if (values >= texts.filter(Boolean).length - 1) return true;
  return row > 0 && filledWidth(grid, row - 1) >= filledWidth(grid, row);
}

function layoutOf(
  names: readonly ColumnName[],
  options: ReadOptions,
): Header['layout'] | undefined {
  const chosen = (role: Role): boolean => isChosen(names, options, role);
  const named = (role: Role): boolean =>
    chosen(role) || names.some((name) => isNamedFor(role, name));
  const hinted = (role: Role): boolean =>
    chosen(role) || names.some((name) => suggests(role, name));
  const hasKey = (wanted: RegExp): boolean => names.some(({ key }) => wanted.test(key));

  if (names.length < 2) return undefined;
  if (hasKey(/^vertex$/) && hasKey(/^neighbou?r$/)) return 'network';
  if (chosen('x') || chosen('y') || chosen('lat') || chosen('lon')) return 'points';
  if (chosen('client') || chosen('site') || chosen('distance')) return 'pairs';
  if (named('client') && named('site') && named('distance')) return 'pairs';
  const hasEnds = (['client', 'site'] as const).every((role) =>
    names.some((name) => namesEnd(role, name)),
  );
  if (hasEnds && (hinted('distance') || names.some(namesMeasure))) return 'pairs';
  if ((named('x') && named('y')) || (named('lat') && named('lon'))) return 'points';
  if (names.length > 2 && hinted('client') && hinted('site') && hinted('distance')) return 'pairs';
  // In a wide header, `Long Beach` and `Lat Krabang` are more likely sites than coordinates.
  if (names.length > 100) return undefined;
  const hasAxes = (hinted('x') && hinted('y')) || (hinted('lat') && hinted('lon'));
  return hasAxes || hasKey(/^x1$/) ? 'points' : undefined;
}

/** Half a header is reported as such, and never taken for the sites of a matrix. */
function partialLayoutOf(
  names: readonly ColumnName[],
  options: ReadOptions,
): Header['layout'] | undefined {
  const has = (role: Role, among: readonly ColumnName[] = names): boolean =>
    among.some((name) => isNamedFor(role, name));
  if (has('lat') || has('lon') || (names.length < 12 && (has('x') || has('y')))) return 'points';
  if (has('client') && has('site')) return 'pairs';
  // `Distance (km)` is also what people write in the corner of a matrix.
  const isLong = has('distance', names.slice(1)) || (has('distance') && has('demand'));
  return isLong && options.matrixLabels === undefined ? 'pairs' : undefined;
}

function isChosen(names: readonly ColumnName[], options: ReadOptions, role: Role): boolean {
  const wanted = options[`${role}Column`];
  return wanted !== undefined && columnsCalled(names, wanted).length > 0;
}

/** A sentence split at its spaces outruns the row below; one split at its commas tops a header. */
function isTitle(grid: Grid, row: number): boolean {
  if (row + 1 >= grid.rows) return false;
  if (grid.delimiter === ' ' && grid.width(row) > grid.width(row + 1)) return true;
  if (rowTexts(grid, row + 1).some(isNumeric)) return false;
  const isHeading = (name: ColumnName): boolean =>
    (['x', 'lat', 'distance'] as const).some((role) => isNamedFor(role, name));
  return rowTexts(grid, row + 1)
    .map(columnName)
    .some(isHeading);
}

/** Whether the row ends in the ids of the rows below, as in a matrix of places called X and Y. */
function namesItsRows(grid: Grid, row: number): boolean {
  const below = grid.rows - row - 1;
  const first = filledWidth(grid, row) - below;
  if (below < 2 || first < 0) return false;
  for (let k = 0; k < below; k++) {
    if (!sameLabel(textAt(grid, row, first + k), textAt(grid, row + 1 + k, 0))) return false;
  }
  return true;
}

/** Titles are passed over quietly, but not a row that could be data. */
export function warnOfSkippedRows(grid: Grid, firstUsed: number, warnings: string[]): void {
  for (let row = 0; row < firstUsed; row++) {
    if (rowTexts(grid, row).filter(isNumeric).length < 2) continue;
    warnings.push(`${grid.place(row)}: this row is above the table's header, and was not read.`);
    return;
  }
}

/** Opens a file at the sheet, or with the delimiter, that shows a known header. */
export function openTable(file: NamedBytes, context: Context): Promise<OpenFile> {
  const { options } = context;
  const listsPairs = (grid: Grid): boolean => {
    const layout = options.format?.toLowerCase() ?? findHeader(grid, options)?.layout;
    const column = options.clientColumn ?? options.siteColumn ?? options.distanceColumn;
    return layout === undefined ? column !== undefined : !['points', 'matrix'].includes(layout);
  };
  return openFile(file, context, (grid) => findHeader(grid, options) !== undefined, listsPairs);
}
