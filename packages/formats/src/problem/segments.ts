import { type Edge, graphFromArcs, limits } from '@roundtable/metrics';
import { type ColumnName, columnName, namesMeasure, suggests } from '../roles/column-names.js';
import { IdIndex, visibleForm } from '../roles/ids.js';
import { headersOf, unusedNumbers } from '../roles/leftovers.js';
import type { Table } from '../roles/table.js';
import { filledWidth, type Grid, rowTexts, TITLE_ROWS } from '../tables/grid.js';
import { isNumeric, unitNamed } from '../tables/number-spelling.js';
import { checkLimit, quote } from '../wording.js';
import type { Draft } from './draft.js';
import { END_HEADER, LENGTH_HEADER } from './edge-list.js';

/** Two ends and a length. */
const LEAST_WIDTH = 3;

/** The row that names two ends, or else the first wide one. If that is a segment, the row above. */
export function findSegmentHeader(grid: Grid): number {
  const isWide = (row: number): boolean => filledWidth(grid, row) >= LEAST_WIDTH;
  const rows = [...Array(Math.min(grid.rows, TITLE_ROWS)).keys()].filter(isWide);
  const namesEnds = (row: number): boolean =>
    rowTexts(grid, row).filter((text) => END_HEADER.test(columnName(text).key)).length > 1;
  const hasNumber = (row: number): boolean => rowTexts(grid, row).some(isNumeric);
  const named = rows.find((row) => namesEnds(row) && !hasNumber(row));
  const [first = 0] = rows;
  return named ?? (hasNumber(first) ? first - 1 : first);
}

/** Road segments, a row to each. They run both ways, and every end is a client and a site. */
export function readSegments(table: Table): Draft {
  const [from, to, length] = findColumns(table);
  checkLimit(table.grid.name, table.size, limits.edges, 'edges');
  const lengths = table.numbers(length, { noun: 'length' });
  const index = new IdIndex();
  const endOf = (record: number, column: number): number => {
    const id = visibleForm(table.text(record, column));
    if (id === '') table.reject(record, column, 'an end of the segment is missing. Name it.');
    return index.add(id);
  };
  const ends = new Int32Array(2 * table.size).map((_, at) => endOf(at >> 1, at % 2 ? to : from));
  const { ids } = index;
  checkLimit(table.grid.name, ids.length, limits.points, 'vertices');
  function* arcs(): Generator<Edge> {
    for (let at = 0; at < ends.length; at++) yield [ends[at], ends[at ^ 1], lengths[at >> 1]];
  }
  // Of several arcs between two ends this keeps the shortest, which a route would take.
  const graph = graphFromArcs(ids.length, arcs());
  if (graph.targets.length < ends.length) {
    table.warn('some rows are loops or join the same ends. The shortest counts, for both ways.');
  }
  warnOfUnused(table, length);
  return {
    clients: { ids, amounts: {} },
    sites: { ids, amounts: {} },
    distances: { kind: 'graph', graph },
    unit: unitNamed(table.headers[length]),
    hasJunctions: true,
  };
}

/** By option, else by name, else in the order from, to, length. */
function findColumns(table: Table): number[] {
  const chosen = (['client', 'site', 'distance'] as const).map((role) => table.chosen(role));
  const claim = (role: string, named: readonly number[]): number => {
    const [column] = [...named, ...table.free(({ key }) => key !== 'id')];
    if (column !== undefined) return table.only(role, [column]) ?? column;
    throw table.error(`a segment needs two ends and a length. ${table.listing()}`);
  };
  const ends = (): number[] =>
    table.free(
      (name) =>
        name.key !== 'id' &&
        (END_HEADER.test(name.key) || suggests('client', name) || suggests('site', name)),
    );
  const measures = (): number[] => [...table.free(namesLength), ...table.free(namesOtherMeasure)];
  const isGuess = ends().length < chosen.slice(0, 2).filter((end) => end === undefined).length;
  const from = chosen[0] ?? claim('from', ends());
  const to = chosen[1] ?? claim('to', ends());
  if (isGuess && table.headers.length > LEAST_WIDTH) {
    table.warn(
      `${headersOf(table, [from, to])} were taken for the two ends. To settle it, pass ` +
        '--client-column and --site-column.',
    );
  }
  return [from, to, chosen[2] ?? claim('distance', measures())];
}

function namesLength(name: ColumnName): boolean {
  return suggests('distance', name) || name.words.includes('length');
}

function namesOtherMeasure(name: ColumnName): boolean {
  return namesMeasure(name) || LENGTH_HEADER.test(name.key);
}

function warnOfUnused(table: Table, length: number): void {
  const [oneWay] = table.free(({ key }) => /^(oneway|direction|directed)$/.test(key));
  if (oneWay !== undefined) {
    table.warn(`${quote(table.headers[oneWay])} was not used: every segment runs both ways.`);
  }
  const isMeasure = (column: number): boolean =>
    namesLength(table.names[column]) || namesOtherMeasure(table.names[column]);
  // Beside a length that its name shows, numbers such as lanes and speeds are no rivals.
  const others = unusedNumbers(table).filter(
    (column) => column !== oneWay && (isMeasure(column) || !isMeasure(length)),
  );
  if (others.length === 0 || table.context.matched.has('distance')) return;
  table.warn(
    `${quote(table.context.columns.distance)} is the length. To use ` +
      `${headersOf(table, others)} instead, pass --distance-column.`,
  );
}
