import { run } from '@roundtable/core';
import { spanningTree } from '@roundtable/examples/spanning-tree';
import { type Edge, edgesOf, type Graph, generateGraph, graphFromEdges } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onEveryTransport } from './everywhere.js';
import { kruskal } from './sequential.js';

const treeNeighbours = (graph: Graph) =>
  kruskal(graph).map((links, rank) =>
    [...links].map(({ u, v }) => (u === rank ? v : u)).sort((a, b) => a - b),
  );

onEveryTransport([spanningTree], (play) => {
  test("finds Kruskal's tree, and marks it", async () => {
    const grid = [...edgesOf(generateGraph('grid', { n: 16 }))];
    const network = graphFromEdges(
      16,
      grid.map(([u, v]): Edge => [u, v, ((7 * u + 11 * v) % 13) + 0.5]),
    );
    const { outputs, trace } = await play(spanningTree, { network });
    expect(outputs).toEqual(treeNeighbours(network));
    expect(outputs).not.toEqual(treeNeighbours(graphFromEdges(16, grid)));
    const marks = new Map(
      trace?.rounds.flatMap(({ marks = [] }) =>
        marks.map(({ node, to }) => [node, to.toSorted((a, b) => a - b)] as const),
      ),
    );
    expect(outputs.map((_, rank) => marks.get(rank))).toEqual(outputs);
  });
});

test('finds the forest of any network, also with ties, in log n phases', async () => {
  const networks = fc.integer({ min: 1, max: 16 }).chain((n) => {
    const edges = fc.array(fc.tuple(fc.nat(n - 1), fc.nat(n - 1), fc.nat(5)), {
      maxLength: 3 * n,
      size: 'max',
    });
    return edges.map((list) => graphFromEdges(n, list));
  });
  await fc.assert(
    fc.asyncProperty(networks, async (network) => {
      const { outputs, rounds } = await run(spanningTree, { network });
      expect(outputs).toEqual(treeNeighbours(network));
      expect(rounds).toBeLessThanOrEqual((2 * network.n + 2) * (Math.log2(network.n) + 1));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('waits long enough for a flood along a path through all nodes', async () => {
  const network = graphFromEdges(
    12,
    Array.from({ length: 11 }, (_, u): Edge => [u, u + 1, u + 1]),
  );
  expect((await run(spanningTree, { network })).outputs).toEqual(treeNeighbours(network));
});
