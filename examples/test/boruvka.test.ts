import { run } from '@roundtable/core';
import { boruvka } from '@roundtable/examples/boruvka';
import { type Edge, graphFromEdges } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kruskal } from './sequential.js';

const graphs = fc.integer({ min: 1, max: 40 }).chain((n) => {
  const edge = fc.tuple(fc.nat(n - 1), fc.nat(n - 1), fc.nat(5));
  return fc.array(edge, { maxLength: 4 * n, size: 'max' }).map((list) => graphFromEdges(n, list));
});

/** Lengths like a ruler's marks: fragments only ever merge in pairs. */
const ruler = (n: number) =>
  graphFromEdges(
    n,
    Array.from({ length: n - 1 }, (_, u): Edge => [u, u + 1, (u + 1) & -(u + 1)]),
  );

test("finds Kruskal's forest, also with ties and several components", async () => {
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => {
      const { outputs, rounds } = await run(boruvka, { instance: graph });
      expect(outputs.map((links) => new Set(links))).toEqual(kruskal(graph));
      expect(rounds).toBeLessThanOrEqual(2 * Math.log2(graph.n) + 2);
    }),
    { seed: 1 },
  );
});

test('takes two rounds for each halving, and two to learn that nothing is left', async () => {
  const { outputs, rounds } = await run(boruvka, { instance: ruler(64) });
  expect(outputs.flat()).toHaveLength(2 * 63);
  expect(rounds).toBe(2 * 6 + 2);
});

test.each([{ transport: 'memory:?hosts=3' }, { transport: 'worker:?threads=2' }, { audit: true }])(
  'gives the same result and counts with %j',
  async (settings) => {
    const instance = ruler(50);
    expect(await run(boruvka, { instance, ...settings })).toEqual(await run(boruvka, { instance }));
  },
);
