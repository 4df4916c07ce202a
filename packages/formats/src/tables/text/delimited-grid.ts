import { InputError } from '@roundtable/metrics';
import { lineAndColumn, quote } from '../../wording.js';
import { type Grid, rowTexts, textAt } from '../grid.js';
import { isNumeric, isWord, plainNumber } from '../number-spelling.js';
import { splitCells } from './split-cells.js';

const KINDS: Readonly<Record<string, string>> = { '\t': 'TSV', ' ': 'text' };
const POINT = 46;
const POINTS_AS_GROUPS = /\.\d{3}\.\d{3}/;
const COMMA_IN_NUMBER = /\d,\d/;

class DelimitedGrid implements Grid {
  readonly kind: string;
  readonly rows: number;
  readonly #text: string;
  readonly #bounds: Int32Array;
  readonly #firstCells: Int32Array;
  /** Then `1.234` may be a thousand and more, and a point no longer reads without thought. */
  readonly #mayHaveDecimalCommas: boolean;

  constructor(
    readonly name: string,
    text: string,
    readonly delimiter: string,
    isSample: boolean = false,
  ) {
    const { bounds, firstCells, rows } = splitCells(name, text, delimiter, isSample);
    this.kind = KINDS[delimiter] ?? 'CSV';
    this.rows = rows;
    this.#text = text;
    this.#bounds = bounds;
    this.#firstCells = firstCells;
    const hasCommas =
      delimiter === ','
        ? this.#hasQuotedNumberWithComma()
        : text.includes(',') && COMMA_IN_NUMBER.test(text);
    this.#mayHaveDecimalCommas = hasCommas || delimiter === ';' || POINTS_AS_GROUPS.test(text);
  }

  width(row: number): number {
    return this.#firstCells[row + 1] - this.#firstCells[row];
  }

  cell(row: number, column: number): string {
    if (column >= this.width(row)) return '';
    const at = 2 * (this.#firstCells[row] + column);
    const start = this.#bounds[at];
    const raw = this.#text.slice(start < 0 ? ~start : start, this.#bounds[at + 1]);
    const text = (start < 0 ? raw.replaceAll('""', '"') : raw).trim();
    // Exports write ="00501" to keep Excel from dropping the zeros.
    return text.startsWith('="') && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
  }

  plain(row: number, column: number): number {
    if (column >= this.width(row)) return Number.NaN;
    const at = 2 * (this.#firstCells[row] + column);
    const start = this.#bounds[at] < 0 ? ~this.#bounds[at] : this.#bounds[at];
    const end = this.#bounds[at + 1];
    if (this.#mayHaveDecimalCommas) {
      for (let k = start; k < end; k++) if (this.#text.charCodeAt(k) === POINT) return Number.NaN;
    }
    return plainNumber(this.#text, start, end);
  }

  place(row: number, column?: number): string {
    const start = this.#bounds[2 * this.#firstCells[row]];
    const [line] = lineAndColumn(this.#text, start < 0 ? ~start : start).split(',');
    return `${this.name}, ${line}${column === undefined ? '' : `, column ${column + 1}`}`;
  }

  #hasQuotedNumberWithComma(): boolean {
    if (!this.#text.includes('"')) return false;
    for (let at = 0; at < 2 * this.#firstCells[this.rows]; at += 2) {
      const start = this.#bounds[at];
      if (start < 0 && COMMA_IN_NUMBER.test(this.#text.slice(~start, this.#bounds[at + 1]))) {
        return true;
      }
    }
    return false;
  }
}

/** The comma comes last, because files split by the others have commas in numbers and names. */
const CANDIDATES = ['\t', ';', '|', ','];
const NAMED = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['comma', ','],
  ['semicolon', ';'],
]);
const LONE_POINT = /^(SRID=\d+;)?(MULTI)?POINT[ ZM]*\(.*\)$/im;
const SAMPLE_LENGTH = 1 << 15;

/** Splits text by the delimiter given, declared in a `sep=` line, or evident from a sample. */
export function splitText(
  name: string,
  text: string,
  given: string | undefined,
  hasHeader: (sample: Grid) => boolean,
): Grid {
  const declared = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(text);
  const body = declared ? text.slice(declared[0].length) : text;
  const delimiter =
    given === undefined ? (declared?.[1] ?? detect(name, body, hasHeader)) : parseDelimiter(given);
  return new DelimitedGrid(name, body, delimiter);
}

function parseDelimiter(given: string): string {
  const delimiter = NAMED.get(given.toLowerCase()) ?? given;
  if (/^[^"\n\r]$/.test(delimiter)) return delimiter;
  throw new InputError(`--delimiter takes one character, tab or space, not ${quote(given)}.`);
}

function detect(name: string, text: string, hasHeader: (sample: Grid) => boolean): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  const unquoted = sample.replace(/"[^"\n]*"|SRID=\d+;/g, '');
  const present = CANDIDATES.filter((delimiter) => unquoted.includes(delimiter));
  if (present.join() === '\t' && !sample.includes(' ')) return '\t';
  const split = present
    .map((delimiter) => new DelimitedGrid(name, sample, delimiter, true))
    .filter((grid) => shareOfRows(grid, (row) => grid.width(row) > 1) >= 1 / 3);
  if (split.length === 0) {
    if (LONE_POINT.test(sample)) return ',';
    const spaced = new DelimitedGrid(name, sample, ' ', true);
    return isOneColumn(spaced) && !hasHeader(spaced) ? ',' : ' ';
  }
  const [first] = split;
  if (split.length === 1 && first.delimiter !== ',') return first.delimiter;
  const headed = split.find(hasHeader);
  if (headed) return headed.delimiter;
  const even = split.find((grid) => splitsEvenly(grid, first));
  if (even) return even.delimiter;
  // In `0 1,5 2,5` the commas are decimal marks.
  const cutsNumbers = (row: number): boolean =>
    [0, 1].some((column) => /^\d+( +\d+)+$/.test(textAt(first, row, column)));
  return first.delimiter === ',' && shareOfRows(first, cutsNumbers) > 1 / 2 ? ' ' : first.delimiter;
}

/** Whether every row is as wide as a header that the rival leaves whole, so it only cuts names. */
function splitsEvenly(grid: Grid, rival: Grid): boolean {
  let top = 0;
  while (grid.width(top) === 1) top++;
  // A sample may end in the middle of its last row.
  const fits = (row: number): boolean =>
    row < top || row === grid.rows - 1 || grid.width(row) === grid.width(top);
  return top + 1 < grid.rows && rival.width(top) === 1 && shareOfRows(grid, fits) === 1;
}

/** One word above names, whose spaces separate nothing. A title tops numbers. */
function isOneColumn(spaced: Grid): boolean {
  if (spaced.rows < 2 || spaced.width(0) > 1 || !isWord(spaced.cell(0, 0))) return false;
  const numbersIn = (row: number): number => rowTexts(spaced, row).filter(isNumeric).length;
  const isHeadedList =
    !/^(id|name)$/i.test(textAt(spaced, 0, 0)) &&
    spaced.rows > 2 &&
    shareOfRows(spaced, (row) => numbersIn(row) === Number(row > 1)) === 1;
  const hasSpaces = shareOfRows(spaced, (row) => spaced.width(row) > 1) > 0;
  return hasSpaces && !isHeadedList && shareOfRows(spaced, (row) => numbersIn(row) > 1) === 0;
}

function shareOfRows(grid: Grid, holds: (row: number) => boolean): number {
  let count = 0;
  for (let row = 0; row < grid.rows; row++) if (holds(row)) count++;
  return count / grid.rows;
}
