import { fileLimits } from '../../bytes/bytes.js';
import { checkLimit } from '../../wording.js';
import { type Cell, columnLetters, type Grid, gridOfCells } from '../grid.js';
import type { Archive, Attributes } from './archive.js';
import type { CellStyle } from './cell-styles.js';

/** What the cells of every sheet refer to by index. */
export interface SharedParts {
  readonly strings: readonly string[];
  readonly styles: readonly (CellStyle | undefined)[];
}

const EXCEL_COLUMNS = 16_384;

/** Gathers the text of `<t>` and `<v>` elements, without the phonetic guides in `<rPh>`. */
class TextCollector {
  #text = '';
  #inText = false;
  #inGuide = false;

  mark(tag: string, isOpen: boolean): void {
    if (tag === 't' || tag === 'v') this.#inText = isOpen;
    else if (tag === 'rPh') this.#inGuide = isOpen;
  }

  add(text: string): void {
    if (this.#inText && !this.#inGuide) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    if (!text.includes('_x')) return text.trim();
    const character = (_: string, code: string): string => String.fromCharCode(Number(`0x${code}`));
    return text.replace(/_x([\dA-F]{4})_/g, character).trim();
  }
}

export function readSharedStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  const collector = new TextCollector();
  archive.read(path, {
    open: (tag) => collector.mark(tag, true),
    text: (text) => collector.add(text),
    close(tag): void {
      collector.mark(tag, false);
      if (tag !== 'si') return;
      checkLimit(archive.name, strings.push(collector.take()), fileLimits.sheetCells, 'strings');
    },
  });
  return strings;
}

/** Only filled rows are kept, so a cell that claims to be far down costs nothing. */
export function readSheet(archive: Archive, path: string, name: string, shared: SharedParts): Grid {
  const rows: Cell[][] = [];
  const rowNumbers: number[] = [];
  const collector = new TextCollector();
  let row: Cell[] = [];
  let rowNumber = 0;
  let column = -1;
  let cellCount = 0;
  let cell: Attributes = {};
  let isFormula = false;

  const found = archive.read(path, {
    open(tag, attributes): void {
      if (tag === 'row') {
        rowNumber = Number(attributes().r ?? rowNumber + 1);
        column = -1;
      } else if (tag === 'c') {
        cell = attributes();
        column = cell.r === undefined ? column + 1 : columnIndex(cell.r);
        if (column < 0 || column >= EXCEL_COLUMNS) throw archive.damaged();
        isFormula = false;
      } else if (tag === 'f') isFormula = true;
      else collector.mark(tag, true);
    },
    text: (text) => collector.add(text),
    close(tag): void {
      if (tag === 'c') {
        const value = cellValue(cell, collector.take(), isFormula, shared);
        if (value === undefined) throw archive.damaged();
        if (value === '') return;
        cellCount += Math.max(1, column + 1 - row.length);
        checkLimit(name, cellCount, fileLimits.sheetCells, 'cells');
        while (row.length < column) row.push('');
        row[column] = value;
      } else if (tag === 'row' && row.length > 0) {
        // A copy has no spare capacity, which would triple the memory of a long sheet.
        rows.push(row.slice());
        rowNumbers.push(rowNumber);
        row = [];
      } else collector.mark(tag, false);
    },
  });
  if (!found) throw archive.damaged();

  return gridOfCells({
    name,
    kind: 'xlsx',
    rows: rows.length,
    width: (index) => rows[index].length,
    cell: (index, at) => rows[index][at] ?? '',
    place: (index, at) =>
      `${name}, row ${rowNumbers[index]}${at === undefined ? '' : `, column ${columnLetters(at)}`}`,
  });
}

function cellValue(
  { t: type = 'n', s: style }: Attributes,
  text: string,
  isFormula: boolean,
  { strings, styles }: SharedParts,
): Cell | undefined {
  // Only a spreadsheet program stores results. Such a cell must not pass for an empty one.
  if (text === '') return isFormula && type === 'n' ? '=(formula never calculated)' : '';
  if (type === 's') return strings[Number(text)];
  if (type === 'b') return text === '0' ? 'FALSE' : 'TRUE';
  const value = Number(text);
  if (type !== 'n' || !Number.isFinite(value)) return text;
  return styles[Number(style)]?.(value) ?? value;
}

function columnIndex(address: string): number {
  let index = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) {
    index = index * 26 + (address.charCodeAt(at) & 31);
  }
  return index - 1;
}
