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
  unitDiskEdges,
} from './edges.js';
import { type Random, randomFor } from './random.js';

export const graphKinds = ['gnp', 'unit-disk', 'power-law', 'cliques', 'degree-bands'] as const;
export type GraphKind = (typeof graphKinds)[number];

export interface GraphOptions {
  readonly n: number;
  /** Default 1. */
  readonly seed?: number | string | undefined;
  /** The mean degree to aim for, n-1 at the most. Default 10. `degree-bands` sets its own. */
  readonly degree?: number | undefined;
}

type EdgeSource = (n: number, degree: number, random: Random) => Iterable<Edge>;

const edgeSources: Readonly<Record<GraphKind, EdgeSource>> = {
  gnp: gnpEdges,
  'unit-disk': unitDiskEdges,
  'power-law': powerLawEdges,
  cliques: cliqueEdges,
  'degree-bands': degreeBandEdges,
};

/** A random graph. The same kind and options always give the same one. */
export function generateGraph(kind: GraphKind, { n, seed, degree }: GraphOptions): Graph {
  requireKind('graph', kind, graphKinds);
  requireCount('n', n);
  requireWithin(limits.points, n, 'vertices');
  if (degree !== undefined) {
    if (kind === 'degree-bands') {
      throw new InputError('The degrees of degree-bands follow from n. Leave the degree out.');
    }
    requireAmount('The degree', degree);
  }
  const meanDegree = kind === 'degree-bands' ? meanBandDegree(n) : Math.min(degree ?? 10, n - 1);
  requireWithin(limits.edges, (n * meanDegree) / 2, 'edges');
  return graphFromEdges(n, edgeSources[kind](n, meanDegree, randomFor(kind, seed)));
}
