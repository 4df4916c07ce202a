// The analysis of Algorithm 4, on runs of the protocol. Expectations are taken over fixed seeds.
import { generateGraph } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { checkRulingSet, rulingSets } from '../src/index.js';
import { t } from './support/algorithm-4.js';
import { hubs, neighboursIn, range } from './support/graphs.js';
import { liveIn, type Observed, observe } from './support/observe.js';

const superFast = rulingSets['super-fast'];
const [n, d] = [400, 20];
const graphs = [
  generateGraph('cliques', { n, degree: 20 }),
  generateGraph('gnp', { n, degree: 25 }),
  generateGraph('gnp', { n, degree: 300 }),
  generateGraph('power-law', { n, degree: 30 }),
];

const runsByGraph: Observed[][] = [];
for (const graph of graphs) {
  const runs: Observed[] = [];
  for (const seed of range(5)) runs.push(await observe(superFast, graph, seed));
  runsByGraph.push(runs);
}
const allRuns = runsByGraph.flat();

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;

test('Lemma 4: a stage ends with the first phase k in which t(k) exceeds d', async () => {
  // Five hubs are too few for every phase but the last.
  const all = [...allRuns, await observe(superFast, hubs(n, 5, 20))];
  const phases = all.flatMap(({ iterations }) => iterations.map(({ phase }) => Number(phase)));
  expect(Math.max(...phases)).toBe(range(8).find((k) => t(k) > d));
});

test('Lemma 5: an iteration of phase k starts with |S(d)| ≤ n/t(k)', () => {
  for (const [at, graph] of graphs.entries()) {
    for (const { trace } of runsByGraph[at]) {
      const starts = trace.rounds.filter(({ notes }) => typeof notes.phase === 'number');
      expect(starts).not.toHaveLength(0);
      for (const { round, notes } of starts) {
        const live = liveIn(trace, round);
        const S = [...live].filter((v) => neighboursIn(graph, v, live).length >= d);
        expect(S.length).toBeLessThanOrEqual(n / t(Number(notes.phase)));
      }
      const afterStage = trace.rounds.find(({ notes }) => notes.stage === 'remainder');
      const left = liveIn(trace, afterStage?.round ?? trace.rounds.length);
      expect([...left].filter((v) => neighboursIn(graph, v, left).length >= d)).toEqual([]);
    }
  }
});

test('Lemma 6: the result is a 2-ruling set', () => {
  for (const [at, graph] of graphs.entries()) {
    for (const { outputs } of runsByGraph[at]) {
      expect(checkRulingSet(graph, outputs, 2)).toBeUndefined();
    }
  }
});

test('Lemma 7: an iteration gathers at most 2n edges on average', () => {
  for (const runs of runsByGraph) {
    const edges = runs.flatMap(({ iterations }) => iterations.map((step) => step.edges));
    expect(mean(edges)).toBeGreaterThan(0);
    expect(mean(edges)).toBeLessThanOrEqual(2 * n);
  }
});

test('Lemma 8: a phase that iterates does so fewer than twice on average', () => {
  for (const runs of runsByGraph) {
    const iterations = runs.flatMap((observed) => observed.iterations);
    const phases = iterations.filter(({ iteration }) => iteration === 1);
    expect(iterations.length / phases.length).toBeLessThan(2);
  }
});

test('Lemma 9: what is left of S(d) for line 18 has at most n/e^√d vertices', async () => {
  // n/e^√d is 4.57, so four hubs are swept at once and five are not.
  const four = await observe(superFast, hubs(n, 4, 20));
  expect(four.steps[0]).toEqual({ stage: 1, phase: 'sweep', iteration: '-', edges: 6 });
  const five = await observe(superFast, hubs(n, 5, 20));
  expect(five.steps[0]).toMatchObject({ stage: 1, phase: 4, iteration: 1 });
});

test('Theorem 3: each gather adds at most 5 + ⌈e[M]/n⌉ rounds, and nothing else adds any', () => {
  for (const { rounds, steps } of allRuns) {
    const allowed = steps.reduce((sum, { edges }) => sum + 5 + Math.ceil(edges / n), 1);
    expect(rounds).toBeLessThanOrEqual(allowed);
  }
});
