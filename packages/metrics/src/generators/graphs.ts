import { type Edge, type Graph, graphFromEdges } from '../graph.js';
import { InputError } from '../input-error.js';
import { limits } from '../problem.js';
import { requireAmount, requireCount, requireKind, requireWithin } from './checks.js';
import {
  cliqueEdges,
  degreeBandEdges,
  gnpEdges,
  meanBandDegree,
  powerLawEdges,
  treeEdges,
  unitDiskEdges,
} from './edges.js';
import { gridEdges, pathEdges, regularEdges, ringEdges } from './networks.js';
import { type Random, randomFor } from './random.js';

export const graphKinds = ['gnp', 'unit-disk', 'power-law', 'cliques', 'degree-bands'] as const;
export type GraphKind = (typeof graphKinds)[number];

/** The shapes on which distributed algorithms are usually tried. Only `regular` takes a degree. */
export const networkKinds = ['ring', 'path', 'grid', 'tree', 'regular'] as const;
export type NetworkKind = (typeof networkKinds)[number];

export interface GraphOptions {
  readonly n: number;
  /** Default 1. */
  readonly seed?: number | string | undefined;
  /** The mean degree to aim for, n-1 at the most. Default 10. Some kinds set their own. */
  readonly degree?: number | undefined;
}

type EdgeSource = (n: number, degree: number, random: Random) => Iterable<Edge>;

const edgeSources: Readonly<Record<GraphKind | NetworkKind, EdgeSource>> = {
  gnp: gnpEdges,
  'unit-disk': unitDiskEdges,
  'power-law': powerLawEdges,
  cliques: cliqueEdges,
  'degree-bands': degreeBandEdges,
  ring: ringEdges,
  path: pathEdges,
  grid: gridEdges,
  tree: (n, _, random) => treeEdges(n, random),
  regular: regularEdges,
};

/** The kinds that set their own degrees, with the mean or a bound on it. */
const ownDegrees: Readonly<Partial<Record<GraphKind | NetworkKind, (n: number) => number>>> = {
  'degree-bands': meanBandDegree,
  ring: () => 2,
  path: () => 2,
  grid: () => 4,
  tree: () => 2,
};

/** A graph, random in most kinds. The same kind and options always give the same one. */
export function generateGraph(
  kind: GraphKind | NetworkKind,
  { n, seed, degree }: GraphOptions,
): Graph {
  requireKind('graph', kind, [...graphKinds, ...networkKinds]);
  requireCount('n', n);
  requireWithin(limits.points, n, 'vertices');
  if (degree !== undefined) {
    if (ownDegrees[kind]) {
      throw new InputError(`The degrees of ${kind} follow from n. Leave the degree out.`);
    }
    requireAmount('The degree', degree);
  }
  const meanDegree = ownDegrees[kind]?.(n) ?? Math.min(degree ?? 10, n - 1);
  requireWithin(limits.edges, (n * meanDegree) / 2, 'edges');
  return graphFromEdges(n, edgeSources[kind](n, meanDegree, randomFor(kind, seed)));
}
