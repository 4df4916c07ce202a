export { solverProtocols } from './engine.js';
export { InfeasibleError, NoSolutionError } from './errors.js';
export { holdingOf, type RowHolding } from './holding.js';
export type { Refinement, SolveOptions, Terms } from './options.js';
export { solvePrivateRows } from './private-rows.js';
export type * from './result.js';
export { solve } from './solve.js';
