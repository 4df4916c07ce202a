// What `@roundtable/facility-location` builds on. The two are released together.
export { survey } from './facility-location/survey.js';
export { budgetsOf, lagrangianBound, type SiteCosts } from './relaxation/bound.js';
export { balancedChoice, DisjointSets } from './relaxation/regions.js';
