export { InfeasibleError, NoSolutionError } from './errors.js';
export { holdingOf, type RowHolding, solverProtocols } from './fleet/holding.js';
export type {
  Assignment,
  Baseline,
  Certificate,
  Coverage,
  Multipliers,
  Progress,
  ProtocolSummary,
  Result,
  RuleSummary,
  RuleSweep,
  SiteSummary,
  StepName,
  StepSummary as Step,
  Sweep,
} from './question/answer.js';
export type { Refinement, SolveOptions } from './question/options.js';
export type { Objective, ServiceLevel, Terms, WithUnits } from './question/terms.js';
export { solve, solvePrivateRows } from './solve.js';
export { type RuleSweepOptions, type SweepOptions, sweep } from './sweep.js';
