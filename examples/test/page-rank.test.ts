import { run } from '@roundtable/core';
import { pageRank } from '@roundtable/examples/page-rank';
import { graphFromEdges, neighboursOf } from '@roundtable/metrics';
import { expect, test } from 'vitest';

// A triangle with a tail, a separate pair, and a page with no link.
const graph = graphFromEdges(8, [
  [0, 1],
  [1, 2],
  [0, 2],
  [2, 3],
  [3, 4],
  [5, 6],
]);

/** Gauss-Jordan elimination on (I − 0.85·P)·r = 0.15/n. Its columns are diagonally dominant. */
function solved() {
  const { n } = graph;
  const share = (from: number, to: number) => {
    const links = neighboursOf(graph, from);
    return links.length === 0 ? 1 / n : Number(links.includes(to)) / links.length;
  };
  const pages = [...Array(n).keys()];
  const rows = pages.map((to) => [
    ...pages.map((from) => Number(from === to) - 0.85 * share(from, to)),
    0.15 / n,
  ]);
  for (const pivot of pages) {
    for (const row of rows.filter((_, at) => at !== pivot)) {
      const factor = row[pivot] / rows[pivot][pivot];
      for (let at = 0; at <= n; at++) row[at] -= factor * rows[pivot][at];
    }
  }
  return rows.map((row, at) => row[n] / row[at]);
}

test('solves the linear system, alike on threads and in an audit', async () => {
  const result = await run(pageRank, { instance: graph });
  expect(result.outputs).toEqual(solved().map((rank) => expect.closeTo(rank, 8)));
  expect(result.messages).toBe(result.rounds * 8 * 7);
  expect(await run(pageRank, { instance: graph, transport: 'worker:?threads=2' })).toEqual(result);
  expect(await run(pageRank, { instance: graph, audit: true })).toEqual(result);
});

test('asked to wrap up, it gives the ranks so far', async () => {
  const hurry = new AbortController();
  const { outputs, rounds } = await run(pageRank, {
    instance: graph,
    wrapUp: hurry.signal,
    onRound: ({ round }) => round === 3 && hurry.abort(),
  });
  expect(rounds).toBe(3);
  expect(outputs.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
});
