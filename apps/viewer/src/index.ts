export { type ReplayOptions, renderReplay } from './replay.js';
export { type ReportOptions, renderReport } from './report.js';
