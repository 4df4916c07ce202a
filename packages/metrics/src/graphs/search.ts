// Dijkstra's algorithm, over a whole graph and within bounds.
import type { Graph } from '../graph.js';
import { VertexQueue } from './queue.js';

/** Lowers each vertex's value to the least of any value plus the path from there. */
export function spread(graph: Graph, values: Float64Array): Float64Array {
  const { offsets, targets, lengths } = graph;
  const queue = new VertexQueue();
  for (let vertex = 0; vertex < values.length; vertex++) {
    if (values[vertex] < Infinity) queue.push(vertex, values[vertex]);
  }
  while (queue.size > 0) {
    const value = queue.keys[0];
    const vertex = queue.pop();
    if (value > values[vertex]) continue;
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      const path = value + (lengths ? lengths[arc] : 1);
      if (path >= values[targets[arc]]) continue;
      values[targets[arc]] = path;
      queue.push(targets[arc], path);
    }
  }
  return values;
}

/** Limits a search to the vertices v with distance + `ahead[v]` ≤ `bound`, and a few more. */
export interface Guide {
  readonly ahead: Float64Array;
  readonly bound: number;
}

/** Far more than `ahead` is off by, so that a guide never hides an answer. */
const SLACK = 1e-9;

/** Searches that cost what they visit. One runs at a time. */
export class BoundedSearch {
  readonly #graph: Graph;
  readonly #distances: Float64Array;
  /** What rounding took from each sum. With it, a path has one length from either end. */
  readonly #remainders: Float64Array;
  readonly #touched: Int32Array;
  readonly #isVisited: Uint8Array;
  readonly #queue = new VertexQueue();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#distances = new Float64Array(graph.n).fill(Infinity);
    this.#remainders = new Float64Array(graph.n);
    this.#touched = new Int32Array(graph.n);
    this.#isVisited = new Uint8Array(graph.n);
  }

  /** Visits vertices within `reach`, nearest first, until `visit` says stop. Returns their number. */
  run(
    source: number,
    reach: number,
    guide: Guide | undefined,
    visit: (vertex: number, distance: number) => boolean,
  ): number {
    const { offsets, targets, lengths } = this.#graph;
    const distances = this.#distances;
    const remainders = this.#remainders;
    const touched = this.#touched;
    const isVisited = this.#isVisited;
    const queue = this.#queue;
    let count = 0;
    touched[count++] = source;
    distances[source] = remainders[source] = 0;
    if (reach >= 0) queue.push(source, 0);
    while (queue.size > 0) {
      const distance = queue.keys[0];
      const vertex = queue.pop();
      if (distance > distances[vertex]) continue;
      if (!isVisited[vertex] && visit(vertex, distance)) break;
      isVisited[vertex] = 1;
      for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
        const next = targets[arc];
        const length = lengths ? lengths[arc] : 1;
        const sum = distance + length;
        const added = sum - distance;
        const lost = distance - (sum - added) + (length - added) + remainders[vertex];
        const path = sum + lost;
        if (path > distances[next] || path > reach) continue;
        const remainder = lost - (path - sum);
        if (path === distances[next]) {
          // Over an edge of length 0, a vertex that was visited can still gain, and must pass it on.
          if (isVisited[next] && remainder < remainders[next]) queue.push(next, path);
          remainders[next] = Math.min(remainders[next], remainder);
          continue;
        }
        if (guide && isRuledOut(path, guide.ahead[next], guide.bound)) continue;
        if (distances[next] === Infinity) touched[count++] = next;
        distances[next] = path;
        remainders[next] = remainder;
        queue.push(next, path);
      }
    }
    queue.size = 0;
    for (let at = 0; at < count; at++) {
      distances[touched[at]] = Infinity;
      isVisited[touched[at]] = 0;
    }
    return count;
  }
}

function isRuledOut(path: number, ahead: number, bound: number): boolean {
  return ahead === Infinity || path + ahead - bound > SLACK * (path + Math.abs(ahead));
}
