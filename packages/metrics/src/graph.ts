import { InputError } from './input-error.js';

/** An undirected graph. Vertex v's neighbours are `targets[offsets[v]]` up to `offsets[v + 1]`. */
export interface Graph {
  readonly n: number;
  readonly offsets: Int32Array;
  /** Ascending within each vertex. */
  readonly targets: Int32Array;
  /** Parallel to `targets`. Absent when every edge has length 1. */
  readonly lengths?: Float64Array | undefined;
}

export type Edge = readonly [u: number, v: number, length?: number];

/** Builds a graph on vertices 0 to n-1. Loops are dropped; a repeated edge keeps its last length. */
export function graphFromEdges(n: number, edges: Iterable<Edge>): Graph {
  if (!Number.isInteger(n) || n < 0) {
    throw new InputError(`A graph needs a whole number of vertices, not ${n}.`);
  }
  const ends: number[] = [];
  const given: number[] = [];
  for (const [u, v, length = 1] of edges) {
    if (![u, v].every((end) => Number.isInteger(end) && end >= 0 && end < n)) {
      throw new InputError(`Edge ${u}-${v} leaves the graph. Number vertices from 0 to ${n - 1}.`);
    }
    if (!(length >= 0 && length < Infinity)) {
      throw new InputError(`Edge ${u}-${v} has length ${length}. Give a finite length from 0 up.`);
    }
    if (u === v) continue;
    ends.push(u, v);
    given.push(length);
  }

  // Arc a runs from ends[a] to ends[a ^ 1]. Two stable passes order arcs by source, then target.
  const byTarget = sortByVertex(n, Int32Array.from(ends.keys()), (arc) => ends[arc ^ 1]);
  const arcs = sortByVertex(n, byTarget, (arc) => ends[arc]).filter((arc, at, sorted) => {
    const next = sorted[at + 1];
    return next === undefined || ends[next] !== ends[arc] || ends[next ^ 1] !== ends[arc ^ 1];
  });

  const offsets = new Int32Array(n + 1);
  for (const arc of arcs) offsets[ends[arc] + 1]++;
  for (let v = 0; v < n; v++) offsets[v + 1] += offsets[v];
  const targets = arcs.map((arc) => ends[arc ^ 1]);
  if (given.every((length) => length === 1)) return { n, offsets, targets };
  return { n, offsets, targets, lengths: Float64Array.from(arcs, (arc) => given[arc >> 1]) };
}

function sortByVertex(n: number, arcs: Int32Array, vertexOf: (arc: number) => number): Int32Array {
  const next = new Int32Array(n + 1);
  for (const arc of arcs) next[vertexOf(arc) + 1]++;
  for (let v = 0; v < n; v++) next[v + 1] += next[v];
  const sorted = new Int32Array(arcs.length);
  for (const arc of arcs) sorted[next[vertexOf(arc)]++] = arc;
  return sorted;
}

export function neighboursOf(graph: Graph, vertex: number): Int32Array {
  return graph.targets.subarray(graph.offsets[vertex], graph.offsets[vertex + 1]);
}

/** Each edge once, lower end first. */
export function* edgesOf(graph: Graph): Generator<[u: number, v: number, length: number]> {
  for (let u = 0; u < graph.n; u++) {
    for (let arc = graph.offsets[u]; arc < graph.offsets[u + 1]; arc++) {
      if (u < graph.targets[arc]) yield [u, graph.targets[arc], graph.lengths?.[arc] ?? 1];
    }
  }
}
