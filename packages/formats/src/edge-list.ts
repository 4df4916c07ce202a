import { type Edge, type Graph, graphFromEdges, InputError, limits } from '@roundtable/metrics';
import { decodeText } from './decode.js';
import { hasHeader, splitEdges } from './edge-lines.js';
import { IdIndex } from './ids.js';
import { createContext, type Source, type TextOptions } from './reading.js';
import { loadSource } from './source.js';
import { filledWidth, type Grid, textAt } from './table/grid.js';

import { readNumbers } from './table/numbers.js';
import { checkLimit, counted, quote } from './wording.js';

export interface EdgeList {
  readonly graph: Graph;
  /** In numeric order if all are whole numbers, otherwise as they first appear. */
  readonly ids: string[];
  readonly warnings: string[];
}

/** Reads `u v [length]` per line. A lone name is a vertex that may have no edge. */
export async function readEdgeList(input: Source, options: TextOptions = {}): Promise<EdgeList> {
  const context = createContext(options);
  const { warnings } = context;
  const file = await loadSource(input);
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
