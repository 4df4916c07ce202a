// Where a literal reading of Algorithm 4 goes wrong.

import { run, type Trace } from '@roundtable/core';
import { type Graph, generateGraph } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { checkRulingSet, rulingSets } from '../src/index.js';
import { algorithm4 } from './support/algorithm-4.js';
import { clique, hubs, range } from './support/graphs.js';
import { drawsOf, liveIn, type Observed, observe } from './support/observe.js';

/** Runs it, and requires the set, the loops taken and each e[M] of the sequential version. */
async function verified(graph: Graph, seed = 1): Promise<Observed> {
  const observed = await observe(rulingSets['super-fast'], graph, seed);
  const { chosen, steps } = observed;
  expect(checkRulingSet(graph, observed.outputs, 2)).toBeUndefined();
  expect({ chosen, steps }).toEqual(algorithm4(graph, await drawsOf(graph.n, seed)));
  return observed;
}

const cliques = generateGraph('cliques', { n: 400, degree: 20 });

test.each([1, 2, 3])('line 9 samples live nodes only (seed %i)', async (seed) => {
  const { iterations } = await verified(cliques, seed);
  expect(iterations.length).toBeGreaterThan(1);
  const literal = algorithm4(cliques, await drawsOf(400, seed), { samplesRemoved: true });
  const flags = range(400).map((v) => literal.chosen.includes(v));
  expect(checkRulingSet(cliques, flags, 2)).toMatch('both are chosen');
});

test('|S(d)| costs a round of degrees before the loops and after each iteration', async () => {
  const { trace, iterations } = await verified(cliques);
  const starts = trace.rounds.filter(({ notes }) => notes.iteration !== undefined);
  const censuses = trace.rounds.filter(({ traffic }) => traffic.degree);
  expect(iterations.length).toBeGreaterThan(1);
  expect(censuses.map(({ round }) => round + 1)).toEqual(starts.map(({ round }) => round));
  for (const { round, traffic } of censuses) {
    expect(traffic.degree).toBe(liveIn(trace, round).size * 399);
  }
  const departures = trace.rounds.reduce((sum, { traffic }) => sum + (traffic.decided ?? 0), 0);
  expect(departures).toBe(400 * 399);
});

test('line 12 removes N(M), which leaves some vertex two hops from the set', async () => {
  const graph = generateGraph('gnp', { n: 400, degree: 25 });
  const { outputs, iterations } = await verified(graph);
  expect(iterations.length).toBeGreaterThan(0);
  expect(checkRulingSet(graph, outputs, 1)).toMatch('more than 1 hop');
});

test('line 22 gathers all 4,950 edges of the 100-clique, in 54 rounds', async () => {
  const { steps, rounds } = await verified(clique(100));
  expect(steps).toEqual([{ stage: 'remainder', phase: '-', iteration: '-', edges: 4950 }]);
  expect(rounds).toBe(54);
});

test('the first stage begins at 101 nodes, and iterates only if many degrees reach √n', async () => {
  expect((await verified(clique(101))).steps[0]).toMatchObject({ stage: 1, iteration: 1 });
  const sparse = await verified(generateGraph('gnp', { n: 400, degree: 6 }));
  expect(sparse.steps.map(({ stage }) => stage)).toEqual(['remainder']);
});

test.runIf(isThorough)(
  'above 10,000 nodes there are two stages, each with phases and iterations',
  async () => {
    const { iterations, trace } = await verified(generateGraph('degree-bands', { n: 10_201 }));
    const phasesOf = (stage: number): Set<unknown> =>
      new Set(iterations.filter((step) => step.stage === stage).map(({ phase }) => phase));
    expect(phasesOf(1).size).toBeGreaterThan(1);
    expect(phasesOf(2).size).toBeGreaterThan(0);
    expect(trace.states).toContain('rulingSet.stage.phase.iteration.gather.rebroadcast');
  },
);

test.runIf(isThorough)(
  'a threshold below 1 makes a single vertex of high degree iterate',
  async () => {
    // n / e^√d is 0.98 at 5,600 nodes and 1.14 at 4,900. Rounding either would swap the two.
    const below = await verified(hubs(5600, 1, 80));
    expect(below.steps[0]).toMatchObject({ stage: 1, phase: 5, iteration: 1 });
    const above = await verified(hubs(4900, 1, 80));
    expect(above.steps[0]).toMatchObject({ stage: 1, phase: 'sweep' });
  },
);

test('removed nodes still relay edges', async () => {
  const options = { instance: cliques, trace: { messagesUpTo: 400 } };
  const trace = (await run(rulingSets['super-fast'].onGraph, options)).trace as Trace;
  const removedRelays = trace.rounds.flatMap(({ round, sent = [] }) => {
    const live = liveIn(trace, round);
    return sent.filter(({ kind, from, to }) => kind === 'edge' && to === null && !live.has(from));
  });
  expect(removedRelays).not.toHaveLength(0);
});
