import { columnName } from './table/column-names.js';
import { splitText } from './table/delimiter.js';
import { type Grid, rowTexts, textAt } from './table/grid.js';
import { isNumeric } from './table/number-spelling.js';

const COMMENT = /^[ \t]*(?:#|%|\/\/).*|[ \t]#[ \t][^"\n]*$/gm;
const END_HEADER =
  /^(source|src|target|dst|dest|destination|origin|from|to|start|end|head|tail|u|v|node|vertex|id)(node|vertex)?(id)?[12ab]?$/;
const LENGTH_HEADER = /^(length|weight|distance|cost|w)$/;

/** Splits at commas and white space alike, unless names or numbers contain one of them. */
export function splitEdges(name: string, whole: string, given: string | undefined): Grid {
  const text = whole.replace(COMMENT, '');
  const split = (body: string, delimiter?: string): Grid =>
    splitText(name, body, delimiter, () => false);
  if (given !== undefined || /[;|"]/.test(text)) return split(text, given);
  if (/^[ \t]*[^\s,]+[ \t]+[^\s,]+[ \t]+\d+,\d+ *$/m.test(text)) return split(text, ' ');
  for (const delimiter of [',', '\t']) {
    const lines = text.includes(delimiter) ? text.split('\n') : [];
    const hasSpacedNames = lines.some(
      (line) => line.trim().includes(delimiter) && /[^\s,] +[^\s,]/.test(line),
    );
    if (hasSpacedNames) return split(text, delimiter);
  }
  // An empty cell must stay one, or its neighbours would change their meaning.
  if (/(^|,) *, *[^\s,]/m.test(text)) return split(text, ',');
  return split(text.replaceAll(',', ' '), ' ');
}

/** `source target` is a header unless the graph goes on to use those names. */
export function hasHeader(grid: Grid, warnings: string[]): boolean {
  if (grid.rows === 0) return false;
  const [from, to = '', length = ''] = rowTexts(grid, 0);
  if (LENGTH_HEADER.test(columnName(length).key)) return true;
  if (isNumeric(length) || ![from, to].every((text) => END_HEADER.test(columnName(text).key))) {
    return false;
  }
  for (let row = 1; row < grid.rows; row++) {
    if ([0, 1].some((column) => [from, to].includes(textAt(grid, row, column)))) return false;
  }
  if (from.length > 2) return true;
  // `u v` and `v1 v2` are as likely to be an edge.
  if (grid.rows === 1 || !isNumeric(grid.cell(1, 0))) return false;
  warnings.push(`${grid.place(0)}: this line was taken for a header, not an edge.`);
  return true;
}
