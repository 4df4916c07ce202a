import { type Graph, reversedOf } from '../graph.js';
import { verticesOf } from '../graphs/graph-space.js';
import { spread } from '../graphs/search.js';
import { InputError } from '../input-error.js';
import { type GraphDistances, limits } from '../problem.js';

/** All shortest-path distances as a square matrix, with Infinity between components. */
export function shortestPaths(graph: Graph): Float64Array {
  if (graph.n > limits.graphVertices) {
    throw new InputError(
      `The graph has ${graph.n} vertices, and a matrix of shortest paths is made for at most ` +
        `${limits.graphVertices}. Query the rows of spaceOf instead.`,
    );
  }
  return pathTable({ kind: 'graph', graph });
}

/** A row per client and a column per site, by one search for each of whichever are fewer. */
export function pathTable(distances: GraphDistances): Float64Array {
  const { clients, sites } = verticesOf(distances);
  const width = sites.length;
  const bySite = width < clients.length;
  const graph = bySite && distances.isDirected ? reversedOf(distances.graph) : distances.graph;
  const [sources, ends] = bySite ? [sites, clients] : [clients, sites];
  const [perSource, perEnd] = bySite ? [1, width] : [width, 1];
  const table = new Float64Array(clients.length * width);
  const paths = new Float64Array(graph.n);
  for (let source = 0; source < sources.length; source++) {
    paths.fill(Infinity)[sources[source]] = 0;
    spread(graph, paths);
    for (let end = 0; end < ends.length; end++)
      table[source * perSource + end * perEnd] = paths[ends[end]];
    if (distances.isDirected || distances.sites) continue;
    // A path summed from its other end may differ in the last bit, so each pair keeps one value.
    for (let lower = 0; lower < source; lower++)
      table[source * width + lower] = table[lower * width + source];
  }
  return table;
}
