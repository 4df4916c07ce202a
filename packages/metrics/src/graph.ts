import { InputError } from './input-error.js';

/** Undirected, unless made from arcs. Vertex v's neighbours are `targets[offsets[v]]` up to `offsets[v + 1]`. */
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
  return withoutRepeats(reversedOf(groupArcs(n, collect(n, edges), 1)), (_, last) => last);
}

/** The same for arcs that run from u to v only. A repeated arc keeps its least length. */
export function graphFromArcs(n: number, arcs: Iterable<Edge>): Graph {
  const { ends, lengths } = collect(n, arcs);
  const backwards = { ends: ends.map((_, at) => ends[at ^ 1]), lengths };
  return withoutRepeats(reversedOf(groupArcs(n, backwards, 2)), Math.min);
}

/** Every arc both ways, at the lesser length where the two differ. */
export function undirectedOf({ n, offsets, targets, lengths }: Graph): Graph {
  const ends = new Int32Array(2 * targets.length);
  for (let u = 0; u < n; u++) {
    for (let arc = offsets[u]; arc < offsets[u + 1]; arc++) {
      ends[2 * arc] = u;
      ends[2 * arc + 1] = targets[arc];
    }
  }
  return withoutRepeats(reversedOf(groupArcs(n, { ends, lengths }, 1)), Math.min);
}

/** Edge e joins `ends[2e]` and `ends[2e + 1]`. Typed arrays keep large graphs off the heap. */
interface EdgeColumns {
  readonly ends: Int32Array;
  readonly lengths: Float64Array | undefined;
}

function collect(n: number, edges: Iterable<Edge>): EdgeColumns {
  if (!Number.isInteger(n) || n < 0) {
    throw new InputError(`A graph needs a whole number of vertices, not ${n}.`);
  }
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

/** Both arcs of every edge, or with a `step` of 2 the first: by vertex, each in the order given. */
function groupArcs(n: number, { ends, lengths: given }: EdgeColumns, step: 1 | 2): Graph {
  const offsets = new Int32Array(n + 1);
  for (let arc = 0; arc < ends.length; arc += step) offsets[ends[arc] + 1]++;
  for (let v = 0; v < n; v++) offsets[v + 1] += offsets[v];
  const next = offsets.slice();
  const targets = new Int32Array(offsets[n]);
  const lengths = given && new Float64Array(offsets[n]);
  for (let arc = 0; arc < ends.length; arc += step) {
    const place = next[ends[arc]]++;
    targets[place] = ends[arc ^ 1];
    if (lengths) lengths[place] = given[arc >> 1];
  }
  return { n, offsets, targets, lengths };
}

/** Every arc turned around. That leaves targets ascending, and repeats in their order. */
export function reversedOf({
  n,
  offsets: from,
  targets: given,
  lengths: givenLengths,
}: Graph): Graph {
  const offsets = new Int32Array(n + 1);
  for (let arc = 0; arc < given.length; arc++) offsets[given[arc] + 1]++;
  for (let v = 0; v < n; v++) offsets[v + 1] += offsets[v];
  const next = offsets.slice();
  const targets = new Int32Array(given.length);
  const lengths = givenLengths && new Float64Array(given.length);
  for (let u = 0; u < n; u++) {
    for (let arc = from[u]; arc < from[u + 1]; arc++) {
      const place = next[given[arc]]++;
      targets[place] = u;
      if (lengths) lengths[place] = givenLengths[arc];
    }
  }
  return { n, offsets, targets, lengths };
}

/** Keeps one of each run of equal targets, overwriting the arrays it is given. */
function withoutRepeats(
  { n, offsets, targets, lengths }: Graph,
  choose: (earlier: number, later: number) => number,
): Graph {
  let kept = 0;
  for (let u = 0, arc = 0; u < n; u++) {
    for (const end = offsets[u + 1]; arc < end; arc++) {
      if (arc + 1 < end && targets[arc + 1] === targets[arc]) {
        if (lengths) lengths[arc + 1] = choose(lengths[arc], lengths[arc + 1]);
        continue;
      }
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
