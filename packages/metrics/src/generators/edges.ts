import type { Edge } from '../graph.js';
import { below, permutation, type Random } from './random.js';

/** G(n,p). Leaping over the absent pairs makes the cost follow the edges, not n². */
export function* gnpEdges(n: number, degree: number, random: Random): Generator<Edge> {
  if (degree === 0) return;
  const logAbsent = Math.log1p(-degree / (n - 1));
  for (let u = 1, v = -1; u < n; ) {
    v += 1 + Math.floor(Math.log(1 - random()) / logAbsent);
    while (v >= u && u < n) v -= u++;
    if (u < n) yield [u, v];
  }
}

/** Points in a square, one per unit of area, joined when they are close. */
export function* unitDiskEdges(n: number, degree: number, random: Random): Generator<Edge> {
  const side = Math.sqrt(n);
  const reach = Math.sqrt(degree / Math.PI);
  const xs = Float64Array.from({ length: n }, () => random() * side);
  const ys = Float64Array.from({ length: n }, () => random() * side);

  // Cells at least `reach` wide, each a linked list of the points placed so far, in an empty border.
  const cellSide = Math.max(1, reach);
  const columns = Math.ceil(side / cellSide) + 2;
  const around = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1]);
  const latest = new Int32Array(columns * columns).fill(-1);
  const earlier = new Int32Array(n);
  for (let u = 0; u < n; u++) {
    const cell = Math.floor(ys[u] / cellSide + 1) * columns + Math.floor(xs[u] / cellSide + 1);
    for (const offset of around) {
      for (let v = latest[cell + offset] ?? -1; v >= 0; v = earlier[v]) {
        if ((xs[u] - xs[v]) ** 2 + (ys[u] - ys[v]) ** 2 < reach * reach) yield [u, v];
      }
    }
    earlier[u] = latest[cell];
    latest[cell] = u;
  }
}

/** Preferential attachment (Barabási and Albert): a newcomer picks vertices by their degree. */
export function* powerLawEdges(n: number, degree: number, random: Random): Generator<Edge> {
  // Otherwise the hubs would be the lowest ranks, which win every tie.
  const names = permutation(n, random);
  const ends = new Int32Array(1 + n * 2 * Math.ceil(degree / 2));
  let filled = 1;
  for (let newcomer = 1; newcomer < n; newcomer++) {
    const known = filled;
    for (let links = Math.floor(degree / 2 + random()); links > 0; links--) {
      const chosen = ends[below(known, random)];
      ends[filled++] = chosen;
      ends[filled++] = newcomer;
      yield [names[newcomer], names[chosen]];
    }
  }
}

function* cliquesOver(vertices: Int32Array, size: number): Generator<Edge> {
  for (let u = 0; u < vertices.length; u++) {
    for (let v = u - (u % size); v < u; v++) yield [vertices[u], vertices[v]];
  }
}

/** Disjoint cliques with scattered ranks. One is smaller if their size does not divide n. */
export function cliqueEdges(n: number, degree: number, random: Random): Iterable<Edge> {
  return cliquesOver(permutation(n, random), Math.round(degree) + 1);
}

/** t(2) in Algorithm 4: its second phase iterates while more than n/t(2) degrees are high. */
const SECOND_PHASE_DIVISOR = Math.exp(Math.sqrt(Math.E));

function bandsOf(n: number): { highSize: number; lowSize: number; highCount: number } {
  const highSize = Math.ceil(Math.sqrt(n)) + 1;
  const highCliques = Math.floor(n / SECOND_PHASE_DIVISOR / highSize) + 1;
  const lowSize = Math.ceil(Math.sqrt(Math.sqrt(n))) + 1;
  return { highSize, lowSize, highCount: Math.min(n, highCliques * highSize) };
}

/**
 * Cliques whose degrees just reach √n and ∜n, the thresholds of Algorithm 4's first two stages.
 * Cliques, because a vertex that survives an iteration keeps its whole degree. Every iteration of
 * the first stage also removes two thirds of the low band, so the high band is sized to last for
 * two iterations, in different phases: after a third, the second stage would have nothing to do.
 */
export function* degreeBandEdges(n: number, _degree: number, random: Random): Generator<Edge> {
  const { highSize, lowSize, highCount } = bandsOf(n);
  const vertices = permutation(n, random);
  yield* cliquesOver(vertices.subarray(0, highCount), highSize);
  yield* cliquesOver(vertices.subarray(highCount), lowSize);
}

export function meanBandDegree(n: number): number {
  const { highSize, lowSize, highCount } = bandsOf(n);
  return (highCount * (highSize - 1) + (n - highCount) * (lowSize - 1)) / n;
}

/** Each vertex hangs from a random earlier one. */
export function* treeEdges(n: number, random: Random): Generator<Edge> {
  const names = permutation(n, random);
  for (let child = 1; child < n; child++) yield [names[child], names[below(child, random)]];
}
