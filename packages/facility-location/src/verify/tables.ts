import type { Graph, MatrixDistances, PairDistances } from '@roundtable/metrics';
import { countWhile } from './count-while.js';
import type { Ruler } from './ruler.js';

const areWhole = (values: Float64Array): boolean =>
  values.every((value) => value === Math.floor(value));

function rowRuler(rowOf: (client: number) => Float64Array, isWhole: boolean): Ruler {
  return {
    distance: (client, site) => rowOf(client)[site],
    among: (sites) => (client, radius, visit) => {
      const row = rowOf(client);
      for (const site of sites) {
        if (row[site] <= radius && row[site] < Infinity) visit(site, row[site]);
      }
    },
    doubt: () => 0,
    isWhole,
  };
}

export function matrixRuler({ values }: MatrixDistances, width: number): Ruler {
  const rowOf = (client: number): Float64Array =>
    values.subarray(client * width, (client + 1) * width);
  return rowRuler(rowOf, areWhole(values));
}

export function pairRuler({ clients, sites, values }: PairDistances, clientCount: number): Ruler {
  // Each client's pairs form a linked list.
  const last = new Int32Array(clientCount).fill(-1);
  const previous = new Int32Array(values.length);
  for (const [pair, client] of clients.entries()) {
    previous[pair] = last[client];
    last[client] = pair;
  }
  return {
    distance(client, site) {
      let pair = last[client];
      while (pair >= 0 && sites[pair] !== site) pair = previous[pair];
      return pair < 0 ? Infinity : values[pair];
    },
    among(chosen) {
      const members = new Set(chosen);
      return (client, radius, visit) => {
        for (let pair = last[client]; pair >= 0; pair = previous[pair]) {
          const isWithin = values[pair] <= radius && values[pair] < Infinity;
          if (isWithin && members.has(sites[pair])) visit(sites[pair], values[pair]);
        }
      };
    },
    doubt: () => 0,
    isWhole: areWhole(values),
  };
}

export function graphRuler(graph: Graph): Ruler {
  let held = { client: 0, row: dijkstra(graph, 0) };
  const rowOf = (client: number): Float64Array => {
    if (held.client !== client) held = { client, row: dijkstra(graph, client) };
    return held.row;
  };
  const isWhole = !graph.lengths || areWhole(graph.lengths);
  // A path summed from its other end can differ in the last digits.
  return { ...rowRuler(rowOf, isWhole), doubt: (distance) => 1e-12 * distance };
}

function dijkstra({ n, offsets, targets, lengths }: Graph, source: number): Float64Array {
  const row = new Float64Array(n).fill(Infinity);
  row[source] = 0;
  const farthestFirst = [{ vertex: source, distance: 0 }];
  for (let next = farthestFirst.pop(); next; next = farthestFirst.pop()) {
    if (next.distance > row[next.vertex]) continue;
    for (let arc = offsets[next.vertex]; arc < offsets[next.vertex + 1]; arc++) {
      const vertex = targets[arc];
      const distance = next.distance + (lengths?.[arc] ?? 1);
      if (distance >= row[vertex]) continue;
      row[vertex] = distance;
      const place = countWhile(farthestFirst, (other) => other.distance >= distance);
      farthestFirst.splice(place, 0, { vertex, distance });
    }
  }
  return row;
}
