import { call, defineProtocol, type Node } from '@roundtable/core';
import { type Graph, neighboursOf } from '@roundtable/metrics';
import { balancedRouting, type Delivery, globalSum, type Packet } from '@roundtable/protocols';

type Vertex = Node<Int32Array>;

/** The vertices fall into ∛n groups, and a node is in charge of each triple of groups. */
const groupCount = (n: number): number => Math.floor(Math.cbrt(n));

function inCharge(n: number, vertices: readonly number[]): number {
  const groups = groupCount(n);
  const triple = vertices.map((vertex) => vertex % groups).sort((a, b) => a - b);
  return triple.reduce((rank, group) => rank * groups + group);
}

/** Each edge goes from its lower end to every node whose triple could close it. */
function edgesToSend({ n, rank, input }: Vertex): Packet[] {
  const thirds = [...Array(groupCount(n)).keys()];
  return [...input]
    .filter((other) => other > rank)
    .flatMap((other) =>
      thirds.map((third) => ({ to: inCharge(n, [rank, other, third]), words: [other] })),
    );
}

function countAmong(edges: readonly Delivery[], { n, rank }: Vertex): number {
  const above = new Map<number, Set<number>>();
  for (const { from, words } of edges)
    above.set(from, (above.get(from) ?? new Set<number>()).add(words[0]));
  let count = 0;
  for (const {
    from: u,
    words: [v],
  } of edges) {
    for (const w of above.get(v) ?? []) {
      if (above.get(u)?.has(w) && inCharge(n, [u, v, w]) === rank) count++;
    }
  }
  return count;
}

/** Counts a graph's triangles on the clique, where each node starts with its own edges. */
export const triangles = defineProtocol({
  name: 'triangles',
  module: import.meta.url,
  size: (graph: Graph) => graph.n,
  inputs: (graph: Graph) => (rank) => neighboursOf(graph, rank),
  context: (_: Vertex) => ({ count: 0 }),
  initial: 'routing',
  states: {
    routing: {
      entry: call(balancedRouting, {
        input: ({ context }) => edgesToSend(context.node),
        result: ({ context, output }) => ({ count: countAmong(output, context.node) }),
      }),
      onDone: 'adding',
    },
    adding: {
      entry: call(globalSum, {
        input: ({ context }) => context.count,
        result: ({ output }) => ({ count: output }),
      }),
      onDone: 'counted',
    },
    counted: { type: 'final' },
  },
  output: ({ context }) => context.count,
});
