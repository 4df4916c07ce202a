import { type Edge, type Graph, graphFromEdges, InputError, limits } from '@roundtable/metrics';
import { decodeText } from '../bytes/decode.js';
import { createContext, type NamedBytes, type TextOptions } from '../reading.js';
import { columnName } from '../roles/column-names.js';
import { IdIndex } from '../roles/ids.js';
import { readNumbers } from '../roles/numbers.js';
import { filledWidth, type Grid, rowTexts, textAt } from '../tables/grid.js';
import { isNumeric } from '../tables/number-spelling.js';
import { splitText } from '../tables/text/delimited-grid.js';
import { checkLimit, counted, quote } from '../wording.js';

export interface EdgeList {
  readonly graph: Graph;
  /** In numeric order if all are whole numbers, otherwise as they first appear. */
  readonly ids: string[];
  readonly warnings: string[];
}

export function edgeListOf(file: NamedBytes, options: TextOptions): EdgeList {
  const context = createContext(options);
  const { warnings } = context;
  const text = decodeText(file, context);
  const grid = splitEdges(file.name, text, options.delimiter);
  const top = hasHeader(grid, warnings) ? 1 : 0;
  if (grid.rows <= top) throw new InputError(`${file.name} has no edges. Write one per line: a b.`);

  const lengths = readNumbers(
    { grid, rows: [top, grid.rows], columns: [2], noun: 'length', absent: Infinity },
    context,
  );
  const { ends, names } = readEnds(grid, top, warnings);
  const ids = names.every((id) => /^\d{1,15}$/.test(id))
    ? names.toSorted((a, b) => Number(a) - Number(b))
    : names;
  const ranks = new Map(ids.map((id, rank) => [id, rank]));
  const rankOf = Int32Array.from(names, (id) => ranks.get(id) as number);

  let listed = 0;
  function* edges(): Generator<Edge> {
    for (let row = 0; row < lengths.length; row++) {
      if (ends[2 * row + 1] < 0) continue;
      if (lengths[row] === Infinity && grid.cell(top + row, 2) !== '') {
        throw new InputError(`${grid.place(top + row, 2)}: give a finite length, or none for 1.`);
      }
      listed++;
      const length = lengths[row] === Infinity ? 1 : lengths[row];
      yield [rankOf[ends[2 * row]], rankOf[ends[2 * row + 1]], length];
    }
  }
  const graph = graphFromEdges(ids.length, edges());
  const dropped = listed - graph.targets.length / 2;
  if (dropped > 0) {
    warnings.push(
      `${file.name}: left out ${counted(dropped, 'line')} with a loop or a repeated edge. ` +
        'Edges are undirected, and the last length counts.',
    );
  }
  return { graph, ids, warnings };
}

/** Two indexes into `names` per row; the second is -1 for a lone name. */
function readEnds(
  grid: Grid,
  top: number,
  warnings: string[],
): { ends: Int32Array; names: string[] } {
  checkLimit(grid.name, grid.rows - top, limits.edges, 'edges');
  const index = new IdIndex();
  const ends = new Int32Array(2 * (grid.rows - top));
  const widest = Math.max(3, top > 0 ? grid.width(0) : 0);
  let spacedRow = -1;
  for (let row = top, at = 0; row < grid.rows; row++) {
    const from = textAt(grid, row, 0);
    const to = textAt(grid, row, 1);
    const isTooWide = grid.width(row) > widest && filledWidth(grid, row) > widest;
    if (isTooWide || from === '' || (to === '' && grid.cell(row, 2) !== '')) {
      throw new InputError(
        `${grid.place(row)}: write two names and at most a length, with quotes around a name ` +
          `that contains ${quote(grid.delimiter ?? '')}.`,
      );
    }
    if (to === '' && spacedRow < 0 && /[\s,]/.test(from)) spacedRow = row;
    ends[at++] = index.add(from);
    ends[at++] = to === '' ? -1 : index.add(to);
    checkLimit(grid.name, index.ids.length, limits.points, 'vertices');
  }
  if (spacedRow >= 0) {
    warnings.push(
      `${grid.place(spacedRow)}: ${quote(textAt(grid, spacedRow, 0))} was read as one name. ` +
        `If it is an edge, separate its ends with ${quote(grid.delimiter ?? '')} like the others.`,
    );
  }
  return { ends, names: index.ids };
}

const COMMENT = /^[ \t]*(?:#|%|\/\/).*|[ \t]#[ \t][^"\n]*$/gm;
export const END_HEADER =
  /^(source|src|target|dst|dest|destination|origin|from|to|start|end|head|tail|u|v|node|vertex|id)(node|vertex)?(id)?[12ab]?$/;
export const LENGTH_HEADER = /^(length|weight|distance|cost|w)$/;

/** Splits at commas and white space alike, unless names or numbers contain one of them. */
function splitEdges(name: string, whole: string, given: string | undefined): Grid {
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
function hasHeader(grid: Grid, warnings: string[]): boolean {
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
