// What people leave out of a matrix among one set of places: the zeros, and the way back.

import { isName, twinsOf } from '../roles/ids.js';
import type { MatrixBlock } from '../roles/matrix/block.js';
import { type Grid, textAt } from '../tables/grid.js';

function emptyDiagonal({ name }: Grid): string {
  return `${name}: the diagonal is empty, and was read as 0, so that a place can serve itself.`;
}

const cellAt = ({ grid, firstRow, columns }: MatrixBlock, at: number): string =>
  textAt(grid, firstRow + Math.floor(at / columns.length), columns[at % columns.length]);

const isBlankAt = (block: MatrixBlock, at: number): boolean => /^[-–—]?$/.test(cellAt(block, at));

const isNamedAt = ({ columnIds, columns }: MatrixBlock, at: number): boolean =>
  isName(columnIds?.[at % columns.length] ?? '0');

const saysInfinite = (block: MatrixBlock, at: number): boolean => /inf|∞/i.test(cellAt(block, at));

/** A blank between a name and itself is 0, whatever the rest of the diagonal holds. */
const isSurelyZero = (block: MatrixBlock, at: number): boolean =>
  isNamedAt(block, at) && isBlankAt(block, at);

/** Fills in the diagonal of a host's rows, from row `first`, as far as it can tell how the whole reads. */
export function completeOwnDiagonal(block: MatrixBlock, first: number, warnings: string[]): void {
  const { grid, height, columns, values } = block;
  const diagonal = Array.from({ length: height }, (_, row) => row * columns.length + first + row);
  const empty = diagonal.filter((at) => values[at] === Infinity);
  const isAll = empty.length === height;
  const zeros = empty.filter((at) => (isAll ? !saysInfinite(block, at) : isSurelyZero(block, at)));
  if (zeros.length === 0) return;
  for (const at of zeros) values[at] = 0;
  warnings.push(emptyDiagonal(grid));
  if (height === columns.length || zeros.every((at) => isSurelyZero(block, at))) return;
  warnings.push(
    `${grid.name}: if another host has a number on its diagonal, the whole matrix would read these ` +
      'cells as no route, and may get another plan. Write 0 or inf in them to settle it.',
  );
}

/** Fills in a matrix's empty diagonal and its empty half. `isSquare` says that it is one set of places. */
export function completeMatrix(block: MatrixBlock, isSquare: boolean, warnings: string[]): void {
  const { grid, columns, rowIds, columnIds, values } = block;
  const n = columns.length;
  const twins = isSquare ? [...columns.keys()] : twinsOf(rowIds ?? [], columnIds ?? []);
  const diagonal = twins.flatMap((row, site) => (row < 0 ? [] : row * n + site));
  const empty = diagonal.filter((at) => values[at] === Infinity);
  // Clients and sites may be numbered alike, and then an empty cell is only a missing route.
  const isAll = empty.length === diagonal.length && empty.length > 1;
  const zeros = empty.filter((at) =>
    isAll
      ? (isSquare || isNamedAt(block, at)) && !saysInfinite(block, at)
      : isSurelyZero(block, at),
  );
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
    if (inHalf((at) => values[at] === Infinity && isBlankAt(block, at))) {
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
