// What `@roundtable/facility-location` builds on. The two are released together.
export { cover } from './cover/protocol.js';
export { survey } from './facility-location/survey.js';
export * from './relaxation/arithmetic.js';
export { budgetsOf, lagrangianBound, type SiteCosts } from './relaxation/bound.js';
export { surchargeFor } from './relaxation/multiplier.js';
export { type NotedProof, readProof } from './relaxation/proof-note.js';
export { balancedChoice, DisjointSets } from './relaxation/regions.js';
