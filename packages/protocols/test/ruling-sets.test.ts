import { run } from '@roundtable/core';
import { generateGraph, graphFromEdges, graphKinds } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { checkRulingSet, rulingSets } from '../src/index.js';
import { clique, pairsOf, path, range, ranksOf, smallGraphs } from './support/graphs.js';
import { drawsOf, observe } from './support/observe.js';
import { logLog, names, sequential } from './support/sequential-ruling-sets.js';

describe.each(names)('%s', (name) => {
  const set = rulingSets[name];

  test('is independent, covers, and equals its sequential version on small graphs', async () => {
    const property = fc.asyncProperty(smallGraphs, fc.nat(), async (graph, seed) => {
      const { outputs } = await run(set.onGraph, { instance: graph, seed });
      expect(checkRulingSet(graph, outputs, set.hops)).toBeUndefined();
      expect(ranksOf(outputs)).toEqual(sequential[name](graph, await drawsOf(graph.n, seed)));
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test.each(graphKinds)('does the same on a dense %s graph', async (kind) => {
    const graph = generateGraph(kind, { n: 200, degree: kind === 'degree-bands' ? undefined : 24 });
    const { outputs } = await run(set.onGraph, { instance: graph, seed: 2 });
    expect(checkRulingSet(graph, outputs, set.hops)).toBeUndefined();
    expect(ranksOf(outputs)).toEqual(sequential[name](graph, await drawsOf(graph.n, 2)));
  });

  test('chooses a lone vertex, both of two apart, and one of two neighbours', async () => {
    expect((await observe(set, clique(1))).chosen).toEqual([0]);
    expect((await observe(set, graphFromEdges(2, []))).chosen).toEqual([0, 1]);
    expect((await observe(set, clique(2))).chosen).toHaveLength(1);
  });
});

describe('log-star', () => {
  const set = rulingSets['log-star'];

  test.runIf(isThorough)('finds an MIS of every graph of up to five vertices', async () => {
    for (let n = 1; n <= 5; n++) {
      const pairs = pairsOf(n);
      for (let mask = 0; mask < 2 ** pairs.length; mask++) {
        const edges = pairs.filter((_, bit) => (mask >> bit) & 1);
        const graph = graphFromEdges(n, edges);
        const { outputs } = await run(set.onGraph, { instance: graph });
        expect(checkRulingSet(graph, outputs, 1), `edges ${edges.join(' ')}`).toBeUndefined();
      }
    }
  });

  test('repeats its stages, phases and competitions, and ignores the seed', async () => {
    const graph = generateGraph('gnp', { n: 300, degree: 12 });
    const { trace, chosen } = await observe(set, graph);
    for (const loop of ['stage', 'phase', 'competition']) {
      const counts = trace.rounds.map(({ notes }) => Number(notes[loop] ?? 0));
      expect(Math.max(...counts), loop).toBeGreaterThan(1);
    }
    expect((await observe(set, graph, 2)).chosen).toEqual(chosen);
  });

  test('does not crawl along a path whose ranks ascend', async () => {
    const graph = path(512);
    const { outputs, rounds } = await observe(set, graph);
    expect(checkRulingSet(graph, outputs, 1)).toBeUndefined();
    expect(rounds).toBeLessThanOrEqual(21);
  });
});

test('greedy-prefix gathers at most 2n edges at a time, over several iterations', async () => {
  const graph = generateGraph('gnp', { n: 300, degree: 20 });
  const { iterations } = await observe(rulingSets['greedy-prefix'], graph);
  expect(iterations.length).toBeGreaterThan(1);
  expect(iterations[0].edges).toBeGreaterThan(2 * graph.n - 40);
  for (const { edges } of iterations) expect(edges).toBeLessThanOrEqual(2 * graph.n);
});

test('log-log calls off a gather of more than 4n edges and samples again', async () => {
  // Under this seed the first sample is the whole clique, which few seeds achieve.
  const [graph, seed] = [clique(10), 198];
  const expected = logLog(graph, await drawsOf(graph.n, seed));
  const { iterations, chosen, trace } = await observe(rulingSets['log-log'], graph, seed);
  expect(iterations.map(({ edges }) => edges)).toEqual(expected.sampledEdges);
  expect(expected.sampledEdges[0]).toBe(45);
  expect(chosen).toEqual(expected.chosen);
  const retry = trace.rounds.findIndex(({ notes }) => notes.iteration === 2);
  const sentBefore = trace.rounds.slice(0, retry).flatMap(({ traffic }) => Object.keys(traffic));
  expect(sentBefore).toEqual(['degree', 'member', 'outdegree', 'degree']);
});

describe('the checker', () => {
  const check = (chosen: number[], hops: number): string | undefined =>
    checkRulingSet(
      path(5),
      range(5).map((v) => chosen.includes(v)),
      hops,
    );

  test('accepts a set that covers in exactly the hops allowed', () => {
    expect(check([2], 2)).toBeUndefined();
    expect(check([0, 3], 1)).toBeUndefined();
  });

  test('names two chosen neighbours, a vertex out of reach, and a wrong length', () => {
    expect(check([0, 3, 4], 2)).toBe('Vertices 3 and 4 are neighbours, and both are chosen.');
    expect(check([1], 2)).toBe('Vertex 4 is more than 2 hops from the set.');
    expect(check([2], 1)).toBe('Vertex 0 is more than 1 hop from the set.');
    expect(check([], 2)).toMatch('Vertex 0');
    expect(checkRulingSet(path(5), [true], 2)).toBe('There are 1 answers for 5 vertices.');
  });
});
