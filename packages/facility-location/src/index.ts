export { InfeasibleError, NoSolutionError } from './errors.js';
export { holdingOf, type RowHolding, solverProtocols } from './fleet/holding.js';
export type { Refinement, SolveOptions, Terms } from './options.js';
export type {
  Assignment,
  Certificate,
  Progress,
  ProtocolSummary,
  Result,
  SiteSummary,
  StepName,
  StepSummary as Step,
} from './result/result.js';
export { solve, solvePrivateRows } from './solve.js';
