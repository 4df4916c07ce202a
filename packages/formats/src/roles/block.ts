import { InputError } from '@roundtable/metrics';
import { type Grid, textAt } from '../tables/grid.js';
import { isMoney, type Mark, provenMark, readSpelling } from '../tables/number-spelling.js';
import { quote } from '../wording.js';

/** Cells that share a meaning, and so a decimal mark. They are indexed row by row. */
export interface Block {
  readonly grid: Grid;
  readonly rows: readonly [first: number, end: number];
  readonly columns: readonly number[];
  /** For messages: `demand`, `latitude`. */
  readonly noun: string;
  readonly headers?: readonly string[] | undefined;
  readonly signed?: boolean;
  /** The cells are distances, of which the option `unreachable` may mark some. */
  readonly isTravel?: boolean;
  /** Added to the error for a negative value. */
  readonly advice?: string;
  /** The letters of an angle's sides. Degrees never reach 1,000, so a lone separator is decimal. */
  readonly degrees?: 'NS' | 'EW';
  /** What an empty or NA cell is worth. Without it, such a cell is an error. */
  readonly absent?: number | undefined;
  /** Takes off a cell's text what is no part of its number. */
  readonly stripped?: (text: string) => string;
}

export const rowOf = ({ rows, columns }: Block, at: number): number =>
  rows[0] + Math.floor(at / columns.length);

export const columnOf = ({ columns }: Block, at: number): number => columns[at % columns.length];

export function textOf(block: Block, at: number): string {
  const text = textAt(block.grid, rowOf(block, at), columnOf(block, at));
  return block.stripped?.(text) ?? text;
}

export function placeOf(block: Block, at: number): string {
  const header = block.headers?.[columnOf(block, at)];
  const place = block.grid.place(rowOf(block, at), columnOf(block, at));
  return header ? `${place} (${quote(header)})` : place;
}

export function errorAt(block: Block, at: number, complaint: string): InputError {
  return new InputError(`${placeOf(block, at)}: ${complaint}`);
}

const WITNESS_CELLS = 20_000;
const FLAGS = '--decimal point or --decimal comma';

/**
 * Settles cells such as `1,234`, which are NaN in `values`, when their own block proves nothing.
 * It goes by the file's other numbers and says so, or refuses to guess.
 */
export function inferMark(block: Block, values: Float64Array, warnings: string[]): Mark {
  const unusual = values.findIndex(
    (value, at) => Number.isNaN(value) && Number.isNaN(Number(textOf(block, at))),
  );
  const at = unusual < 0 ? values.findIndex(Number.isNaN) : unusual;
  const text = textOf(block, at);
  const spelling = readSpelling(text);
  const witnesses = fileWitnesses(block);
  // `1.234` is what programs write. Only semicolons or a decimal comma cast doubt on it.
  const isUsual = unusual < 0 && !witnesses.has('comma');
  if (isUsual && (witnesses.has('point') || block.grid.delimiter !== ';')) return 'point';

  const settle = (mark: Mark, reason: string): Mark => {
    warnings.push(
      `${placeOf(block, at)}: ${quote(text)} was read as ${spelling[mark]}, since ${reason}. ` +
        `To settle it, pass ${FLAGS}.`,
    );
    return mark;
  };
  if (isMoney(text)) {
    return settle(spelling.point > spelling.comma ? 'point' : 'comma', 'money has two decimals');
  }
  if (witnesses.size === 1) {
    const [[mark, witness]] = witnesses;
    return settle(mark, `${quote(witness)} shows that the file uses a decimal ${mark}`);
  }
  const readings = `${spelling.point} or ${spelling.comma}`;
  throw errorAt(block, at, `${quote(text)} is ambiguous: ${readings}. Pass ${FLAGS}.`);
}

function fileWitnesses({ grid, rows }: Block): Map<Mark, string> {
  const witnesses = new Map<Mark, string>();
  for (let row = rows[0], seen = 0; row < rows[1] && seen < WITNESS_CELLS; row++) {
    for (let column = 0; column < grid.width(row); column++, seen++) {
      const cell = grid.cell(row, column);
      const mark = typeof cell === 'string' ? provenMark(readSpelling(cell)) : undefined;
      if (mark && !witnesses.has(mark)) witnesses.set(mark, String(cell));
    }
  }
  return witnesses;
}
