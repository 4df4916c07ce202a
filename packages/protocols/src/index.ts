export type { FacilityInstance, OwnRows } from './facility-location/instance.js';
export type { Connection, FacilityOutput } from './facility-location/protocol.js';
export {
  type Charge,
  charges,
  type MetricInstance,
  mettuPlaxton,
} from './facility-location/sequential.js';
export { createGather, type Gather, type GatherExit, type GraphContext } from './gather/gather.js';
export type { Gathering, GatherOptions } from './gather/ledger.js';
export type { Neighbourhood, NodeSet } from './neighbourhood.js';
export { bfsTree, type TreePlace } from './parts/bfs-tree.js';
export { globalSum } from './parts/global-sum.js';
export { balancedRouting, type Delivery, type Packet } from './parts/routing.js';
export { type LocalSearchInstance, localSearch } from './refinement/protocol.js';
export {
  type RelaxationInstance,
  type RelaxationOutput,
  relaxation,
} from './relaxation/protocol.js';
export { checkRulingSet } from './ruling-sets/check.js';
export { defineRulingSet, type RulingSet } from './ruling-sets/define.js';
export { type RulingSetName, rulingSets } from './ruling-sets/index.js';
export { CHOSEN, COVERED, type RulingSetDefinition } from './ruling-sets/part.js';
export { type Roster, roster } from './ruling-sets/roster.js';
export { type SparseMisInstance, sparseMis } from './sparse-mis.js';
