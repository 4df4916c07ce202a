export {
  type Place,
  type Places,
  type Point,
  problemFromGraph,
  problemFromMatrix,
  problemFromPairs,
  problemFromPoints,
  type Trip,
} from './build-problem.js';
export * from './check-metric.js';
export { checkProblem } from './check-problem.js';
export * from './generators/index.js';
export type { Geometry } from './geometry.js';
export {
  type Edge,
  edgesOf,
  type Graph,
  graphFromArcs,
  graphFromEdges,
  neighboursOf,
  reversedOf,
} from './graph.js';
export { InputError } from './input-error.js';
export {
  type Bids,
  type Hits,
  type Marks,
  type Match,
  type Metric,
  marksOn,
  type Row,
  type Space,
} from './metric.js';
export {
  type Distances,
  type GraphDistances,
  hasSamePoints,
  limits,
  type MatrixDistances,
  type PairDistances,
  type PointDistances,
  type Positions,
  type PrivateRows,
  type Problem,
  type RoadLines,
  type Suppliers,
} from './problem.js';
export { isSymmetric, spaceOf } from './space.js';
export { nearestSuppliers } from './suppliers.js';
export { listedRow } from './tables/listed-row.js';
export { shortestPaths } from './tables/shortest-paths.js';
export { distanceIn, unitName } from './units.js';
