import { InputError } from '@roundtable/metrics';
import { quote } from '../wording.js';
import { type Grid, textAt } from './grid.js';

/** Cells that share a meaning, and so a decimal mark. They are indexed row by row. */
export interface Block {
  readonly grid: Grid;
  readonly rows: readonly [first: number, end: number];
  readonly columns: readonly number[];
  /** For messages: `demand`, `latitude`. */
  readonly noun: string;
  readonly headers?: readonly string[] | undefined;
  readonly signed?: boolean;
  /** Added to the error for a negative value. */
  readonly advice?: string;
  /** Degrees never reach a thousand, so a lone separator in them is the decimal mark. */
  readonly degrees?: boolean;
  /** What an empty or NA cell is worth. Without it, such a cell is an error. */
  readonly absent?: number | undefined;
}

const rowOf = ({ rows, columns }: Block, at: number): number =>
  rows[0] + Math.floor(at / columns.length);

const columnOf = ({ columns }: Block, at: number): number => columns[at % columns.length];

export function textOf(block: Block, at: number): string {
  return textAt(block.grid, rowOf(block, at), columnOf(block, at));
}

export function placeOf(block: Block, at: number): string {
  const header = block.headers?.[columnOf(block, at)];
  const place = block.grid.place(rowOf(block, at), columnOf(block, at));
  return header ? `${place} (${quote(header)})` : place;
}

export function errorAt(block: Block, at: number, complaint: string): InputError {
  return new InputError(`${placeOf(block, at)}: ${complaint}`);
}
