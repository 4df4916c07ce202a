import type { Graph } from '../graph.js';
import { InputError } from '../input-error.js';
import { type Distances, limits, type Problem } from '../problem.js';
import { requireCount, requireKind, requireWithin } from './checks.js';
import { type CostOptions, openingCosts } from './costs.js';
import { generateGraph } from './graphs.js';
import { gridPoints, uniformPoints } from './points.js';
import { randomFor } from './random.js';
import {
  clusteredSpace,
  euclideanSpace,
  oneTwoSpace,
  randomGraphSpace,
  type Space,
  sphereSpace,
  treeSpace,
} from './spaces.js';

export const problemKinds = [
  'uniform',
  'clustered',
  'grid',
  'sphere',
  'tree',
  'random-graph',
  'one-two',
  'two-node',
] as const;
export type ProblemKind = (typeof problemKinds)[number];

export interface ProblemOptions extends CostOptions {
  /** The number of points. `two-node` has two whatever this says. */
  readonly n: number;
  /** For `uniform`, `clustered` and `grid`. Default 2. */
  readonly dimension?: number | undefined;
}

const KINDS_WITH_DIMENSION: readonly ProblemKind[] = ['uniform', 'clustered', 'grid'];

/** A random problem in which every point is a site and a client of demand 1. */
export function generateProblem(kind: ProblemKind, options: ProblemOptions): Problem {
  requireKind('problem', kind, problemKinds);
  if (options.dimension !== undefined && !KINDS_WITH_DIMENSION.includes(kind)) {
    throw new InputError(`Only ${KINDS_WITH_DIMENSION.join(', ')} have a dimension, not ${kind}.`);
  }
  if (kind === 'two-node') return twoNodeProblem(options);
  requireCount('n', options.n);
  requireWithin(limits.points, options.n, 'points');
  const { distances, usualCost } = spaceOf(kind, options);
  return problemOf(distances, openingCosts(options.n, options, usualCost));
}

/** Neighbours are 1 apart and all other pairs 2: a metric for any graph, and not doubling. */
export function oneTwoProblem(graph: Graph, options: CostOptions = {}): Problem {
  requireCount('The number of vertices', graph.n);
  const { distances, usualCost } = oneTwoSpace(graph);
  return problemOf(distances, openingCosts(graph.n, options, usualCost));
}

function spaceOf(kind: Exclude<ProblemKind, 'two-node'>, options: ProblemOptions): Space {
  const { n, seed, dimension = 2 } = options;
  requireCount('The dimension', dimension);
  const random = randomFor(kind, seed);
  switch (kind) {
    case 'uniform':
      return euclideanSpace(uniformPoints, n, dimension, random);
    case 'clustered':
      return clusteredSpace(n, dimension, random);
    case 'grid':
      return euclideanSpace(gridPoints, n, dimension, random);
    case 'sphere':
      return sphereSpace(n, random);
    case 'tree':
      return treeSpace(n, random);
    case 'random-graph':
      return randomGraphSpace(n, random);
    case 'one-two':
      // Before the graph is built, which may take long at a size that the matrix rules out.
      requireWithin(limits.cells, n * n, 'matrix cells');
      return oneTwoSpace(generateGraph('gnp', { n, seed }));
  }
}

/**
 * The paper's example of one cheap and one dear site. Here they are 1 apart and cost 1 and 99: the
 * radii are 1 and 50 and the optimum is 2, so Σ r is no lower bound. `openingCost` replaces the 99.
 */
function twoNodeProblem(options: CostOptions): Problem {
  if (options.costs === 'log-uniform') {
    throw new InputError('two-node has costs of its own. Set the dearer one as the opening cost.');
  }
  const [dear] = openingCosts(1, options, 99);
  const clients = Float64Array.of(0, 0, 1, 0);
  return problemOf(
    { kind: 'points', geometry: 'euclidean', dimension: 2, clients },
    Float64Array.of(1, dear),
  );
}

function problemOf(distances: Distances, costs: Float64Array): Problem {
  const ids = Array.from(costs.keys(), String);
  return {
    clients: { ids, demands: new Float64Array(ids.length).fill(1) },
    sites: { ids, costs },
    distances,
  };
}
