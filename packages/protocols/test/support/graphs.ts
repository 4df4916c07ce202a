import { type Edge, type Graph, graphFromEdges, neighboursOf } from '@roundtable/metrics';
import fc from 'fast-check';

export const range = (length: number): number[] => Array.from({ length }, (_, at) => at);

export const ranksOf = (flags: readonly boolean[]): number[] =>
  range(flags.length).filter((rank) => flags[rank]);

export const pairsOf = (n: number): Edge[] =>
  range(n).flatMap((v) => range(v).map((u): Edge => [u, v]));

export const clique = (n: number): Graph => graphFromEdges(n, pairsOf(n));

export const path = (n: number): Graph =>
  graphFromEdges(
    n,
    range(n - 1).map((v) => [v, v + 1]),
  );

/** A clique of hubs, each with leaves of its own, among isolated vertices. */
export function hubs(n: number, count: number, leaves: number): Graph {
  const spokes = range(count * leaves).map((leaf): Edge => [leaf % count, count + leaf]);
  return graphFromEdges(n, [...pairsOf(count), ...spokes]);
}

export function neighboursIn(graph: Graph, vertex: number, set: ReadonlySet<number>): number[] {
  return [...neighboursOf(graph, vertex)].filter((neighbour) => set.has(neighbour));
}

export const smallGraphs: fc.Arbitrary<Graph> = fc.integer({ min: 1, max: 16 }).chain((n) => {
  const pairs = pairsOf(n);
  return fc.subarray(pairs).map((edges) => graphFromEdges(n, edges));
});
