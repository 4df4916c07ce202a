import type { EmbeddedPoints } from '../geometry.js';

export const LEAF_SIZE = 12;

/** Orders points so that halving any range of the order, from the whole down, halves it in space. */
export function kdOrder({ coordinates, dimension }: EmbeddedPoints): Int32Array {
  const n = coordinates.length / dimension;
  const order = Int32Array.from({ length: n }, (_, rank) => rank);
  const keys = new Float64Array(n);

  const widestAxis = (start: number, end: number): number => {
    let widest = 0;
    let width = -1;
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const value = coordinates[order[at] * dimension + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low > width) [widest, width] = [axis, high - low];
    }
    return widest;
  };

  const loadKeys = (start: number, end: number, axis: number): void => {
    for (let at = start; at < end; at++) keys[at] = coordinates[order[at] * dimension + axis];
  };

  const split = (start: number, end: number): void => {
    if (end - start <= LEAF_SIZE) return;
    loadKeys(start, end, widestAxis(start, end));
    const middle = (start + end) >> 1;
    select(keys, order, start, end - 1, middle);
    split(start, middle);
    split(middle, end);
  };
  split(0, n);
  return order;
}

/** Hoare's selection: leaves no greater key before position k, and no lesser one after it. */
function select(keys: Float64Array, items: Int32Array, from: number, to: number, k: number): void {
  let low = from;
  let high = to;
  // Pivots come from a small generator, so that sorted or gridded input costs no more than other.
  let state = to + 1;
  while (low < high) {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    const pivot = keys[low + Math.floor((state / 2 ** 32) * (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const key = keys[left];
      const item = items[left];
      keys[left] = keys[right];
      items[left++] = items[right];
      keys[right] = key;
      items[right--] = item;
    }
    if (k <= right) high = right;
    else if (k >= left) low = left;
    else return;
  }
}
