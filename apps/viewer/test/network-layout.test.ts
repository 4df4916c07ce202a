import { type Edge, edgesOf, type Graph, graphFromEdges } from '@roundtable/metrics';
import { expect, it } from 'vitest';
import { layOutNetwork } from '../src/data/network-layout.js';

/** Ranks are shuffled, so that their order gives a layout no hint. */
function graphOf(n: number, neighbours: (node: number) => number[]): Graph {
  const shuffled = (node: number): number => (node * 7919) % n;
  const edges = [...Array(n).keys()].flatMap((u) =>
    neighbours(u).map((v): Edge => [shuffled(u), shuffled(v)]),
  );
  return graphFromEdges(n, edges);
}

const grid = (columns: number, rows: number): Graph =>
  graphOf(columns * rows, (node) => [
    ...(node % columns ? [node - 1] : []),
    ...(node >= columns ? [node - columns] : []),
  ]);

function crossingsOf(graph: Graph): number {
  const [x, y] = layOutNetwork(graph);
  const side = (a: number, b: number, c: number): number =>
    (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
  const edges = [...edgesOf(graph)];
  let crossings = 0;
  for (const [a, b] of edges) {
    for (const [c, d] of edges) {
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) crossings++;
    }
  }
  expect(new Set(Array.from(x, (_, at) => `${x[at]} ${y[at]}`)).size).toBe(graph.n);
  return crossings;
}

it.each([
  ['a ring', graphOf(50, (node) => [(node + 1) % 50])],
  ['a path', graphOf(50, (node) => (node ? [node - 1] : []))],
  ['a grid', grid(9, 6)],
  ['a grid too large for springs', grid(60, 40)],
  ['a star', graphOf(20, (node) => (node ? [0] : []))],
  ['a star and loners', graphOf(20, (node) => (node && node < 15 ? [0] : []))],
  ['a binary tree', graphOf(15, (node) => (node ? [(node - 1) >> 1] : []))],
  ['one node', graphOf(1, () => [])],
])('lays out %s with no crossing, and no node on another', (_, graph) => {
  expect(crossingsOf(graph)).toBe(0);
});

it('gives the same picture every time', () => {
  const star = graphOf(30, (node) => (node ? [0] : []));
  expect(layOutNetwork(star)).toEqual(layOutNetwork(star));
});
