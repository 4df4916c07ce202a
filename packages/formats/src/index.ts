export { checkOutputs, writeAtomically } from './files/output-files.js';
export { readEdgeList, readPrivateRows, readProblem } from './files/read.js';
export type { EdgeList } from './problem/edge-list.js';
export type { PrivateRowsOptions } from './problem/private-rows.js';
export {
  type NamedBytes,
  type Reading,
  type ReadOptions,
  readChoices,
  type Source,
  type Sources,
  type TextOptions,
} from './reading.js';
export { doubtsAboutPlan, warningsAboutPlan } from './sense/plan.js';
export { type FileTerms, openFromFile, termsFromFile } from './terms.js';
export { graphToText, problemToText } from './write/instance.js';
export {
  type PlanFileOptions,
  type PlanFormat,
  planFileFormat,
  planFormat,
  planToFile,
  planToText,
} from './write/plan.js';
export type { Plan } from './write/plan-tables.js';
