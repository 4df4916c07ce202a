import type { EmbeddedPoints } from '../geometry.js';
import type { Marks } from '../metric.js';
import { LEAF_SIZE } from './kd-order.js';

/**
 * A k-d tree over the marked points alone. It reuses the splits of the order of all points, so it
 * takes linear time to build. A cell's first child is the next cell; a leaf has no second child.
 */
export interface MarkedTree {
  readonly dimension: number;
  readonly ranks: Int32Array;
  readonly coordinates: Float64Array;
  readonly marks: Float64Array;
  /** Per cell: first point, end, second child (0 in a leaf), lowest rank. */
  readonly cells: Int32Array;
  /** Per cell: least mark, greatest mark, then the least and greatest coordinate on each axis. */
  readonly bounds: Float64Array;
}

export function markedTree(points: EmbeddedPoints, order: Int32Array, allMarks: Marks): MarkedTree {
  const { dimension } = points;
  const markedBefore = new Int32Array(order.length + 1);
  for (let at = 0; at < order.length; at++) {
    markedBefore[at + 1] = markedBefore[at] + (Number.isNaN(allMarks[order[at]]) ? 0 : 1);
  }
  const count = markedBefore[order.length];
  const ranks = new Int32Array(count);
  const marks = new Float64Array(count);
  const coordinates = new Float64Array(count * dimension);
  for (let at = 0; at < order.length; at++) {
    const point = markedBefore[at];
    if (markedBefore[at + 1] === point) continue;
    ranks[point] = order[at];
    marks[point] = allMarks[order[at]];
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[point * dimension + axis] = points.coordinates[order[at] * dimension + axis];
    }
  }

  const cellList: number[] = [];
  const addCell = (start: number, end: number): void => {
    const [first, last] = [markedBefore[start], markedBefore[end]];
    const middle = (start + end) >> 1;
    const isLeaf = last - first <= LEAF_SIZE;
    if (!isLeaf && markedBefore[middle] === first) addCell(middle, end);
    else if (!isLeaf && markedBefore[middle] === last) addCell(start, middle);
    else {
      const cell = cellList.push(first, last, 0, 0) - 4;
      if (isLeaf) return;
      addCell(start, middle);
      cellList[cell + 2] = cellList.length / 4;
      addCell(middle, end);
    }
  };
  if (count > 0) addCell(0, order.length);

  const cells = Int32Array.from(cellList);
  const bounds = new Float64Array((cells.length / 4) * (2 + 2 * dimension));
  const tree = { dimension, ranks, coordinates, marks, cells, bounds };
  for (let cell = cells.length / 4 - 1; cell >= 0; cell--) boundCell(tree, cell);
  return tree;
}

function boundCell(tree: MarkedTree, cell: number): void {
  const { dimension, ranks, coordinates, marks, cells, bounds } = tree;
  const width = 2 + 2 * dimension;
  const base = cell * width;
  const second = cells[4 * cell + 2];
  if (second !== 0) {
    const [one, other] = [base + width, second * width];
    for (let low = 0; low < width; low += 2) {
      bounds[base + low] = Math.min(bounds[one + low], bounds[other + low]);
      bounds[base + low + 1] = Math.max(bounds[one + low + 1], bounds[other + low + 1]);
    }
    cells[4 * cell + 3] = Math.min(cells[4 * cell + 7], cells[4 * second + 3]);
    return;
  }
  for (let low = 0; low < width; low += 2) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let point = cells[4 * cell]; point < cells[4 * cell + 1]; point++) {
      const value = low === 0 ? marks[point] : coordinates[point * dimension + low / 2 - 1];
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
    bounds[base + low] = least;
    bounds[base + low + 1] = greatest;
  }
  let lowest = ranks[cells[4 * cell]];
  for (let point = cells[4 * cell]; point < cells[4 * cell + 1]; point++) {
    lowest = Math.min(lowest, ranks[point]);
  }
  cells[4 * cell + 3] = lowest;
}
