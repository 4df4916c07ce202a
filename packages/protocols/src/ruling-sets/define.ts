import { defineProtocol, type Protocol } from '@roundtable/core';
import type { Graph } from '@roundtable/metrics';
import type { FacilityInstance } from '../facility-location/instance.js';
import { type FacilityOutput, facilityLocation } from '../facility-location/protocol.js';
import type { GraphContext } from '../gather/gather.js';
import { Relay } from '../gather/relay.js';
import { GraphNeighbourhood, type Neighbourhood } from '../neighbourhood.js';
import { type RulingSetDefinition, rulingSetStates } from './part.js';
import { isComplete, roster } from './roster.js';

export interface RulingSet {
  readonly name: string;
  readonly hops: number;
  /** The ruling set alone. A node's output says whether it is in the set. */
  readonly onGraph: Protocol<Graph, boolean>;
  /** Algorithm 1 with this ruling set as its step 4. */
  readonly facilityLocation: Protocol<FacilityInstance, FacilityOutput>;
}

export function defineRulingSet<Variables = unknown>(
  part: RulingSetDefinition<Variables>,
): RulingSet {
  // Machines are built on first use, since a program seldom runs more than one of them.
  let alone: RulingSet['onGraph'] | undefined;
  let composed: RulingSet['facilityLocation'] | undefined;
  return {
    name: part.name,
    hops: part.hops,
    get onGraph() {
      alone ??= onGraph(part as RulingSetDefinition);
      return alone;
    },
    get facilityLocation() {
      composed ??= facilityLocation(part as RulingSetDefinition);
      return composed;
    },
  };
}

function onGraph(part: RulingSetDefinition): Protocol<Graph, boolean> {
  return defineProtocol<Graph, Neighbourhood, Omit<GraphContext, 'node'>, boolean>({
    name: `ruling-set/${part.name}`,
    version: part.version ?? 1,
    module: part.module,
    size: (graph: Graph) => graph.n,
    inputs: (graph: Graph) => (rank) => new GraphNeighbourhood(graph, rank),
    ledgers: [roster, ...(part.ledgers ?? [])],
    context: (node) => ({
      ...(part.context?.(node) ?? {}),
      neighbours: node.input,
      relay: new Relay(),
    }),
    initial: 'rulingSet',
    states: {
      ...rulingSetStates(part, {
        chosen: { until: isComplete, next: [{ target: '#inside' }] },
        covered: { until: isComplete, next: [{ target: '#outside' }] },
      }),
      inside: { id: 'inside', type: 'final' },
      outside: { id: 'outside', type: 'final' },
    },
    output: ({ context: { node } }) => node.read(roster).chosen[node.rank] === 1,
  });
}
