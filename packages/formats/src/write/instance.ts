import {
  edgesOf,
  type Graph,
  InputError,
  neighboursOf,
  type PointDistances,
  type Problem,
} from '@roundtable/metrics';
import { sameIds, sameLabel } from '../roles/ids.js';
import { csvLine } from './csv.js';

type Row = readonly (string | number)[];

/** CSV that `readProblem` reads back to the same ids and values. */
export function problemToText(problem: Problem): string {
  const lines: string[] = [];
  for (const row of rowsOf(problem)) lines.push(csvLine(row));
  return `${lines.join('\n')}\n`;
}

/** An edge list that `readEdgeList` reads back to the same graph, with vertices numbered from 1. */
export function graphToText(graph: Graph): string {
  const lines: string[] = [];
  for (const [u, v, length] of edgesOf(graph)) {
    lines.push(graph.lengths ? `${u + 1} ${v + 1} ${length}` : `${u + 1} ${v + 1}`);
  }
  for (let v = 0; v < graph.n; v++) if (neighboursOf(graph, v).length === 0) lines.push(`${v + 1}`);
  return `${lines.join('\n')}\n`;
}

function* rowsOf({ clients, sites, distances }: Problem): Generator<Row> {
  const { ids, demands } = clients;
  const costs = sameIds(ids, sites.ids) ? sites.costs : undefined;
  const amountHeaders = costs ? ['demand', 'cost'] : ['demand'];
  const amountsOf = (node: number): Row => (costs ? [demands[node], costs[node]] : [demands[node]]);

  if (distances.kind === 'matrix') {
    const width = sites.ids.length;
    yield ['id', ...amountHeaders, ...sites.ids];
    for (const [client, id] of ids.entries()) {
      const row = distances.values.subarray(client * width, (client + 1) * width);
      // On the diagonal, NA would read as 0.
      const absent = (site: number): string => (sameLabel(sites.ids[site], id) ? 'inf' : 'NA');
      yield [
        id,
        ...amountsOf(client),
        ...Array.from(row, (d, site) => (d === Infinity ? absent(site) : d)),
      ];
    }
    if (sites.costs && !costs) yield ['cost', '', ...sites.costs];
  } else if (
    distances.kind === 'graph' &&
    !(distances.isDirected || distances.clients || distances.sites)
  ) {
    yield ['vertex', ...amountHeaders, 'neighbour', 'length'];
    for (const [vertex, id] of ids.entries()) yield [id, ...amountsOf(vertex), '', ''];
    const blanks = amountHeaders.map(() => '');
    for (const [u, v, length] of edgesOf(distances.graph))
      yield [ids[u], ...blanks, ids[v], length];
  } else if (distances.kind === 'points' && distances.sites === undefined) {
    const { dimension, clients: points } = distances;
    yield ['id', ...axisHeaders(distances), ...amountHeaders];
    for (const [point, id] of ids.entries()) {
      yield [
        id,
        ...points.subarray(point * dimension, (point + 1) * dimension),
        ...amountsOf(point),
      ];
    }
  } else {
    throw new InputError('Only one set of points, a matrix or a graph can be written as one file.');
  }
}

function axisHeaders({ geometry, dimension }: PointDistances): string[] {
  if (geometry === 'great-circle') return ['lat', 'lon'];
  if (geometry !== 'euclidean') {
    throw new InputError(`CSV cannot keep TSPLIB's ${geometry} rounding. Use the TSPLIB file.`);
  }
  if (dimension === 2 || dimension === 3) return ['x', 'y', 'z'].slice(0, dimension);
  return Array.from({ length: dimension }, (_, axis) => `x${axis + 1}`);
}
