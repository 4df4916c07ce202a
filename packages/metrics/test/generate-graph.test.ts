import { describe, expect, test } from 'vitest';
import {
  type GraphKind,
  generateGraph,
  graphKinds,
  networkKinds,
} from '../src/generators/index.js';
import { edgesOf, type Graph, neighboursOf } from '../src/graph.js';
import { InputError } from '../src/input-error.js';

const degreesOf = (graph: Graph) =>
  Array.from({ length: graph.n }, (_, v) => neighboursOf(graph, v).length);

/** The share of a vertex's neighbours that are also next to a given one of them. */
function clustering(graph: Graph): number {
  let [closed, paths] = [0, 0];
  for (const [u, v] of edgesOf(graph)) {
    closed += neighboursOf(graph, u).filter((w) => neighboursOf(graph, v).includes(w)).length;
    paths += neighboursOf(graph, u).length - 1;
  }
  return closed / paths;
}

describe.each(graphKinds)('%s', (kind) => {
  test('depends on the seed and on nothing else', () => {
    const graph = generateGraph(kind, { n: 200, seed: 7 });
    expect(generateGraph(kind, { n: 200, seed: 7 })).toEqual(graph);
    expect(generateGraph(kind, { n: 200, seed: 8 })).not.toEqual(graph);
  });

  test('works at the smallest sizes', () => {
    for (const n of [1, 2, 3]) expect(generateGraph(kind, { n }).offsets).toHaveLength(n + 1);
  });
});

describe.each(['gnp', 'unit-disk', 'power-law', 'cliques'] as const)('the degree of %s', (kind) => {
  test.each([0, 3, 24])('averages about %i when asked to', (degree) => {
    const mean = generateGraph(kind, { n: 4000, degree }).targets.length / 4000;
    expect(Math.abs(mean - degree)).toBeLessThanOrEqual(0.08 * degree);
  });
});

test.each(['gnp', 'cliques'] as const)('%s is complete at any degree from n-1 up', (kind) => {
  expect(new Set(degreesOf(generateGraph(kind, { n: 30, degree: 1e9 })))).toEqual(new Set([29]));
});

test('gnp has hardly any triangles, unit-disk those of the plane, cliques all', () => {
  const of = (kind: GraphKind) => clustering(generateGraph(kind, { n: 2200 }));
  expect(of('gnp')).toBeLessThan(0.02);
  expect(of('unit-disk')).toBeCloseTo(1 - (3 * Math.sqrt(3)) / (4 * Math.PI), 1);
  expect(of('cliques')).toBe(1);
});

test('power-law has hubs, and gnp has none', () => {
  const highest = (kind: GraphKind) => Math.max(...degreesOf(generateGraph(kind, { n: 4000 })));
  expect(highest('power-law')).toBeGreaterThan(150);
  expect(highest('gnp')).toBeLessThan(30);
});

test("degree-bands fills the bands of Algorithm 4's first two stages with few edges", () => {
  const n = 10_500;
  const graph = generateGraph('degree-bands', { n });
  const atLeast = (least: number) => degreesOf(graph).filter((degree) => degree >= least).length;
  expect(atLeast(Math.sqrt(n))).toBeGreaterThan(n / Math.exp(Math.sqrt(Math.E)));
  expect(atLeast(n ** 0.25) - atLeast(Math.sqrt(n))).toBeGreaterThan(0.75 * n);
  expect(graph.targets.length / 2).toBeLessThan(160_000);
});

test.each([
  ['path', 4, '0-1 1-2 2-3'],
  ['ring', 4, '0-1 0-3 1-2 2-3'],
  ['grid', 7, '0-1 0-3 1-2 1-4 2-5 3-4 3-6 4-5'],
] as const)('a %s of %i has the edges %s', (kind, n, edges) => {
  const listed = [...edgesOf(generateGraph(kind, { n }))].map(([u, v]) => `${u}-${v}`);
  expect(listed.join(' ')).toBe(edges);
});

test.each(networkKinds)('%s is connected at every size', (kind) => {
  for (const n of [1, 2, 3, 50]) {
    const graph = generateGraph(kind, { n });
    const reached = new Set([0]);
    for (const v of reached) for (const w of neighboursOf(graph, v)) reached.add(w);
    expect(reached.size).toBe(n);
    if (kind === 'tree') expect(graph.targets).toHaveLength(2 * (n - 1));
  }
});

test('a regular graph exists for every possible degree, and follows the seed', () => {
  for (let degree = 0; degree < 24; degree++) {
    const degrees = degreesOf(generateGraph('regular', { n: 24, degree }));
    expect(new Set(degrees)).toEqual(new Set([degree]));
  }
  const [one, same, other] = [1, 1, 2].map((seed) => generateGraph('regular', { n: 900, seed }));
  expect(same).toEqual(one);
  expect(other).not.toEqual(one);
  expect(clustering(one)).toBeLessThan(0.02);
});

test.each([
  ['torus', { n: 5 }, /no graph of kind "torus".*gnp.*ring/],
  ['ring', { n: 5, degree: 2 }, /Leave the degree out/],
  ['regular', { n: 5, degree: 3 }, /make it or n even/],
  ['gnp', { n: 0 }, /n must be a whole number/],
  ['gnp', { n: 5, degree: NaN }, /degree must be/],
  ['gnp', { n: 1e9 }, /1,000,000,000 vertices.*2,000,000/],
  ['cliques', { n: 1e6, degree: 1000 }, /500,000,000 edges/],
  ['degree-bands', { n: 2e6 }, /edges/],
  ['degree-bands', { n: 50, degree: 3 }, /Leave the degree out/],
])('refuses %s with %j', (kind, options, reason) => {
  const generate = () => generateGraph(kind as GraphKind, options);
  expect(generate).toThrow(InputError);
  expect(generate).toThrow(reason);
});
