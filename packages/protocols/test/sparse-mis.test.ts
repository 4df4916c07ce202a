import { run } from '@roundtable/core';
import { edgesOf, generateGraph, graphFromEdges } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sparseMis } from '../src/index.js';
import { greedy } from './support/algorithm-4.js';
import { clique, pairsOf, path, range, ranksOf, smallGraphs } from './support/graphs.js';

test('Theorem 2: an MIS of M in 3 + ⌈e[M]/n⌉ rounds', async () => {
  const instances = smallGraphs.chain((graph) =>
    fc.subarray(range(graph.n)).map((members) => ({ graph, members })),
  );
  const property = fc.asyncProperty(instances, async (instance) => {
    const { graph, members } = instance;
    const { outputs, rounds } = await run(sparseMis, { instance });
    expect(ranksOf(outputs)).toEqual(greedy(graph, members));
    const edges = [...edgesOf(graph)].filter(
      ([u, v]) => members.includes(u) && members.includes(v),
    ).length;
    // With nothing to relay, it ends as soon as everyone knows that.
    const early = members.length === 0 ? 1 : 2;
    expect(rounds).toBe(edges === 0 ? early : 3 + Math.ceil(edges / graph.n));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([3, 20, 60])('the count holds for a whole graph of mean degree %i', async (degree) => {
  const graph = generateGraph('gnp', { n: 120, degree });
  const { outputs, rounds } = await run(sparseMis, { instance: { graph } });
  expect(ranksOf(outputs)).toEqual(greedy(graph, range(graph.n)));
  expect(rounds).toBe(3 + Math.ceil(graph.targets.length / 2 / graph.n));
});

test('edge number l goes to node l mod n, which broadcasts it', async () => {
  const graph = clique(5);
  const { trace } = await run(sparseMis, { instance: { graph }, trace: true });
  const sent = trace?.rounds.flatMap((round) => round.sent ?? []) ?? [];
  for (const [label, [u, v]] of [...edgesOf(graph)].entries()) {
    const hops = sent.filter(({ fields }) => fields.u === u && fields.v === v);
    expect(hops.map(({ from, to }) => [from, to])).toEqual([
      [u, label % 5],
      [label % 5, null],
    ]);
  }
});

test('a member with no edge joins the MIS, and a bystander with none does not', async () => {
  const instance = { graph: graphFromEdges(4, [[0, 1]]), members: [0, 1, 3] };
  expect(ranksOf((await run(sparseMis, { instance })).outputs)).toEqual([0, 3]);
});

test('nodes outside M relay too', async () => {
  const instance = { graph: graphFromEdges(45, pairsOf(10)), members: range(10) };
  const { rounds, trace } = await run(sparseMis, { instance, trace: true });
  expect(rounds).toBe(4);
  expect(trace?.rounds[3].sent?.map(({ from }) => from)).toEqual(range(45));
});

test('greedy takes the members in rank order', async () => {
  const instance = { graph: path(4), members: [3, 2, 1, 0] };
  expect(ranksOf((await run(sparseMis, { instance })).outputs)).toEqual([0, 2]);
});
