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
  return withoutRepeats(sortArcs(groupArcs(n, collect(n, edges))));
}

/** Edge e joins `ends[2e]` and `ends[2e + 1]`. Typed arrays keep large graphs off the heap. */
interface EdgeColumns {
  readonly ends: Int32Array;
  readonly lengths: Float64Array | undefined;
}

function collect(n: number, edges: Iterable<Edge>): EdgeColumns {
  const isVertex = (end: number): boolean => Number.isInteger(end) && end >= 0 && end < n;
  let ends = new Int32Array(64);
  let lengths: Float64Array | undefined;
  let count = 0;
  for (const [u, v, length = 1] of edges) {
    if (!isVertex(u) || !isVertex(v)) {
      throw new InputError(`Edge ${u}-${v} leaves the graph. Number vertices from 0 to ${n - 1}.`);
    }
    if (!(length >= 0 && length < Infinity)) {
      throw new InputError(`Edge ${u}-${v} has length ${length}. Give a finite length from 0 up.`);
    }
    if (u === v) continue;
    if (2 * count === ends.length) {
      ends = copied(ends, new Int32Array(4 * count));
      lengths &&= copied(lengths, new Float64Array(2 * count));
    }
    if (length !== 1) lengths ??= new Float64Array(ends.length / 2).fill(1, 0, count);
    if (lengths) lengths[count] = length;
    ends[2 * count] = u;
    ends[2 * count++ + 1] = v;
  }
  return { ends: ends.subarray(0, 2 * count), lengths };
}

function copied<Column extends Int32Array | Float64Array>(from: Column, into: Column): Column {
  into.set(from);
  return into;
}

/** Both arcs of every edge, by vertex, each vertex's in the order given. */
function groupArcs(n: number, { ends, lengths: given }: EdgeColumns): Graph {
  const offsets = new Int32Array(n + 1);
  for (let arc = 0; arc < ends.length; arc++) offsets[ends[arc] + 1]++;
  for (let v = 0; v < n; v++) offsets[v + 1] += offsets[v];
  const next = offsets.slice();
  const targets = new Int32Array(ends.length);
  const lengths = given && new Float64Array(ends.length);
  for (let arc = 0; arc < ends.length; arc++) {
    const place = next[ends[arc]]++;
    targets[place] = ends[arc ^ 1];
    if (lengths) lengths[place] = given[arc >> 1];
  }
  return { n, offsets, targets, lengths };
}

/** Turning every arc around gives the same graph, with targets ascending and repeats in order. */
function sortArcs({ n, offsets, targets: given, lengths: givenLengths }: Graph): Graph {
  const next = offsets.slice();
  const targets = new Int32Array(given.length);
  const lengths = givenLengths && new Float64Array(given.length);
  for (let u = 0; u < n; u++) {
    for (let arc = offsets[u]; arc < offsets[u + 1]; arc++) {
      const place = next[given[arc]]++;
      targets[place] = u;
      if (lengths) lengths[place] = givenLengths[arc];
    }
  }
  return { n, offsets, targets, lengths };
}

/** Keeps the last of each run of equal targets, overwriting the arrays it is given. */
function withoutRepeats({ n, offsets, targets, lengths }: Graph): Graph {
  let kept = 0;
  for (let u = 0, arc = 0; u < n; u++) {
    for (const end = offsets[u + 1]; arc < end; arc++) {
      if (arc + 1 < end && targets[arc + 1] === targets[arc]) continue;
      if (lengths) lengths[kept] = lengths[arc];
      targets[kept++] = targets[arc];
    }
    offsets[u + 1] = kept;
  }
  const graph = { n, offsets, targets: targets.slice(0, kept) };
  return lengths ? { ...graph, lengths: lengths.slice(0, kept) } : graph;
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
