import {
  type Edge,
  graphFromArcs,
  graphFromEdges,
  limits,
  type Problem,
} from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { solve } from '../src/index.js';
import { verify } from '../src/verify/index.js';

const range = (length: number): number[] => Array.from({ length }, (_, at) => at);
const places = (count: number) => ({
  ids: range(count).map(String),
  demands: new Float64Array(count).fill(1),
});

test.each([
  ['the same places', undefined],
  ['sites of their own', Int32Array.of(0, 3, 6, 7)],
])('one-way streets run from the client to the site, with %s', async (_, sites) => {
  const graph = graphFromArcs(
    18,
    range(18).map((at): Edge => [at, (at + 1) % 18, 1]),
  );
  const clients = Int32Array.from(range(16), (at) => (at % 4) + 3);
  const problem: Problem = {
    clients: places(16),
    sites: places((sites ?? clients).length),
    distances: { kind: 'graph', graph, isDirected: true, clients, sites },
  };
  // All go forward to vertex 6, by 3, 2, 1 and 0 steps.
  const result = await solve(problem, { open: 1 });
  expect(result).toMatchObject({ cost: 4 * 6, status: 'optimal' });
  expect(verify(problem, result, { open: 1 }).failures).toEqual([]);
  const backwards = graphFromArcs(
    18,
    range(18).map((at): Edge => [(at + 1) % 18, at, 1]),
  );
  const other = { ...problem, distances: { ...problem.distances, graph: backwards } };
  expect(verify(other, result, { open: 1 }).isValid).toBe(false);
});

test.runIf(isThorough)(
  'a graph too large for a table is solved and verified',
  { timeout: 240_000 },
  async () => {
    // Stars of five vertices, in a row and far apart: each opens its centre.
    const stars = limits.graphVertices / 5 + 1;
    const edges = range(5 * stars).map(
      (at): Edge => (at % 5 ? [at, at - (at % 5), 0.1] : [at, Math.max(0, at - 5), 50]),
    );
    const all = places(5 * stars);
    const problem: Problem = {
      clients: all,
      sites: all,
      distances: { kind: 'graph', graph: graphFromEdges(5 * stars, edges) },
    };
    const result = await solve(problem, { openingCost: 2 });
    expect(result.cost).toBeCloseTo(2.4 * stars, 6);
    expect(result.gap).toBeLessThan(1e-3);
    expect(verify(problem, result, { openingCost: 2 }).failures).toEqual([]);
  },
);
