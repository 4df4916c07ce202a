import { InputError } from '@roundtable/metrics';
import type { Context, ReadOptions, Role } from '../reading.js';
import {
  filledWidth,
  type Grid,
  rowTexts,
  TITLE_ROWS,
  textAt,
  withoutRows,
} from '../tables/grid.js';
import { isNumeric, isWord } from '../tables/number-spelling.js';
import { readPosition } from '../tables/position-spelling.js';
import { GEOMETRY_COLUMNS, withGeometry } from '../tables/records.js';
import { columnName, suggests } from './column-names.js';
import { findHeader, looksLikeData, standsForNoValue, warnOfSkippedRows } from './header.js';

const POSITION = /coord|koord|position|location|lat|gps|geo|point|wkt/;
const HEADING = /^(id|name|geom(etry)?|wkt|location|position|coord(inate)?s|latl(ng|ong?))$/;
/** Two bare numbers count only with fractions, since `12 500` and `1,5` are one number. */
const CONVINCING = /\d[.,]\d+[^\d.]+\d+[.,]\d|[°º].*[°º]/;

/** Turns a table with a position in one cell into a layer. Any other grid is left as it is. */
export function withPositionColumn(grid: Grid, context: Context): Grid {
  const found = grid.geometry ? undefined : findPositions(grid);
  if (found === undefined) return grid;
  const { top, column } = found;
  const others = rowTexts(grid, top).toSpliced(column, 1).map(columnName);
  const has = (role: Role): boolean => others.some((name) => suggests(role, name));
  const layout = findHeader(grid, context.options)?.layout ?? 'points';
  if (layout !== 'points' || (has('lat') && has('lon')) || (has('x') && has('y'))) return grid;

  warnOfSkippedRows(grid, top, context.warnings);
  const table = withoutRows(grid, [...Array(top).keys()]);
  const header = textAt(table, 0, column);
  const isLonFirst = /(lon|lng).*lat|^x\W*y$/i.test(header);
  const positions = new Float64Array(2 * (table.rows - 1)).fill(Number.NaN);
  let beyondDegrees = 0;
  for (let row = 1; row < table.rows; row++) {
    const position = readPosition(textAt(table, row, column));
    if (position === undefined) continue;
    const { first, second, isLatFirst = !isLonFirst, isWkt } = position;
    positions.set(isLatFirst ? [second, first] : [first, second], 2 * (row - 1));
    if (isWkt && (Math.abs(first) > 360 || Math.abs(second) > 360)) beyondDegrees++;
  }
  context.columns.position = header;
  return withGeometry(table, positions, 2 * beyondDegrees >= table.rows);
}

/** The first cell that holds a position, and the header above it. */
function findPositions(grid: Grid): { top: number; column: number } | undefined {
  for (let row = 0; row < Math.min(grid.rows, TITLE_ROWS); row++) {
    for (let column = 0; column < Math.min(grid.width(row), 200); column++) {
      const text = textAt(grid, row, column);
      const position = isNumeric(text) ? undefined : readPosition(text);
      if (!position || !(position.isWkt || CONVINCING.test(text))) continue;
      const top = headerAbove(grid, row, column);
      if (top === undefined) return undefined;
      // In a first column under any other name, positions are the ids of a matrix's rows.
      const isNamed = POSITION.test(columnName(textAt(grid, top, column)).key);
      return position.isWkt || column > 0 || isNamed ? { top, column } : undefined;
    }
  }
  return undefined;
}

/**
 * The rows above a position may be places too, whose own positions are round, unknown or empty. So
 * the header is the nearest row with a known name, or else the first that is as wide as the table.
 */
function headerAbove(grid: Grid, row: number, column: number): number | undefined {
  const isPlace = (text: string): boolean => looksLikeData(text) || standsForNoValue(text);
  let header: number | undefined;
  for (let above = row - 1; above >= 0; above--) {
    if (header !== undefined && filledWidth(grid, above) < filledWidth(grid, header)) break;
    const text = textAt(grid, above, column);
    if (!isWord(text) || isPlace(text)) continue;
    header = above;
    if (rowTexts(grid, above).some((cell) => HEADING.test(columnName(cell).key))) break;
  }
  const first = textAt(grid, 0, column);
  if (header !== undefined || row === 0 || column === 0 || !isWord(first)) return header;
  throw new InputError(`${grid.place(0)}: these places need a header, such as name,location.`);
}

/** The geometry gives the position, whatever the attributes are called, unless options say else. */
export function geometryOptions(grid: Grid, options: ReadOptions): ReadOptions {
  if (grid.geometry === undefined) return options;
  const headers = rowTexts(grid, 0).map((header) => header.toLowerCase());
  const { xColumn, yColumn, latColumn, lonColumn, ...others } = options;
  const wanted = [xColumn, yColumn, latColumn, lonColumn];
  if (wanted.some((header) => header && headers.includes(header.toLowerCase()))) return options;
  const [x, y] = GEOMETRY_COLUMNS;
  return grid.geometry === 'plane'
    ? { ...others, xColumn: x, yColumn: y }
    : { ...others, lonColumn: x, latColumn: y };
}
