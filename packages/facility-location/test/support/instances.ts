// Small problems of every kind, each with its distances worked out here for brute force.
import {
  graphFromEdges,
  type Place,
  problemFromGraph,
  problemFromMatrix,
  problemFromPairs,
} from '@roundtable/metrics';
import fc from 'fast-check';
import { type Instance, scales, times, whole } from './arbitraries.js';
import { points } from './point-instances.js';

const places = (count: number, prefix: string): fc.Arbitrary<Place[]> =>
  fc
    .tuple(fc.oneof(fc.constant(fc.constant(1)), scales), scales)
    .chain(([demand, cost]) => times(count, fc.record({ demand, cost }, { noNullPrototype: true })))
    .map((list) => list.map((place, at) => ({ ...place, id: `${prefix}${at}` })));

const cells = (rows: number, columns: number) =>
  fc
    .tuple(scales, fc.constantFrom(0, 0, 0.25, 2))
    .chain(([cell, gaps]) =>
      times(
        rows,
        times(
          columns,
          fc.oneof(
            { arbitrary: cell, weight: 4 },
            { arbitrary: fc.constant(Infinity), weight: 4 * gaps },
          ),
        ),
      ),
    );

function square(nodes: Place[]): fc.Arbitrary<Instance> {
  return fc.tuple(cells(nodes.length, nodes.length), fc.boolean()).map(([drawn, isSymmetric]) => {
    const table = drawn.map((row, from) =>
      row.map((cell, to) => {
        if (from === to) return 0;
        return isSymmetric && from > to ? drawn[to][from] : cell;
      }),
    );
    return { kind: 'square', problem: problemFromMatrix(table, { clients: nodes }), table };
  });
}

function rectangle(clients: Place[], sites: Place[]): fc.Arbitrary<Instance> {
  return fc.tuple(cells(clients.length, sites.length), fc.boolean()).map(([table, isListed]) => {
    const trips = sites
      .flatMap((site, column) =>
        clients.map((client, row) => ({
          client: `${client.id}`,
          site: `${site.id}`,
          distance: table[row][column],
        })),
      )
      .filter(({ distance }, at) => distance < Infinity || at % 2 === 0);
    return isListed
      ? { kind: 'pairs', problem: problemFromPairs(trips, { clients, sites }), table }
      : { kind: 'rectangle', problem: problemFromMatrix(table, { clients, sites }), table };
  });
}

function graph(nodes: Place[]): fc.Arbitrary<Instance> {
  const vertex = whole(0, nodes.length - 1);
  return scales
    .chain((length) =>
      fc.array(fc.tuple(vertex, vertex, length), { maxLength: 2 * nodes.length, size: 'max' }),
    )
    .map((edges) => {
      const table = nodes.map((_, from) => nodes.map((_, to) => (from === to ? 0 : Infinity)));
      for (const [u, v, length] of edges) if (u !== v) table[u][v] = table[v][u] = length;
      for (const via of nodes.keys()) {
        for (const row of table) {
          for (const to of nodes.keys()) row[to] = Math.min(row[to], row[via] + table[via][to]);
        }
      }
      const problem = problemFromGraph(graphFromEdges(nodes.length, edges), nodes);
      return { kind: 'graph', problem, table };
    });
}

/** Each client likes two or three sites, which is what leaves the linear relaxation a gap. */
export function coverings(siteCount: number, clientCount: number): fc.Arbitrary<Instance> {
  const liked = fc.uniqueArray(whole(0, siteCount - 1), { minLength: 2, maxLength: 3 });
  return fc
    .tuple(
      times(clientCount, fc.tuple(liked, times(siteCount, whole(0, 4)))),
      times(siteCount, whole(30, 36)),
      fc.constantFrom(Infinity, 1e9, 60, 999_999, 1e15),
      fc.constantFrom(1, 1, 1 / 7, 1e-9, 1e9),
    )
    .map(([rows, costs, far, unit]) => {
      const table = rows.map(([near, row]) =>
        row.map((cell, site) => unit * (near.includes(site) ? cell : far)),
      );
      const sites = costs.map((cost, site) => ({ id: `s${site}`, cost: unit * cost }));
      return { kind: 'covering', problem: problemFromMatrix(table, { sites }), table };
    });
}

export function instances(mostSites: number): fc.Arbitrary<Instance> {
  const some = (most: number, prefix: string) =>
    whole(1, most).chain((count) => places(count, prefix));
  const nodes = some(mostSites, 'n');
  const parties = fc.tuple(some(2 * mostSites, 'c'), some(mostSites, 's'));
  return fc.oneof(
    nodes.chain((list) => points(list)),
    parties.chain(([clients, sites]) => points(clients, sites)),
    nodes.chain(square),
    { arbitrary: parties.chain(([clients, sites]) => rectangle(clients, sites)), weight: 2 },
    nodes.chain(graph),
  );
}
