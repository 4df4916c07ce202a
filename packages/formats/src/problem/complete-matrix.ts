// What people leave out of a matrix among one set of places: the zeros, and the way back.

import { isName, twinsOf } from '../roles/ids.js';
import type { MatrixBlock } from '../roles/matrix/block.js';
import { type Grid, textAt } from '../tables/grid.js';

export function emptyDiagonal({ name }: Grid): string {
  return `${name}: the diagonal is empty, and was read as 0, so that a place can serve itself.`;
}

/** Fills in a matrix's empty diagonal and its empty half. `isSquare` says that it is one set of places. */
export function completeMatrix(block: MatrixBlock, isSquare: boolean, warnings: string[]): void {
  const { grid, firstRow, columns, rowIds, columnIds, values } = block;
  const n = columns.length;
  const cellAt = (at: number): string =>
    textAt(grid, firstRow + Math.floor(at / n), columns[at % n]);
  const isBlank = (at: number): boolean => /^[-–—]?$/.test(cellAt(at));
  const twins = isSquare ? [...columns.keys()] : twinsOf(rowIds ?? [], columnIds ?? []);
  const diagonal = twins.flatMap((row, site) => (row < 0 ? [] : row * n + site));
  const empty = diagonal.filter((at) => values[at] === Infinity);
  // Clients and sites may be numbered alike, and then an empty cell is only a missing route.
  const isAll = empty.length === diagonal.length && empty.length > 1;
  const zeros = empty.filter((at) => {
    const isNamed = isName(columnIds?.[at % n] ?? '0');
    return isAll ? (isSquare || isNamed) && !/inf|∞/i.test(cellAt(at)) : isNamed && isBlank(at);
  });
  for (const at of zeros) values[at] = 0;
  if (zeros.length > 0) warnings.push(emptyDiagonal(grid));
  else if (isAll && isSquare) {
    warnings.push(
      `${grid.name}: the diagonal is infinite, so no place can serve itself. If it should, put 0 there.`,
    );
  }
  if (!isSquare || n < 2 || !hasZeroDiagonal(values, n)) return;

  for (const [down, across] of [
    [n, 1],
    [1, n],
  ]) {
    const inHalf = (holds: (at: number, mirror: number) => boolean): boolean => {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < i; j++)
          if (!holds(i * down + j * across, j * down + i * across)) return false;
      }
      return true;
    };
    if (inHalf((_, mirror) => values[mirror] === Infinity)) continue;
    if (inHalf((at) => values[at] === Infinity && isBlank(at))) {
      inHalf((at, mirror) => {
        values[at] = values[mirror];
        return true;
      });
      warnings.push(
        `${grid.name}: half of the table is empty, so each distance was taken for both ways. ` +
          'If the other way has no route, write NA there.',
      );
    } else if (
      n > 2 &&
      inHalf(
        (at, mirror) =>
          values[at] === values[down] &&
          values[at] !== values[mirror] &&
          (values[at] === 0 || values[at] === Infinity),
      )
    ) {
      warnings.push(
        `${grid.name}: half of the table holds only ${values[down] === 0 ? 'zeros' : 'missing routes'}, and was read so. ` +
          'If each distance holds for both ways, leave that half empty.',
      );
    }
  }
}

export function hasZeroDiagonal(values: Float64Array, n: number): boolean {
  if (values.length !== n * n) return false;
  for (let i = 0; i < n; i++) if (values[i * n + i] !== 0) return false;
  return true;
}
