export { type Figure, type FigureOptions, figureOf } from './figures/figure.js';
export { plot } from './figures/plot.js';
export { table } from './figures/table.js';
export { type SweepOptions, sweep, type Trial } from './sweep.js';
