import { InputError } from '@roundtable/metrics';
import { quote } from '../wording.js';
import { DelimitedGrid } from './delimited-grid.js';
import { type Grid, textAt } from './grid.js';

/** The comma comes last, because files split by the others have commas in numbers and names. */
const CANDIDATES = ['\t', ';', '|', ','];
const NAMED = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['comma', ','],
  ['semicolon', ';'],
]);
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
  const unquoted = sample.replace(/"[^"\n]*"/g, '');
  const present = CANDIDATES.filter((delimiter) => unquoted.includes(delimiter));
  if (present.join() === '\t' && !sample.includes(' ')) return '\t';
  const split = present
    .map((delimiter) => new DelimitedGrid(name, sample, delimiter, true))
    .filter((grid) => shareOfRows(grid, (row) => grid.width(row) > 1) >= 1 / 3);
  if (split.length === 0) return ' ';
  const [first] = split;
  if (split.length === 1 && first.delimiter !== ',') return first.delimiter;
  const headed = split.find(hasHeader);
  if (headed) return headed.delimiter;
  // In `0 1,5 2,5` the commas are decimal marks.
  const cutsNumbers = (row: number): boolean =>
    [0, 1].some((column) => /^\d+( +\d+)+$/.test(textAt(first, row, column)));
  return first.delimiter === ',' && shareOfRows(first, cutsNumbers) > 1 / 2 ? ' ' : first.delimiter;
}

function shareOfRows(grid: Grid, holds: (row: number) => boolean): number {
  let count = 0;
  for (let row = 0; row < grid.rows; row++) if (holds(row)) count++;
  return count / grid.rows;
}
