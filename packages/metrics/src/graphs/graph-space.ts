import { type Graph, reversedOf, undirectedOf } from '../graph.js';
import type { Space } from '../metric.js';
import { pointMetric } from '../points/point-metric.js';
import type { GraphDistances } from '../problem.js';
import { graphMetric } from './graph-metric.js';
import { BoundedSearch, spread } from './search.js';

const LANDMARKS = 4;

/** The vertex of each client and of each site. */
export function verticesOf({ graph, ...given }: GraphDistances): {
  clients: Int32Array;
  sites: Int32Array;
} {
  const clients = given.clients ?? new Int32Array(graph.n).map((_, vertex) => vertex);
  return { clients, sites: given.sites ?? clients };
}

/** The space of a graph whose pairs are too many for a table. */
export function searchedSpace(distances: GraphDistances): Space {
  const { graph, isDirected } = distances;
  const { clients, sites } = verticesOf(distances);
  const firstClient = distances.sites ? sites.length : 0;
  const n = firstClient + clients.length;
  const vertices = new Int32Array(n);
  vertices.set(sites);
  vertices.set(clients, firstClient);
  const reversed = isDirected ? reversedOf(graph) : graph;
  const twoWay = isDirected ? undirectedOf(graph) : graph;
  const order = orderOf(twoWay, vertices);
  const held = [0, sites.length] as const;
  const toSites = graphMetric({ graph, reversed, vertices, held }, order);
  return {
    n,
    firstClient,
    toSites,
    toClients:
      isDirected || firstClient > 0
        ? graphMetric({ graph: reversed, reversed: graph, vertices, held: [firstClient, n] }, order)
        : toSites,
    betweenSites: isDirected
      ? graphMetric({ graph: twoWay, reversed: twoWay, vertices, held }, order)
      : toSites,
    missingPairs: countMissing(graph, reversed, clients, sites),
  };
}

/** Distances from a few far-flung vertices serve as coordinates, which a k-d tree then orders. */
function orderOf(graph: Graph, vertices: Int32Array): Int32Array {
  const coordinates = new Float64Array(vertices.length * LANDMARKS);
  const nearest = new Float64Array(vertices.length).fill(Infinity);
  const degree = (vertex: number): number => graph.offsets[vertex + 1] - graph.offsets[vertex];
  let landmark = vertices.reduce((a, b) => (degree(b) > degree(a) ? b : a));
  for (let axis = 0; axis < LANDMARKS; axis++) {
    const row = new Float64Array(graph.n).fill(Infinity);
    row[landmark] = 0;
    spread(graph, row);
    let farthest = 0;
    vertices.forEach((vertex, rank) => {
      if (row[vertex] === Infinity) return;
      coordinates[rank * LANDMARKS + axis] = row[vertex];
      nearest[rank] = Math.min(nearest[rank], row[vertex]);
      if (nearest[rank] > farthest) [farthest, landmark] = [nearest[rank], vertex];
    });
  }
  return Int32Array.from(pointMetric(coordinates, LANDMARKS, 'euclidean').order ?? []);
}

/** Sites that reach one another are reached by the same clients, so one search counts for all. */
function countMissing(
  graph: Graph,
  reversed: Graph,
  clients: Int32Array,
  sites: Int32Array,
): number {
  const [clientsAt, sitesAt] = [clients, sites].map((vertices) => {
    const counts = new Int32Array(graph.n);
    for (const vertex of vertices) counts[vertex]++;
    return counts;
  });
  const [forward, backward] = [graph, reversed].map((each) => new BoundedSearch(each));
  const leadsTo = new Int32Array(graph.n).fill(-1);
  let missing = 0;
  for (const site of sites) {
    if (sitesAt[site] === 0) continue;
    let cutOff = clients.length;
    backward.run(site, Infinity, undefined, (vertex) => {
      leadsTo[vertex] = site;
      cutOff -= clientsAt[vertex];
      return false;
    });
    forward.run(site, Infinity, undefined, (vertex) => {
      if (leadsTo[vertex] !== site) return false;
      missing += cutOff * sitesAt[vertex];
      sitesAt[vertex] = 0;
      return false;
    });
  }
  return missing;
}
