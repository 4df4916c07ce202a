import { defineProtocol, type Protocol } from '@roundtable/core';
import type { Graph } from '@roundtable/metrics';
import { createGather } from './gather/gather.js';
import { Relay } from './gather/relay.js';
import { GraphNeighbourhood, nodeSet } from './neighbourhood.js';

export interface SparseMisInstance {
  readonly graph: Graph;
  /** M. Default: every vertex. */
  readonly members?: readonly number[];
}

const gather = createGather();

/** Algorithm 3 alone. A node's output says whether it is in the MIS of the subgraph on M. */
export const sparseMis: Protocol<SparseMisInstance, boolean> = defineProtocol({
  name: 'sparse-mis',
  module: import.meta.url,
  size: ({ graph }: SparseMisInstance) => graph.n,
  inputs({ graph, members }: SparseMisInstance) {
    const set = members && nodeSet(graph.n, members);
    return (rank) => ({
      isMember: set?.[rank] !== 0,
      neighbours: new GraphNeighbourhood(graph, rank),
    });
  },
  ledgers: [gather.ledger],
  context: ({ input }) => ({ ...input, relay: new Relay() }),
  initial: 'gather',
  states: {
    gather: gather.state<{ isMember: boolean }>(
      ({ isMember }) => isMember,
      [{ guard: gather.isWinner, target: '#inside' }, { target: '#outside' }],
    ),
    inside: { id: 'inside', type: 'final' },
    outside: { id: 'outside', type: 'final' },
  },
  output: gather.isWinner,
});
