export { type EdgeList, readEdgeList } from './edge-list.js';
export { type PrivateRowsOptions, readPrivateRows } from './private-rows.js';
export { readProblem } from './read-problem.js';
export {
  type Reading,
  type ReadOptions,
  readChoices,
  type Source,
  type TextOptions,
} from './reading.js';
export type { Plan } from './write/geojson.js';
export { graphToText, problemToText } from './write/instance.js';
export { checkOutputs, writeAtomically } from './write/output-files.js';
export { type PlanFormat, planFormat, planToText } from './write/plan.js';
