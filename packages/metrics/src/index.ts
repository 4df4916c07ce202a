export type { Geometry } from './geometry.js';
export { type Edge, edgesOf, type Graph, graphFromEdges, neighboursOf } from './graph.js';
export { InputError } from './input-error.js';
export {
  type Distances,
  type GraphDistances,
  hasSamePoints,
  limits,
  type MatrixDistances,
  type PairDistances,
  type PointDistances,
  type PrivateRows,
  type Problem,
} from './problem.js';
