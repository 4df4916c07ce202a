import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  type Distances,
  type Edge,
  edgesOf,
  graphFromEdges,
  InputError,
  isSymmetric,
  limits,
  neighboursOf,
  problemFromMatrix,
  shortestPaths,
  spaceOf,
} from '../src/index.js';
import { distancesOf, expectAnswers, queries, range } from './support/naive-row.js';

const exactly = (length: number): fc.ArrayConstraints => ({ minLength: length, maxLength: length });
const side = fc.integer({ min: 1, max: 9 });
const length = fc.oneof(
  fc.nat(3),
  fc.nat(500).map((tenths) => tenths / 10),
);
const cell = fc.oneof(length, length, fc.constant(Infinity));
const tableOf = (rows: number, columns: number): fc.Arbitrary<number[][]> =>
  fc.array(fc.array(cell, exactly(columns)), exactly(rows));
const tables = fc.tuple(side, side).chain(([rows, columns]) => tableOf(rows, columns));

const asMatrix = (table: number[][], samePoints = false): Distances => ({
  kind: 'matrix',
  values: Float64Array.from(table.flat()),
  samePoints,
});

/** Listed backwards, with some unreachable pairs left out and some spelled out. */
function asPairs(table: number[][]): Distances {
  const listed = table
    .flatMap((row, client) => row.map((value, site) => ({ client, site, value })))
    .filter(({ value }, at) => value < Infinity || at % 3 === 0)
    .reverse();
  return {
    kind: 'pairs',
    clients: Int32Array.from(listed, ({ client }) => client),
    sites: Int32Array.from(listed, ({ site }) => site),
    values: Float64Array.from(listed, ({ value }) => value),
  };
}

describe.each([
  ['a matrix', asMatrix],
  ['a table of pairs', asPairs],
])('%s of clients and sites', (_, distancesFrom) => {
  test('every query agrees with a scan, from clients, from sites and between sites', () => {
    const property = fc.property(tables, queries, (table, query) => {
      const [clients, sites] = [table.length, table[0].length];
      const space = spaceOf(distancesFrom(table), clients, sites);
      const [client, site] = [query.from % clients, query.from % sites];
      const none = (count: number): number[] => range(count).map(() => Infinity);
      const column = table.map((row) => row[site]);
      const throughOneClient = range(sites).map((other) =>
        other === site ? 0 : Math.min(...table.map((row) => row[site] + row[other])),
      );
      expectAnswers(space.toSites, sites + client, [...table[client], ...none(clients)], query);
      expectAnswers(space.toClients, site, [...none(sites), ...column], query);
      expectAnswers(space.betweenSites, site, [...throughOneClient, ...none(clients)], query);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});

test('a square matrix of one set of points keeps its direction', () => {
  const squares = side.chain((n) => tableOf(n, n));
  const property = fc.property(squares, queries, (table, query) => {
    for (const [at, row] of table.entries()) row[at] = 0;
    const [n, from, distances] = [table.length, query.from % table.length, asMatrix(table, true)];
    const space = spaceOf(distances, n, n);
    const column = table.map((row) => row[from]);
    expectAnswers(space.toSites, from, table[from], query);
    expectAnswers(space.toClients, from, column, query);
    expect(isSymmetric(distances)).toBe(
      table.every((row, i) => row.every((value, j) => value === table[j][i])),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('symmetry is judged to the last bit', () => {
  const withReturn = (back: number): boolean =>
    isSymmetric(problemFromMatrix([Float64Array.of(0, 0.3), Float64Array.of(back, 0)]).distances);
  expect([withReturn(0.3), withReturn(0.1 + 0.2)]).toEqual([true, false]);
});

function floydWarshall(n: number, edges: Edge[]): number[][] {
  const d = range(n).map((i) => range(n).map((j) => (i === j ? 0 : Infinity)));
  for (const [u, v, given = 1] of edges) if (u !== v) [d[u][v], d[v][u]] = [given, given];
  for (const k of range(n)) {
    for (const row of d) for (const j of range(n)) row[j] = Math.min(row[j], row[k] + d[k][j]);
  }
  return d;
}

test('shortest paths equal those of Floyd and Warshall, and are exactly symmetric', () => {
  const graphs = fc.integer({ min: 1, max: 14 }).chain((n) => {
    const end = fc.nat(n - 1);
    const lists = [fc.tuple(end, end), fc.tuple(end, end, length)].map((edge) =>
      fc.array<Edge>(edge, { maxLength: 40, size: 'max' }),
    );
    return fc.tuple(fc.constant(n), fc.oneof(...lists));
  });
  const property = fc.property(graphs, queries, ([n, edges], query) => {
    const { toSites } = spaceOf({ kind: 'graph', graph: graphFromEdges(n, edges) }, n, n);
    const rows = range(n).map((from) => distancesOf(toSites.row(from), n));
    const rounded = (table: number[][]): string[] => table.flat().map((value) => value.toFixed(9));
    expect(rounded(rows)).toEqual(rounded(floydWarshall(n, edges)));
    expect(rows).toEqual(range(n).map((j) => rows.map((row) => row[j])));
    expectAnswers(toSites, query.from % n, rows[query.from % n], query);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a graph too large for all its paths is refused', () => {
  expect(() => shortestPaths(graphFromEdges(limits.graphVertices + 1, []))).toThrow(InputError);
});

test('a graph drops loops, keeps the last length of an edge and sorts neighbours', () => {
  const edges: Edge[] = [
    [1, 3, 5],
    [2, 2],
    [1, 0],
    [3, 1, 7],
  ];
  const graph = graphFromEdges(4, edges);
  expect([...neighboursOf(graph, 1)]).toEqual([0, 3]);
  expect([...edgesOf(graph)].map(String)).toEqual(['0,1,1', '1,3,7']);
  expect(() => graphFromEdges(2, [[0, 2]])).toThrow('Edge 0-2 leaves the graph');
  expect(() => graphFromEdges(2, [[0, 1, -1]])).toThrow('has length -1');
  expect(() => graphFromEdges(1.5, [])).toThrow('whole number of vertices');
});
