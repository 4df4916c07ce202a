import type { EmbeddedPoints, Embedding } from '../geometry.js';
import type { Hits, Match } from '../metric.js';
import { emptyHits, emptyLeast, insertSorted } from '../scratch.js';
import type { MarkedTree } from './marked-tree.js';

/** Deeper than a tree of 2³² points. */
const stack = new Int32Array(80);
const stackBounds = new Float64Array(80);

/** Searches of one tree, from any of the points. */
export class PointSearch {
  private readonly width: number;

  constructor(
    readonly tree: MarkedTree,
    readonly points: EmbeddedPoints,
    readonly embedding: Embedding,
  ) {
    this.width = 2 + 2 * tree.dimension;
  }

  within(from: number, radius: number, limit: number, enough: number): Hits {
    const { ranks, marks, cells, bounds } = this.tree;
    const { embedding, width } = this;
    const hits = emptyHits(ranks.length);
    const { ranks: hitRanks, distances: hitDistances } = hits;
    let count = 0;
    let depth = cells.length > 0 ? 1 : 0;
    stack[0] = 0;
    // On a sphere the bound takes a sine, and most cells share their greatest mark or the limit.
    let farthest = Number.NaN;
    let reach = 0;
    while (depth > 0 && count < enough) {
      const cell = stack[--depth];
      const wanted = Math.min(limit, radius + bounds[cell * width + 1]);
      if (wanted !== farthest) reach = embedding.squaredBound(wanted);
      farthest = wanted;
      if (this.squaredToCell(from, cell) > reach) continue;
      if (cells[4 * cell + 2] !== 0) {
        stack[depth++] = cells[4 * cell + 2];
        stack[depth++] = cell + 1;
        continue;
      }
      for (let point = cells[4 * cell], end = cells[4 * cell + 1]; point < end; point++) {
        const squared = this.squaredToPoint(from, point);
        if (squared > reach) continue;
        const distance = ranks[point] === from ? 0 : embedding.distance(squared);
        if (distance > radius + marks[point] || distance > limit) continue;
        hitRanks[count] = ranks[point];
        hitDistances[count++] = distance;
      }
    }
    hits.count = count;
    return hits;
  }

  /** Minimises mark + distance if `adds`, and otherwise the greater of the two. */
  least(from: number, adds: boolean, limit: number): Match | undefined {
    const { ranks, marks, cells } = this.tree;
    let rank = -1;
    let distance = Infinity;
    let value = Infinity;
    let depth = cells.length > 0 ? 1 : 0;
    stack[0] = 0;
    stackBounds[0] = 0;
    while (depth > 0) {
      const cell = stack[--depth];
      const bound = stackBounds[depth];
      if (Number.isNaN(bound) || bound > value) continue;
      if (bound === value && rank >= 0 && cells[4 * cell + 3] > rank) continue;
      const second = cells[4 * cell + 2];
      if (second !== 0) {
        const one = this.leastInCell(from, cell + 1, adds, limit);
        depth = pushChildren(
          depth,
          cell + 1,
          one,
          second,
          this.leastInCell(from, second, adds, limit),
        );
        continue;
      }
      for (let point = cells[4 * cell], end = cells[4 * cell + 1]; point < end; point++) {
        if (marks[point] > value) continue;
        const away =
          ranks[point] === from ? 0 : this.embedding.distance(this.squaredToPoint(from, point));
        const offer = adds ? marks[point] + away : Math.max(marks[point], away);
        if (away > limit || offer > value) continue;
        if (offer === value && rank >= 0 && ranks[point] > rank) continue;
        rank = ranks[point];
        distance = away;
        value = offer;
      }
    }
    return rank < 0 ? undefined : { rank, distance, value };
  }

  kthDistance(from: number, k: number): number {
    const { ranks, cells } = this.tree;
    if (ranks.length < k) return Infinity;
    const least = emptyLeast(k);
    let depth = 1;
    stack[0] = 0;
    stackBounds[0] = 0;
    while (depth > 0) {
      const cell = stack[--depth];
      if (stackBounds[depth] >= least[k - 1]) continue;
      const second = cells[4 * cell + 2];
      if (second !== 0) {
        const one = this.squaredToCell(from, cell + 1);
        depth = pushChildren(depth, cell + 1, one, second, this.squaredToCell(from, second));
        continue;
      }
      for (let point = cells[4 * cell], end = cells[4 * cell + 1]; point < end; point++) {
        const squared = ranks[point] === from ? -1 : this.squaredToPoint(from, point);
        if (squared < least[k - 1]) insertSorted(least, squared);
      }
    }
    return least[k - 1] < 0 ? 0 : this.embedding.distance(least[k - 1]);
  }

  /** NaN if the cell lies beyond the limit. */
  private leastInCell(from: number, cell: number, adds: boolean, limit: number): number {
    const squared = this.squaredToCell(from, cell);
    const away = squared === 0 ? 0 : this.embedding.distance(squared);
    if (away > limit) return Number.NaN;
    const mark = this.tree.bounds[cell * this.width];
    return adds ? mark + away : Math.max(mark, away);
  }

  private squaredToPoint(from: number, point: number): number {
    const { dimension, coordinates } = this.tree;
    const origin = this.points.coordinates;
    if (dimension === 2) {
      const dx = origin[2 * from] - coordinates[2 * point];
      const dy = origin[2 * from + 1] - coordinates[2 * point + 1];
      return dx * dx + dy * dy;
    }
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const step = origin[from * dimension + axis] - coordinates[point * dimension + axis];
      squared += step * step;
    }
    return squared;
  }

  private squaredToCell(from: number, cell: number): number {
    const { dimension, bounds } = this.tree;
    let squared = 0;
    for (let axis = 0, low = cell * this.width + 2; axis < dimension; axis++, low += 2) {
      const value = this.points.coordinates[from * dimension + axis];
      const below = bounds[low] - value;
      const above = value - bounds[low + 1];
      if (below > 0) squared += below * below;
      else if (above > 0) squared += above * above;
    }
    return squared;
  }
}

/** Stacks two cells with their bounds, the more promising on top. Returns the new depth. */
function pushChildren(depth: number, a: number, boundA: number, b: number, boundB: number): number {
  const top = boundA <= boundB ? 1 : 0;
  stack[depth + top] = a;
  stackBounds[depth + top] = boundA;
  stack[depth + 1 - top] = b;
  stackBounds[depth + 1 - top] = boundB;
  return depth + 2;
}
