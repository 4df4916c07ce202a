import { type Edge, graphFromArcs, limits } from '@roundtable/metrics';
import {
  type ColumnName,
  columnName,
  namesCapacity,
  namesMeasure,
  suggests,
} from '../roles/column-names.js';
import { standsForNoValue } from '../roles/header.js';
import { IdIndex, labelKey, visibleForm } from '../roles/ids.js';
import { headersOf, unusedNumbers } from '../roles/leftovers.js';
import type { Table } from '../roles/table.js';
import { filledWidth, type Grid, rowTexts, TITLE_ROWS, textAt } from '../tables/grid.js';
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
  if (named !== undefined) return named;
  let [first = 0] = rows;
  const length = textAt(grid, first, LEAST_WIDTH - 1);
  if (!hasNumber(first) && !standsForNoValue(length) && !/^\d/.test(length)) return first;
  // Two ends without a length are a segment too, which must be refused and not passed over.
  while (first > 0 && filledWidth(grid, first - 1) === 2 && !namesEnds(first - 1)) first--;
  return first - 1;
}

/** Road segments, a row to each. They run both ways, and every end is a client and a site. */
export function readSegments(table: Table): Draft {
  const [from, to, length] = findColumns(table);
  checkLimit(table.grid.name, table.size, limits.edges, 'edges');
  const lengths = table.numbers(length, { noun: 'length', isTravel: true });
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
    for (let at = 0; at < ends.length; at++) {
      // A length that `unreachable` names closes the segment.
      if (lengths[at >> 1] < Infinity) yield [ends[at], ends[at ^ 1], lengths[at >> 1]];
    }
  }
  // Of several arcs between two ends this keeps the shortest, which a route would take.
  const graph = graphFromArcs(ids.length, arcs());
  const open = lengths.filter((value) => value < Infinity).length;
  if (graph.targets.length < 2 * open) {
    table.warn('some rows are loops or join the same ends. The shortest counts, for both ways.');
  }
  warnOfLookalikes(table, ids);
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

/** They stay apart, since junctions may well be called `a` and `A`. */
function warnOfLookalikes(table: Table, ids: readonly string[]): void {
  const spellings = new Map<string, string>();
  for (const id of ids) {
    const earlier = spellings.get(labelKey(id));
    spellings.set(labelKey(id), id);
    if (earlier === undefined) continue;
    table.warn(
      `${quote(id)} and ${quote(earlier)} differ only by case or a full stop, and were read as ` +
        'two places. If they are one, correct the ids.',
    );
    return;
  }
}

function warnOfUnused(table: Table, length: number): void {
  const ofPlaces = table.free(
    (name) => !namesOtherMeasure(name) && (suggests('demand', name) || namesCapacity(name)),
  );
  if (ofPlaces.length > 0) {
    table.warn(
      `a segment has only a length, so ${headersOf(table, ofPlaces)} was not used. List the ` +
        "places' demands in a file for --clients, and their capacities in one for --sites.",
    );
  }
  const [oneWay] = table.free(({ key }) => /^(oneway|direction|directed)$/.test(key));
  if (oneWay !== undefined) {
    table.warn(`${quote(table.headers[oneWay])} was not used: every segment runs both ways.`);
  }
  const isMeasure = (column: number): boolean =>
    namesLength(table.names[column]) || namesOtherMeasure(table.names[column]);
  // Beside a length that its name shows, numbers such as lanes and speeds are no rivals.
  const others = unusedNumbers(table).filter(
    (column) =>
      column !== oneWay && !ofPlaces.includes(column) && (isMeasure(column) || !isMeasure(length)),
  );
  if (others.length === 0 || table.context.matched.has('distance')) return;
  table.warn(
    `${quote(table.context.columns.distance)} is the length. To use ` +
      `${headersOf(table, others)} instead, pass --distance-column.`,
  );
}
