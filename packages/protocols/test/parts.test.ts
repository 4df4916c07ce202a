import { call, defineProtocol, findFailingSeed, type Node, run } from '@roundtable/core';
import {
  type Graph,
  generateGraph,
  graphFromEdges,
  neighboursOf,
  networkKinds,
} from '@roundtable/metrics';
import { balancedRouting, bfsTree, globalSum, type Packet } from '@roundtable/protocols';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test('two global sums give the variance', async () => {
  const variance = defineProtocol({
    name: 'variance',
    size: (values: number[]) => values.length,
    inputs: (values: number[]) => (rank) => values[rank],
    context: (_: Node<number>) => ({ mean: 0, spread: 0 }),
    initial: 'mean',
    states: {
      mean: {
        entry: call(globalSum, {
          input: ({ context }) => context.node.input,
          result: ({ context, output }) => ({ mean: output / context.node.n }),
        }),
        onDone: 'spread',
      },
      spread: {
        entry: call(globalSum, {
          input: ({ context }) => (context.node.input - context.mean) ** 2,
          result: ({ context, output }) => ({ spread: output / context.node.n }),
        }),
        onDone: 'done',
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.spread,
  });
  const result = await run(variance, { instance: [2, 4, 4, 4, 5, 5, 7, 9] });
  expect(result).toMatchObject({ outputs: Array(8).fill(4), rounds: 2 });
});

function sequentialTree(graph: Graph, root: number) {
  const depths = new Map([[root, 0]]);
  for (const [v, depth] of depths) {
    for (const w of neighboursOf(graph, v)) if (!depths.has(w)) depths.set(w, depth + 1);
  }
  const depthOf = (v: number) => depths.get(v) ?? Infinity;
  const parentOf = (v: number) => neighboursOf(graph, v).find((w) => depthOf(w) < depthOf(v));
  return Array.from({ length: graph.n }, (_, v) => ({
    parent: parentOf(v),
    children: [...neighboursOf(graph, v)].filter((w) => parentOf(w) === v),
    depth: depthOf(v),
    height: depths.has(v) ? Math.max(...depths.values()) : 0,
  }));
}

test.each(networkKinds)(
  'the BFS tree of a %s is the sequential one, and all end together',
  async (kind) => {
    for (const n of [1, 2, 30]) {
      const network = generateGraph(kind, { n });
      const tree = sequentialTree(network, n >> 1);
      const active = new Set<number>();
      const onRound = (summary: { active: number }) => active.add(summary.active);
      const { outputs, rounds } = await run(bfsTree, { network, instance: n >> 1, onRound });
      expect(outputs).toEqual(tree);
      expect(rounds).toBe(3 * tree[0].height + 2);
      expect([...active]).toEqual([n]);
    }
  },
);

test('the BFS tree leaves out what its root cannot reach', async () => {
  const network = graphFromEdges(6, [
    [0, 1],
    [1, 2],
    [0, 5],
    [3, 4],
  ]);
  const { outputs } = await run(bfsTree, { network, until: 'quiet' });
  expect(outputs).toEqual(sequentialTree(network, 0));
});

test('routing delivers every packet once, with its sender', async () => {
  const packet = fc.record({ to: fc.nat(4), words: fc.array(fc.integer(), { maxLength: 3 }) });
  const loads = fc.array(fc.array(packet, { maxLength: 20 }), { minLength: 5, maxLength: 5 });
  const spell = (from: number, words: readonly number[]) => `${from}:${words}`;
  await fc.assert(
    fc.asyncProperty(loads, async (instance) => {
      const { outputs } = await run(balancedRouting, { instance, audit: true });
      for (const [rank, received] of outputs.entries()) {
        const due = instance.flatMap((packets, from) =>
          packets.filter(({ to }) => to === rank).map(({ words }) => spell(from, words)),
        );
        expect(received.map(({ from, words }) => spell(from, words)).sort()).toEqual(due.sort());
      }
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('routing takes four rounds for n packets on one link, and few for n from all to all', async () => {
  const n = 40;
  const loads = (to: (from: number, at: number) => number) =>
    Array.from({ length: n }, (_, from) =>
      Array.from({ length: n }, (_, at): Packet => ({ to: to(from, at), words: [at] })),
    );
  expect((await run(balancedRouting, { instance: loads((from) => (from + 1) % n) })).rounds).toBe(
    4,
  );
  const slow = await findFailingSeed(balancedRouting, {
    instance: loads((_, at) => at),
    seeds: 5,
    invariant: ({ rounds }) => rounds <= 10,
  });
  expect(slow).toBeUndefined();
});

test.each([
  [{ to: 2, words: [] }, /packet is for node 2/],
  [{ to: 1, words: [1, 2, 3, 4] }, /put 5 words/],
])('routing refuses the packet %j', async (packet, words) => {
  await expect(run(balancedRouting, { instance: [[packet], []] })).rejects.toThrow(words);
});
