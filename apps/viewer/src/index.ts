export { type ReplayOptions, renderReplay } from './replay.js';
export {
  type ReportOptions,
  renderReport,
  renderSweep,
  type SweepReportOptions,
} from './report.js';
