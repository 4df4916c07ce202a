import { InputError } from '@roundtable/metrics';
import { type Context, readChoices } from '../reading.js';
import { checkChoice, quote } from '../wording.js';
import { type Grid, textAt } from './grid.js';
import { isAbsent, provenMark, readSpelling, type Spelling } from './number-spelling.js';

type Mark = keyof Spelling;

/** Cells that share a meaning, and so a decimal mark: some columns, from one row up to another. */
export interface Block {
  readonly grid: Grid;
  readonly rows: readonly [first: number, end: number];
  readonly columns: readonly number[];
  /** For messages: `demand`, `latitude`. */
  readonly noun: string;
  readonly headers?: readonly string[] | undefined;
  readonly signed?: boolean;
  /** Degrees never reach a thousand, so a lone separator in them is the decimal mark. */
  readonly degrees?: boolean;
  /** What an empty or NA cell is worth. Without it, such a cell is an error. */
  readonly absent?: number | undefined;
}

const WITNESS_CELLS = 20_000;
const DECIMAL_FLAGS = '--decimal point or --decimal comma';

/** The block's values, row by row. */
export function readNumbers(block: Block, context: Context): Float64Array {
  const { grid, rows, columns } = block;
  const given = givenMark(context.options.decimal);
  const values = new Float64Array((rows[1] - rows[0]) * columns.length);
  const witnesses = new Map<Mark, number>();
  let firstUndecided = -1;

  for (let row = rows[0], at = 0; row < rows[1]; row++) {
    for (let k = 0; k < columns.length; k++, at++) {
      let value = grid.plain(row, columns[k]);
      if (
        Number.isNaN(value) ||
        (given === 'comma' && typeof grid.cell(row, columns[k]) === 'string')
      ) {
        value = interpret(block, at, given, witnesses);
        if (Number.isNaN(value) && firstUndecided < 0) firstUndecided = at;
      }
      values[at] = value;
    }
  }

  if (firstUndecided >= 0) {
    const [proven] = witnesses.keys();
    const mark = proven ?? inferMark(block, firstUndecided, values, context.warnings);
    for (let at = firstUndecided; at < values.length; at++) {
      if (Number.isNaN(values[at])) values[at] = readSpelling(textOf(block, at))[mark];
    }
  }
  for (let at = 0; at < values.length && !block.signed; at++) {
    if (values[at] < 0) {
      throw errorAt(block, at, `the ${block.noun} ${values[at]} is negative. Give 0 or more.`);
    }
  }
  return values;
}

function givenMark(decimal: string | undefined): Mark | undefined {
  if (decimal === '.' || decimal === 'dot') return 'point';
  return decimal === ',' ? 'comma' : checkChoice('--decimal', decimal, readChoices.decimal);
}

/** NaN for a cell such as `1,234`, which has to wait for what the others prove. */
function interpret(
  block: Block,
  at: number,
  given: Mark | undefined,
  witnesses: Map<Mark, number>,
): number {
  const text = textOf(block, at);
  const spelling = readSpelling(text);
  const mark = provenMark(spelling);
  if (mark === undefined && Number.isNaN(spelling.point)) {
    if (block.absent !== undefined && isAbsent(text)) return block.absent;
    const fault = text === '' ? 'is missing' : `${quote(text)} is not a number`;
    throw errorAt(block, at, `the ${block.noun} ${fault}. Put a number there, or remove the row.`);
  }
  if (mark === undefined) {
    if (given) return spelling[given];
    if (block.degrees) return spelling[text.includes(',') ? 'comma' : 'point'];
    return spelling.point === spelling.comma ? spelling.point : Number.NaN;
  }
  if (given && given !== mark) {
    throw errorAt(block, at, `${quote(text)} is not a number under --decimal ${given}.`);
  }
  const rival = witnesses.get(mark === 'point' ? 'comma' : 'point');
  if (rival !== undefined) {
    const clash = `${quote(text)} and the earlier ${quote(textOf(block, rival))}`;
    throw errorAt(block, at, `${clash} differ in their decimal mark. Write them all one way.`);
  }
  if (witnesses.size === 0) witnesses.set(mark, at);
  return spelling[mark];
}

/** Settles what the block cannot by the file's other numbers, or refuses to guess. */
function inferMark(block: Block, first: number, values: Float64Array, warnings: string[]): Mark {
  const isUnusual = (value: number, at: number): boolean =>
    Number.isNaN(value) && Number.isNaN(Number(textOf(block, at)));
  const unusual = values.findIndex(isUnusual);
  const at = unusual < 0 ? first : unusual;
  const text = textOf(block, at);
  const spelling = readSpelling(text);
  const witnesses = fileWitnesses(block);
  const isUsualPoint = unusual < 0 && !witnesses.has('comma');
  if (isUsualPoint && (witnesses.has('point') || block.grid.delimiter !== ';')) return 'point';
  if (witnesses.size !== 1) {
    const readings = `${spelling.point} or ${spelling.comma}`;
    throw errorAt(block, at, `${quote(text)} is ambiguous: ${readings}. Pass ${DECIMAL_FLAGS}.`);
  }
  const [[mark, witness]] = witnesses;
  warnings.push(
    `${placeOf(block, at)}: ${quote(text)} was read as ${spelling[mark]}, since ${quote(witness)} ` +
      `shows that the file uses a decimal ${mark}. To settle it, pass ${DECIMAL_FLAGS}.`,
  );
  return mark;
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

const rowOf = ({ rows, columns }: Block, at: number): number =>
  rows[0] + Math.floor(at / columns.length);

const columnOf = ({ columns }: Block, at: number): number => columns[at % columns.length];

function textOf(block: Block, at: number): string {
  return textAt(block.grid, rowOf(block, at), columnOf(block, at));
}

function placeOf(block: Block, at: number): string {
  const header = block.headers?.[columnOf(block, at)];
  const place = block.grid.place(rowOf(block, at), columnOf(block, at));
  return header ? `${place} (${quote(header)})` : place;
}

function errorAt(block: Block, at: number, complaint: string): InputError {
  return new InputError(`${placeOf(block, at)}: ${complaint}`);
}
