export { type CostKind, type CostOptions, costKinds } from './costs.js';
export {
  type GraphKind,
  type GraphOptions,
  generateGraph,
  graphKinds,
  type NetworkKind,
  networkKinds,
} from './graphs.js';
export {
  generateProblem,
  oneTwoProblem,
  type ProblemKind,
  type ProblemOptions,
  problemKinds,
} from './problems.js';
