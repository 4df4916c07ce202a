import { run } from '@roundtable/core';
import { generateGraph } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CHOSEN,
  COVERED,
  checkRulingSet,
  createGather,
  defineRulingSet,
  type GraphContext,
  roster,
} from '../src/index.js';
import { greedy } from './support/algorithm-4.js';
import { locate } from './support/brute-force.js';
import { metricCases } from './support/cases.js';
import { range, ranksOf } from './support/graphs.js';

type Scope = { context: GraphContext };

const isLowest = ({ context: { node, neighbours } }: Scope): boolean =>
  neighbours.among(node.read(roster).live).every((other) => other > node.rank);
const isBeaten = ({ context: { node, neighbours } }: Scope): boolean =>
  neighbours.among(node.read(roster).chosen).length > 0;

const lowestFirst = defineRulingSet({
  name: 'lowest-first',
  hops: 1,
  chart: {
    on: { round: [{ guard: isBeaten, target: COVERED }, { guard: isLowest, target: CHOSEN }, {}] },
  },
});

const gather = createGather();
const allAtOnce = defineRulingSet({
  name: 'all-at-once',
  hops: 1,
  ledgers: [gather.ledger],
  chart: gather.state(
    () => true,
    [{ guard: gather.isWinner, target: CHOSEN }, { target: COVERED }],
  ),
});

describe.each([lowestFirst, allAtOnce])('$name', (set) => {
  test('runs alone', async () => {
    const graph = generateGraph('gnp', { n: 80 });
    const { outputs } = await run(set.onGraph, { instance: graph });
    expect(checkRulingSet(graph, outputs, set.hops)).toBeUndefined();
    expect(ranksOf(outputs)).toEqual(greedy(graph, range(graph.n)));
  });

  test('serves as step 4 of Algorithm 1', async () => {
    // On so few nodes Algorithm 4 is greedy in rank order too.
    const property = fc.asyncProperty(metricCases, async ({ instance }) => {
      const { outputs } = await run(set.facilityLocation, { instance });
      expect(outputs).toEqual(await locate(instance, 'super-fast'));
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
