export { InfeasibleError, NoSolutionError } from './errors.js';
export { holdingOf, type RowHolding, solverProtocols } from './fleet/holding.js';
export type {
  Assignment,
  Baseline,
  Certificate,
  Coverage,
  Progress,
  ProtocolSummary,
  Result,
  SiteSummary,
  StepName,
  StepSummary as Step,
  Sweep,
} from './question/answer.js';
export type { Refinement, SolveOptions } from './question/options.js';
export type { Objective, Terms, WithUnits } from './question/terms.js';
export { solve, solvePrivateRows } from './solve.js';
export { type SweepOptions, sweep } from './sweep.js';
