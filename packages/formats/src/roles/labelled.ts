// Groups and reaches, which are more than a number. Their amounts are indexes into the context's
// labels, so that they are joined and checked as all others are. A blank is Infinity.

import { unitName } from '@roundtable/metrics';
import { type Context, readChoices } from '../reading.js';
import { labelAt } from '../tables/grid.js';
import { unitNamed } from '../tables/number-spelling.js';
import { type Block, columnOf, rowOf, textOf } from './block.js';
import { visibleForm } from './ids.js';
import { readNumbers } from './numbers.js';

/** `NA` is not among these, since it may well be North America. */
const NO_GROUP = /^[-–—]?$/;
const NUMBER_AND_WORD = /^(.*\d)\s*([a-z]+)\.?$/i;
const UNLIMITED = /^\+?(inf|infinity|∞)$/i;

export function readGroups(block: Block, { labels }: Context): Float64Array {
  const { grid, rows, columns } = block;
  return new Float64Array((rows[1] - rows[0]) * columns.length).map((_, at) => {
    const name = visibleForm(labelAt(grid, rowOf(block, at), columnOf(block, at)));
    return NO_GROUP.test(name) ? Infinity : labels.add(name);
  });
}

function symbolIn(text: string): string | undefined {
  const name = unitNamed(text);
  return name && readChoices.distanceUnit.find((symbol) => unitName(symbol) === name);
}

function split(text: string): { digits: string; symbol?: string } {
  const [, digits, word = ''] = NUMBER_AND_WORD.exec(text) ?? [];
  const symbol = word && symbolIn(word);
  return symbol ? { digits, symbol } : { digits: text };
}

/** Each label is a number, a space and the symbol of the cell's unit or else the header's, if any. */
export function readReaches(block: Block, context: Context): Float64Array {
  const ofHeader = symbolIn(block.headers?.[block.columns[0]] ?? '') ?? '';
  const values = readNumbers({ ...block, stripped: (text) => split(text).digits }, context);
  return values.map((value, at) => {
    const text = textOf(block, at);
    if (value === Infinity && !UNLIMITED.test(text)) return Infinity;
    return context.labels.add(`${value} ${split(text).symbol ?? ofHeader}`.trim());
  });
}
