import { run } from '@roundtable/core';
import { synchronizedBfs } from '@roundtable/examples/synchronizer';
import { edgesOf, generateGraph, graphFromEdges } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { onEveryTransport } from './everywhere.js';
import { hops } from './sequential.js';

const adversary = { delay: 4, duplicates: 0.2 };

onEveryTransport([synchronizedBfs], (play) => {
  test('gives the hops and marks a tree of shortest paths, though messages are late or doubled', async () => {
    const network = generateGraph('regular', { n: 30, degree: 3 });
    const { outputs, late, doubled, trace } = await play(synchronizedBfs, { network, adversary });
    expect(outputs).toEqual(hops(network));
    expect(Math.min(late ?? 0, doubled ?? 0)).toBeGreaterThan(20);
    const marks = trace?.rounds.flatMap(({ marks = [] }) => marks) ?? [];
    expect(marks.map(({ node, to }) => outputs[node] - outputs[to[0]])).toEqual(Array(29).fill(1));
  });
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'ends by itself where the network falls apart, with seed %i',
  async (seed) => {
    const edges = edgesOf(generateGraph('gnp', { n: 14, degree: 2.5, seed }));
    const network = graphFromEdges(16, [...edges, [14, 15]]);
    const pauses = [{ node: seed, rounds: [1 + (seed % 2), 9] as const }];
    const { outputs } = await run(synchronizedBfs, {
      network,
      seed,
      adversary: { ...adversary, pauses },
    });
    expect(outputs).toEqual(hops(network));
  },
);

test('reaches the far end of a path through all nodes', async () => {
  const network = generateGraph('path', { n: 6 });
  expect((await run(synchronizedBfs, { network, adversary })).outputs).toEqual([0, 1, 2, 3, 4, 5]);
});
