// A ruling set of one's own, and the shipped protocols run directly.
import { assign, run } from '@roundtable/core';
import {
  CHOSEN,
  type Charge,
  COVERED,
  type Connection,
  charges,
  checkRulingSet,
  createGather,
  defineRulingSet,
  type FacilityInstance,
  type FacilityOutput,
  type Gather,
  type GatherExit,
  type Gathering,
  type GatherOptions,
  type GraphContext,
  type LocalSearchInstance,
  localSearch,
  type MetricInstance,
  mettuPlaxton,
  type Neighbourhood,
  type NodeSet,
  type OwnRows,
  type Roster,
  type RulingSet,
  type RulingSetDefinition,
  type RulingSetName,
  roster,
  rulingSets,
  type SparseMisInstance,
  sparseMis,
} from '@roundtable/protocols';
import { graph, problem } from './metrics.js';

const gathering: GatherOptions = {
  keys: (board) => new Float64Array(board.n),
  edgeLimit: (n) => 4 * n,
};
const gather: Gather = createGather(gathering);
const exits: GatherExit[] = [
  { guard: gather.isWinner, target: CHOSEN },
  { guard: gather.touchesWinners, target: COVERED },
  { guard: createGather().touchesMembers, target: COVERED },
  { target: 'waiting' },
];

function isLowest({ context: { node, neighbours } }: { context: GraphContext }): boolean {
  const { live, liveCount, chosen, completeAt }: Roster = node.read(roster);
  const { running, members, winners, edges }: Gathering = node.read(gather.ledger);
  const sets: NodeSet[] = [live, chosen, members, winners];
  return (
    !running &&
    edges < liveCount + completeAt &&
    sets.every((set) => neighbours.among(set).length === 0)
  );
}

const definition: RulingSetDefinition<{ tries: number }> = {
  name: 'own',
  hops: 2,
  version: 1,
  module: import.meta.url,
  ledgers: [gather.ledger],
  context: (node) => ({ tries: node.rank }),
  chart: {
    initial: 'gathering',
    states: {
      gathering: gather.state<{ tries: number }>(({ tries }) => tries > 0, exits),
      waiting: {
        entry: assign({ tries: ({ context }) => context.tries + 1 }),
        on: { round: [{ guard: isLowest, target: CHOSEN }, { target: 'gathering' }] },
      },
    },
  },
};
export const own: RulingSet = defineRulingSet(definition);
const { name, hops, onGraph, facilityLocation } = own;
export const copy: RulingSet = { name, hops, onGraph, facilityLocation };
export const nobody: Neighbourhood = { among: (set) => new Int32Array(set.length) };

const names: RulingSetName[] = ['super-fast', 'log-star', 'log-log', 'greedy-prefix', 'luby'];
const { outputs: chosen } = await run(rulingSets[names[0]].onGraph, { instance: graph });
export const fault: string | undefined = checkRulingSet(graph, chosen, hops);
const sparse: SparseMisInstance = { graph, members: [0] };
export const inside: boolean[] = (await run(sparseMis, { instance: sparse })).outputs;

const { demands } = problem.clients;
const metric: MetricInstance = { distances: problem.distances, demands, costs: demands };
const open: number[] = mettuPlaxton(metric);
export const paid: number[] = charges(metric, open).map(
  ({ connection, opening }: Charge) => connection + opening,
);

const distances: OwnRows = { kind: 'rows', n: 2, first: 0, values: demands };
const instance: FacilityInstance = {
  ...metric,
  distances,
  kept: [0],
  maxDistance: 5,
  labels: ['a'],
};
const located: FacilityOutput[] = (await run(facilityLocation, { instance: metric })).outputs;
export const radii: [number, unknown, boolean?][] = located.map((node) => [
  node.radius + node.alpha + node.rBar,
  node.label,
  node.isAsymmetric,
]);
const search: LocalSearchInstance = { ...instance, open, sitesWanted: 1 };
const { outputs } = await run(localSearch, { instance: search });
export const connections: Connection[] = [...located, ...outputs].map(
  ({ isOpen, site, distance }) => ({ isOpen, site, distance }),
);
