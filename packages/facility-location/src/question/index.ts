// What the command, the report and the studio share. It loads no engine, and unlike the main entry
// it may change with any release.
export { gapOf, isProvenBest, restOfProof } from './answer.js';
export {
  type Figure,
  meanDistanceOf,
  type Wording,
} from './objectives/contract.js';
export { objectiveOf, objectives } from './objectives/index.js';
export { type Rounding, roundedTo, type Style } from './objectives/style.js';
export { wordRules } from './rules/index.js';
export {
  allTerms,
  flagOf,
  problemTerms,
  searchTerms,
  type Term,
  type TermKind,
  type ValuesOf,
} from './terms.js';
