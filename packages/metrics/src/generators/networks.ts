import type { Edge } from '../graph.js';
import { InputError } from '../input-error.js';
import { permutation, type Random } from './random.js';

export function* pathEdges(n: number): Generator<Edge> {
  for (let v = 1; v < n; v++) yield [v - 1, v];
}

export function* ringEdges(n: number): Generator<Edge> {
  yield* pathEdges(n);
  yield [n - 1, 0];
}

/** Rows of ⌈√n⌉ vertices. The last may be shorter. */
export function* gridEdges(n: number): Generator<Edge> {
  const width = Math.ceil(Math.sqrt(n));
  for (let v = 0; v < n; v++) {
    if (v % width > 0) yield [v - 1, v];
    if (v >= width) yield [v - width, v];
  }
}

/** Every vertex has the same degree. Close to uniform among such graphs if the degree is small. */
export function* regularEdges(n: number, degree: number, random: Random): Generator<Edge> {
  if (!Number.isInteger(degree) || (n * degree) % 2 === 1) {
    throw new InputError(
      `No graph on ${n} vertices has degree ${degree} everywhere. Give a whole degree, and ` +
        'make it or n even.',
    );
  }
  // Pairing rarely succeeds in a nearly complete graph, so there it picks the missing edges.
  const picked = Math.min(degree, n - 1 - degree);
  let table: Int32Array | undefined;
  while (!table) table = pairUp(n, picked, random);
  for (let u = 0; u < n; u++) {
    const row = table.subarray(u * picked, (u + 1) * picked);
    if (picked === degree) {
      for (const v of row) if (u < v) yield [u, v];
    } else {
      const missing = new Set(row);
      for (let v = u + 1; v < n; v++) if (!missing.has(v)) yield [u, v];
    }
  }
}

/** Shuffles that may pair nothing before the ends that are left count as stuck. */
const PATIENCE = 20;

/** Pairs edge ends at random, and again those that made a loop or a repeat. A row per vertex. */
function pairUp(n: number, degree: number, random: Random): Int32Array | undefined {
  const table = new Int32Array(n * degree);
  const filled = new Int32Array(n);
  let ends: ArrayLike<number> = table.map((_, at) => at % n);
  for (let idle = 0; ends.length > 0; ) {
    const order = permutation(ends.length, random);
    const left: number[] = [];
    for (let at = 0; at < order.length; at += 2) {
      const u = ends[order[at]];
      const v = ends[order[at + 1]];
      if (u === v || table.subarray(u * degree, u * degree + filled[u]).includes(v)) {
        left.push(u, v);
      } else {
        table[u * degree + filled[u]++] = v;
        table[v * degree + filled[v]++] = u;
      }
    }
    idle = left.length === ends.length ? idle + 1 : 0;
    if (idle === PATIENCE) return undefined;
    ends = left;
  }
  return table;
}
