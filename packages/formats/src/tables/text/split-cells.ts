import { InputError, limits } from '@roundtable/metrics';
import { fileLimits } from '../../bytes/bytes.js';
import { checkLimit, lineAndColumn } from '../../wording.js';

const [TAB, NEWLINE, SPACE, QUOTE] = [9, 10, 32, 34];

/** Where the cells of delimited text lie. Offsets, because a string per cell would fill the heap. */
export interface CellOffsets {
  /** A start and an end per cell, without padding. A quoted cell's start is complemented. */
  readonly bounds: Int32Array;
  /** The index of each row's first cell, and one more for the end. */
  readonly firstCells: Int32Array;
  readonly rows: number;
}

/**
 * Splits by RFC 4180, skipping blank rows. A space as delimiter means any run of spaces and tabs.
 * A sample may end anywhere, even inside quotes.
 */
export function splitCells(
  name: string,
  text: string,
  delimiter: string,
  isSample: boolean,
): CellOffsets {
  const separator = delimiter.charCodeAt(0);
  const alternative = separator === SPACE ? TAB : separator;
  const padding = separator === TAB ? SPACE : TAB;
  const { length } = text;
  let bounds: Int32Array = new Int32Array(Math.min(length + 2, 1 << 20) & ~1);
  let firstCells: Int32Array = new Int32Array(1024);
  let cells = 0;
  let rows = 0;
  let isBlank = true;

  for (let at = 0; at <= length; at++) {
    let code = at < length ? text.charCodeAt(at) : NEWLINE;
    while (code === SPACE || code === padding) code = ++at < length ? text.charCodeAt(at) : NEWLINE;
    let start = at;
    let end = -1;
    if (code === QUOTE) {
      const close = closingQuote(text, at);
      if (close < 0 && !isSample) {
        throw new InputError(
          `${name}, ${lineAndColumn(text, at)}: this quote is never closed. Close or remove it.`,
        );
      }
      let after = close + 1;
      while (text.charCodeAt(after) === SPACE && separator !== SPACE) after++;
      const next = after < length ? text.charCodeAt(after) : NEWLINE;
      // Anything else after the quote makes it part of a name, as in `"Big" Store`.
      if (close >= 0 && (next === separator || next === alternative || next === NEWLINE)) {
        if (close > at + 1) isBlank = false;
        start = ~(at + 1);
        end = close;
        at = after;
        code = next;
      }
    }
    if (end < 0) {
      while (code !== separator && code !== NEWLINE && code !== alternative) {
        code = ++at < length ? text.charCodeAt(at) : NEWLINE;
      }
      end = at;
      while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
      if (end > start) isBlank = false;
    }

    if (end !== start || separator !== SPACE) {
      if (2 * cells === bounds.length) {
        checkLimit(name, cells + 1, fileLimits.tableCells, 'cells');
        bounds = grown(bounds, 2 * fileLimits.tableCells);
      }
      bounds[2 * cells] = start;
      bounds[2 * cells++ + 1] = end;
    }
    if (code !== NEWLINE) continue;
    if (isBlank) {
      cells = firstCells[rows];
    } else {
      checkLimit(name, cells - firstCells[rows], limits.points, 'columns');
      if (++rows === firstCells.length) firstCells = grown(firstCells, Infinity);
      firstCells[rows] = cells;
    }
    isBlank = true;
  }
  return { bounds, firstCells, rows };
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

function grown(array: Int32Array, most: number): Int32Array {
  const larger = new Int32Array(Math.min(array.length * 2, most));
  larger.set(array);
  return larger;
}
