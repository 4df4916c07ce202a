export type * from './trace.js';
