import { plainNumber } from './number-spelling.js';

/** Text is trimmed. A number was stored as one, so no locale applies to it. */
export type Cell = string | number;

/** Rows of cells from any kind of file, counted from 0, without the blank rows. */
export interface Grid {
  readonly name: string;
  /** For people: `CSV`, `xlsx`, `JSON`. */
  readonly kind: string;
  readonly rows: number;
  /** Of delimited text, where a stray one pushes cells into the wrong columns. */
  readonly delimiter?: string;
  /** Of a map layer: what its `GEOMETRY_COLUMNS` hold. */
  readonly geometry?: 'degrees' | 'plane';
  width(row: number): number;
  /** Empty past the end of the row. */
  cell(row: number, column: number): Cell;
  /** The cell's value if it needs no interpreting, otherwise NaN. */
  plain(row: number, column: number): number;
  /** The cell as the file spells it, where a stored number may have lost digits. */
  written?(row: number, column: number): string;
  /** A row's number before any were left out. */
  origin?(row: number): number;
  /** The file and the position in the file's own terms: `a.csv, line 3, column 2`. */
  place(row: number, column?: number): string;
}

/** What a grid's header shows. It helps to choose among delimiters and sheets, and to apply limits. */
export type HeaderTest = (grid: Grid) => boolean;

/** How far down a header is looked for, under titles and notes. */
export const TITLE_ROWS = 40;

export function textAt(grid: Grid, row: number, column: number): string {
  return String(grid.cell(row, column));
}

/** A cell's text for use as an id. */
export function labelAt(grid: Grid, row: number, column: number): string {
  return grid.written ? grid.written(row, column) : textAt(grid, row, column);
}

export function originOf(grid: Grid, row: number): number {
  return grid.origin?.(row) ?? row;
}

/** The width of a row without its trailing empty cells. */
export function filledWidth(grid: Grid, row: number): number {
  let width = grid.width(row);
  while (width > 0 && grid.cell(row, width - 1) === '') width--;
  return width;
}

export function rowTexts(grid: Grid, row: number): string[] {
  return Array.from({ length: grid.width(row) }, (_, column) => textAt(grid, row, column));
}

/** A grid over cells that are already in memory. */
export function gridOfCells(cells: Omit<Grid, 'plain'>): Grid {
  return {
    ...cells,
    plain(row: number, column: number): number {
      const cell = cells.cell(row, column);
      if (typeof cell === 'number') return Number.isFinite(cell) ? cell : Number.NaN;
      return cell.includes('.') ? Number.NaN : plainNumber(cell, 0, cell.length);
    },
  };
}

export function withoutRows(grid: Grid, dropped: readonly number[]): Grid {
  if (dropped.length === 0) return grid;
  if (dropped.length === 1 && dropped[0] === grid.rows - 1) return withoutLastRow(grid);
  const gone = new Set(dropped);
  const kept = new Int32Array(grid.rows).map((_, row) => row).filter((row) => !gone.has(row));
  return {
    ...grid,
    rows: kept.length,
    width: (row) => grid.width(kept[row]),
    cell: (row, column) => grid.cell(kept[row], column),
    plain: (row, column) => grid.plain(kept[row], column),
    written: (row, column) => labelAt(grid, kept[row], column),
    origin: (row) => originOf(grid, kept[row]),
    place: (row, column) => grid.place(kept[row], column),
  };
}

export function withoutLastRow(grid: Grid): Grid {
  return {
    ...grid,
    rows: grid.rows - 1,
    width: grid.width.bind(grid),
    cell: grid.cell.bind(grid),
    plain: grid.plain.bind(grid),
    place: grid.place.bind(grid),
  };
}

const TRUTHS = new Map(Object.entries({ true: 1, yes: 1, '✓': 1, false: 0, no: 0 }));

/** `TRUE` and `yes` become 1, and their opposites 0, so that columns of them count as numbers. */
export function withTruthsAsNumbers(grid: Grid): Grid {
  const truthAt = (row: number, column: number): number | undefined => {
    const text = textAt(grid, row, column).toLowerCase();
    // In the first row or column, an x is more likely a name than a tick.
    return text === 'x' && row > 0 && column > 0 ? 1 : TRUTHS.get(text);
  };
  return {
    ...grid,
    width: grid.width.bind(grid),
    cell: (row, column) => truthAt(row, column) ?? grid.cell(row, column),
    plain: (row, column) => truthAt(row, column) ?? grid.plain(row, column),
    written: (row, column) => labelAt(grid, row, column),
    place: grid.place.bind(grid),
  };
}

export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}
