import { type Edge, type Graph, graphFromEdges, neighboursOf } from '../graph.js';
import { type Distances, limits } from '../problem.js';
import { requireWithin } from './checks.js';
import { costAtUnitDensity } from './costs.js';
import { gnpEdges, treeEdges } from './edges.js';
import { clusteredPoints, spherePoints } from './points.js';
import { below, type Random } from './random.js';

/** Distances between n points, and the opening cost at which about one in twenty opens. */
export interface Space {
  readonly distances: Distances;
  readonly usualCost: number;
}

type PointSource = (n: number, dimension: number, random: Random) => Float64Array;

const EARTH_AREA_KM2 = 510e6;
const LONGEST_EDGE = 100;
/** No formula gives these: they were fitted to greedy solutions. */
const USUAL_COSTS = { tree: 900, randomGraph: 340, perNeighbour: 0.7 };

export function euclideanSpace(
  source: PointSource,
  n: number,
  dimension: number,
  random: Random,
): Space {
  requireWithin(limits.cells, n * dimension, 'coordinates');
  const clients = source(n, dimension, random);
  return {
    distances: { kind: 'points', geometry: 'euclidean', dimension, clients },
    usualCost: costAtUnitDensity(dimension),
  };
}

/** Within a cluster the points lie closer than on average, so a site saves each of them less. */
export function clusteredSpace(n: number, dimension: number, random: Random): Space {
  const { distances, usualCost } = euclideanSpace(clusteredPoints, n, dimension, random);
  return { distances, usualCost: usualCost / 2 };
}

export function sphereSpace(n: number, random: Random): Space {
  const clients = spherePoints(n, random);
  return {
    distances: { kind: 'points', geometry: 'great-circle', dimension: 2, clients },
    usualCost: costAtUnitDensity(2) * Math.sqrt(EARTH_AREA_KM2 / n),
  };
}

export function treeSpace(n: number, random: Random): Space {
  return { distances: pathsOver(n, [treeEdges(n, random)], random), usualCost: USUAL_COSTS.tree };
}

/** A random tree keeps the graph connected, and G(n,p) raises its mean degree from 2 to 6. */
export function randomGraphSpace(n: number, random: Random): Space {
  const parts = [treeEdges(n, random), gnpEdges(n, Math.min(4, n - 1), random)];
  return { distances: pathsOver(n, parts, random), usualCost: USUAL_COSTS.randomGraph };
}

/** Whole lengths add up exactly, so that a path is as long from either end. */
function pathsOver(n: number, parts: readonly Iterable<Edge>[], random: Random): Distances {
  requireWithin(limits.graphVertices, n, 'vertices with all their shortest paths');
  const edges = parts
    .flatMap((part) => [...part])
    .map(([u, v]): Edge => [u, v, 1 + below(LONGEST_EDGE, random)]);
  return { kind: 'graph', graph: graphFromEdges(n, edges) };
}

export function oneTwoSpace(graph: Graph): Space {
  const { n } = graph;
  requireWithin(limits.cells, n * n, 'matrix cells');
  const values = new Float64Array(n * n).fill(2);
  for (let u = 0; u < n; u++) {
    values[u * n + u] = 0;
    for (const v of neighboursOf(graph, u)) values[u * n + v] = 1;
  }
  // A site saves 2 for itself and 1 for each neighbour that no other site is next to.
  const meanDegree = graph.targets.length / n;
  return {
    distances: { kind: 'matrix', values, samePoints: true },
    usualCost: 2 + meanDegree * USUAL_COSTS.perNeighbour,
  };
}
