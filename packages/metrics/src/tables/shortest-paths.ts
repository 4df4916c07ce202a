import type { Graph } from '../graph.js';
import { InputError } from '../input-error.js';
import { limits } from '../problem.js';

/** All shortest-path distances as a square matrix, with Infinity between components. */
export function shortestPaths(graph: Graph): Float64Array {
  const { n } = graph;
  if (n > limits.graphVertices) {
    throw new InputError(
      `The graph has ${n} vertices, and shortest paths are kept for at most ` +
        `${limits.graphVertices}. Give the pairs that matter as an origin-destination table.`,
    );
  }
  const matrix = new Float64Array(n * n).fill(Infinity);
  const queue = new VertexQueue(graph.targets.length + 1);
  for (let source = 0; source < n; source++) {
    const row = matrix.subarray(source * n, (source + 1) * n);
    dijkstra(graph, source, row, queue);
    // A path summed from its other end may differ in the last bit, so each pair keeps one value.
    for (let lower = 0; lower < source; lower++) row[lower] = matrix[lower * n + source];
  }
  return matrix;
}

function dijkstra(graph: Graph, source: number, row: Float64Array, queue: VertexQueue): void {
  const { offsets, targets, lengths } = graph;
  row[source] = 0;
  queue.push(source, 0);
  while (queue.size > 0) {
    const distance = queue.keys[0];
    const vertex = queue.pop();
    if (distance > row[vertex]) continue;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const path = distance + (lengths ? lengths[arc] : 1);
      if (path >= row[targets[arc]]) continue;
      row[targets[arc]] = path;
      queue.push(targets[arc], path);
    }
  }
}

/** A binary heap. */
class VertexQueue {
  size = 0;
  readonly keys: Float64Array;
  private readonly vertices: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.vertices = new Int32Array(capacity);
  }

  push(vertex: number, key: number): void {
    let at = this.size++;
    for (; at > 0 && this.keys[(at - 1) >> 1] > key; at = (at - 1) >> 1)
      this.move((at - 1) >> 1, at);
    this.keys[at] = key;
    this.vertices[at] = vertex;
  }

  pop(): number {
    const top = this.vertices[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && this.keys[child + 1] < this.keys[child]) child++;
      if (this.keys[child] >= this.keys[last]) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return top;
  }

  private move(from: number, to: number): void {
    this.keys[to] = this.keys[from];
    this.vertices[to] = this.vertices[from];
  }
}
