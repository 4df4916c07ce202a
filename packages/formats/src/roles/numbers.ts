import { type Context, isCovers, readChoices } from '../reading.js';
import {
  currencyOf,
  isAbsent,
  type Mark,
  provenMark,
  readSpelling,
} from '../tables/number-spelling.js';
import { readAngle } from '../tables/position-spelling.js';
import { checkChoice, quote } from '../wording.js';
import { badRow } from './bad-rows.js';
import { type Block, errorAt, inferMark, placeOf, rowOf, textOf } from './block.js';

/** The block's values, row by row. */
export function readNumbers(block: Block, context: Context): Float64Array {
  const { grid, rows, columns } = block;
  const given = givenMark(context.options.decimal);
  const values = new Float64Array((rows[1] - rows[0]) * columns.length);
  const witnesses = new Map<Mark, number>();
  const currencies = new Map<string, number>();
  let firstUndecided = -1;
  const unreachable = block.isTravel ? context.options.unreachable?.toString().trim() : undefined;
  const holdsCovers = block.isTravel && isCovers(context.options);
  const reject = (at: number, complaint: string): number => {
    badRow(context, grid, rowOf(block, at), () => `${placeOf(block, at)}: ${complaint}`);
    return 0;
  };

  for (let row = rows[0], at = 0; row < rows[1]; row++) {
    for (let k = 0; k < columns.length; k++, at++) {
      let value = grid.plain(row, columns[k]);
      if (
        Number.isNaN(value) ||
        (given === 'comma' && typeof grid.cell(row, columns[k]) === 'string')
      ) {
        const text = textOf(block, at);
        value =
          text === unreachable
            ? Infinity
            : (interpret(block, at, text, given, witnesses) ??
              reject(at, holdsCovers ? notACover(quote(text)) : notANumber(block, text)));
        const currency = currencyOf(text);
        if (currency && !currencies.has(currency)) currencies.set(currency, at);
        if (Number.isNaN(value) && firstUndecided < 0) firstUndecided = at;
      }
      values[at] = value;
    }
  }

  if (currencies.size > 1) {
    const [first, second] = currencies.values();
    context.warnings.push(
      `${placeOf(block, second)}: ${quote(textOf(block, second))} and the earlier ` +
        `${quote(textOf(block, first))} differ in their currency, but were read as one unit. ` +
        'Convert them to one currency.',
    );
  }
  if (firstUndecided >= 0) {
    const [proven] = witnesses.keys();
    const mark = proven ?? inferMark(block, values, context.warnings);
    for (let at = firstUndecided; at < values.length; at++) {
      if (Number.isNaN(values[at])) values[at] = readSpelling(textOf(block, at))[mark];
    }
  }
  const noRoute = unreachable ? Number(unreachable) : Number.NaN;
  for (let at = 0; at < values.length && !block.signed; at++) {
    if (values[at] === noRoute) values[at] = Infinity;
    if (values[at] >= 0) continue;
    const remedy = block.isTravel
      ? `If it stands for no route, pass --unreachable ${values[at]}.`
      : 'Give 0 or more.';
    const complaint = `the ${block.noun} ${values[at]} is negative. ${remedy}`;
    values[at] = reject(at, block.advice ? `${complaint} ${block.advice}` : complaint);
  }
  if (!holdsCovers) return values;
  return values.map((value, at) => {
    if (value === 1) return 0;
    if (value === 0 || value === Infinity) return Infinity;
    return reject(at, notACover(String(value)));
  });
}

function notACover(cell: string): string {
  return `--format covers takes 1 or 0, not ${cell}. Correct it, or leave the flag out.`;
}

function notANumber({ noun, isTravel }: Block, text: string): string {
  if (text === '') return `the ${noun} is missing. Put a number there.`;
  if (isTravel && /^(true|false)$/i.test(text)) {
    return `${quote(text)} is no ${noun}. If it says whether a site covers a client, pass --format covers.`;
  }
  const otherwise = isTravel ? `, or pass --unreachable ${quote(text)} if it means no route` : '';
  return `the ${noun} ${quote(text)} is not a number. Put one there${otherwise}.`;
}

function givenMark(decimal: string | undefined): Mark | undefined {
  if (decimal === '.' || decimal === 'dot') return 'point';
  return decimal === ',' ? 'comma' : checkChoice('--decimal', decimal, readChoices.decimal);
}

/** NaN for a cell such as `1,234`, which has to wait for what the others prove. Nothing for a word. */
function interpret(
  block: Block,
  at: number,
  text: string,
  given: Mark | undefined,
  witnesses: Map<Mark, number>,
): number | undefined {
  const spelling = readSpelling(text);
  const mark = provenMark(spelling);
  if (mark === undefined && Number.isNaN(spelling.point)) {
    if (block.absent !== undefined && isAbsent(text)) return block.absent;
    const angle = block.degrees ? readAngle(text, block.degrees) : Number.NaN;
    return Number.isNaN(angle) ? undefined : angle;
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
