import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchedSpace } from '../src/graphs/graph-space.js';
import {
  type Edge,
  type GraphDistances,
  graphFromArcs,
  graphFromEdges,
  limits,
  type Metric,
  marksOn,
  spaceOf,
} from '../src/index.js';
import { distancesOf, expectAnswers, queries, range } from './support/naive-row.js';

const N = 12;
const vertex = fc.nat(N - 1);
const places = fc.option(
  fc.array(vertex, { minLength: 1, maxLength: 15 }).map((list) => Int32Array.from(list)),
  { nil: undefined, freq: 3 },
);
const networks = (length: fc.Arbitrary<number>) =>
  fc.record({
    arcs: fc.array(fc.tuple(vertex, vertex, length), { maxLength: 40, size: 'max' }),
    isDirected: fc.boolean(),
    clients: places,
    sites: places,
  });

function build({ arcs, ...rest }: { arcs: Edge[] } & Omit<GraphDistances, 'kind' | 'graph'>) {
  const all = rest.isDirected
    ? arcs
    : arcs.flatMap(([u, v, d]): Edge[] => [
        [u, v, d],
        [v, u, d],
      ]);
  const paths = range(N).map((u) => range(N).map((v) => (u === v ? 0 : Infinity)));
  for (const [u, v, length = 1] of all) paths[u][v] = Math.min(paths[u][v], length);
  for (const via of range(N)) {
    for (const row of paths)
      for (const v of range(N)) row[v] = Math.min(row[v], row[via] + paths[via][v]);
  }
  const distances: GraphDistances = { kind: 'graph', graph: graphFromArcs(N, all), ...rest };
  const clients = [...(rest.clients ?? range(N))];
  return { distances, paths, clients, sites: [...(rest.sites ?? clients)] };
}

/** Asks each query several times with the same marks, by when a guide has been made for them. */
const seasoned = (metric: Metric): Metric => ({
  row: (rank, horizon) =>
    new Proxy(metric.row(rank, horizon), {
      get:
        (row, query) =>
        (...words: unknown[]) =>
          range(N + 1).map(() => Reflect.get(row, query).apply(row, words))[N],
    }),
});

test('tabled, searched and guided rows agree with Floyd and Warshall', () => {
  const property = fc.property(networks(fc.nat(6)), queries, (network, query) => {
    const { distances, paths, clients, sites } = build(network);
    const [client, site] = [query.from % clients.length, query.from % sites.length];
    const searched = searchedSpace(distances);
    const { firstClient, n } = searched;
    const toSites = range(n).map((rank) => paths[clients[client]][sites[rank]] ?? Infinity);
    const toClients = range(n).map(
      (rank) => paths[clients[rank - firstClient]]?.[sites[site]] ?? Infinity,
    );
    for (const space of [spaceOf(distances, clients.length, sites.length), searched]) {
      for (const wrap of [(metric: Metric) => metric, seasoned]) {
        expectAnswers(wrap(space.toSites), firstClient + client, toSites, query);
        expectAnswers(wrap(space.toClients), site, toClients, query);
      }
      const between = sites.map((_, from) => distancesOf(space.betweenSites.row(from), n));
      expect(between.map((row) => row[site])).toEqual(between[site].slice(0, sites.length));
    }
    const missing = clients.flatMap((from) => sites.filter((to) => paths[from][to] === Infinity));
    expect(searched.missingPairs).toBe(missing.length);
    expect([...(searched.toSites.order ?? [])].sort((a, b) => a - b)).toEqual(range(n));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a searched path of decimal lengths is the same from either end, to the last bit', () => {
  const property = fc.property(
    networks(fc.nat(30).map((tenths) => tenths / 10)),
    ({ arcs, isDirected }) => {
      const { toSites, toClients } = searchedSpace(build({ arcs, isDirected }).distances);
      const rows = range(N).map((from) => distancesOf(toSites.row(from), N));
      for (const to of range(N))
        expect(distancesOf(toClients.row(to), N)).toEqual(rows.map((row) => row[to]));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a graph too large for a table answers its rows', () => {
  const n = 15 * limits.graphVertices;
  const graph = graphFromEdges(
    n,
    range(n - 1).map((at): Edge => [at, at + 1, 2]),
  );
  const { toSites } = spaceOf({ kind: 'graph', graph }, n, n);
  expect(toSites.row(500).nearest(marksOn(n, [0, 600]))).toEqual({
    rank: 600,
    distance: 200,
    value: 200,
  });
});
