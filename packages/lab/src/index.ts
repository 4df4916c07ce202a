export {
  type CrashFailure,
  type CrashReport,
  type CrashSearch,
  searchCrashes,
} from './crashes/search.js';
export { type Figure, type FigureOptions, figureOf } from './figures/figure.js';
export { plot } from './figures/plot.js';
export { table } from './figures/table.js';
export { type MermaidOptions, mermaid } from './mermaid.js';
export { type SweepOptions, sweep, type Trial } from './sweep.js';
