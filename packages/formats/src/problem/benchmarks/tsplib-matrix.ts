import { limits } from '@roundtable/metrics';
import { checkLimit, quote } from '../../wording.js';
import type { Tokens } from './tokens.js';

/** An EDGE_WEIGHT_SECTION as a full matrix. */
export function readEdgeWeights(tokens: Tokens, n: number, layout: string): Float64Array {
  const triangle = /^(UPPER|LOWER)(_DIAG)?_(ROW|COL)$/.exec(layout);
  if (!triangle && layout !== 'FULL_MATRIX') {
    throw tokens.error(
      `EDGE_WEIGHT_FORMAT is ${quote(layout)}. Give FULL_MATRIX or a triangle such as UPPER_ROW.`,
    );
  }
  checkLimit(tokens.name, n * n, limits.cells, 'matrix cells');
  tokens.expectRoomFor((n * (n - 1)) / 2);
  // By symmetry, the columns of one triangle are the rows of the other.
  const upper = (triangle?.[1] === 'UPPER') === (triangle?.[3] === 'ROW');
  const gap = triangle?.[2] ? 0 : 1;
  const values = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    const from = triangle && upper ? i + gap : 0;
    const to = triangle && !upper ? i + 1 - gap : n;
    for (let j = from; j < to; j++) {
      // A tour never uses the diagonal, so files fill it with anything, often 9999.
      if (i === j) tokens.number('a distance');
      else values[i * n + j] = tokens.amount('a distance');
      if (triangle) values[j * n + i] = values[i * n + j];
    }
  }
  return values;
}

/** MAN and MAX distances, which no Euclidean index can serve. */
export function axisDistances(
  name: string,
  type: string,
  points: Float64Array,
  dimension: number,
): Float64Array {
  const n = points.length / dimension;
  checkLimit(name, n * n, limits.cells, 'matrix cells');
  const isManhattan = type.startsWith('MAN');
  const values = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      let distance = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const step = Math.abs(points[i * dimension + axis] - points[j * dimension + axis]);
        distance = isManhattan ? distance + step : Math.max(distance, step);
      }
      values[i * n + j] = values[j * n + i] = Math.round(distance);
    }
  }
  return values;
}
