export { InfeasibleError, NoSolutionError } from './errors.js';
export { holdingOf, type RowHolding, solverProtocols } from './fleet/holding.js';
export type { Refinement, SolveOptions, Terms } from './options.js';
export type {
  Assignment,
  Baseline,
  Certificate,
  Coverage,
  Objective,
  Progress,
  ProtocolSummary,
  Result,
  SiteSummary,
  StepName,
  StepSummary as Step,
  Sweep,
} from './result/result.js';
export { solve, solvePrivateRows } from './solve.js';
export { type SweepOptions, sweep } from './sweep.js';
