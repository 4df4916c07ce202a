export {
  type CrashFailure,
  type CrashReport,
  type CrashSearch,
  searchCrashes,
} from './faults/crashes.js';
export type { FaultSearch } from './faults/options.js';
export type { RoundView } from './faults/round-check.js';
export { type FaultReport, searchFaults } from './faults/search.js';
export type { FaultFailure } from './faults/trials.js';
export { type Figure, type FigureOptions, figureOf } from './figures/figure.js';
export { plot } from './figures/plot.js';
export { table } from './figures/table.js';
export { type MermaidOptions, mermaid } from './mermaid.js';
export { type SweepOptions, sweep, type Trial } from './sweep.js';
