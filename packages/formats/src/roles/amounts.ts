import { type Context, isCapacitated } from '../reading.js';
import { isAbsent } from '../tables/number-spelling.js';
import { quote } from '../wording.js';
import { badRow } from './bad-rows.js';
import { type Block, placeOf, rowOf, textOf } from './block.js';
import { namesCapacity } from './column-names.js';
import { readNumbers } from './numbers.js';
import type { Table } from './table.js';

export const CLIENT_AMOUNTS = ['demand', 'load'] as const;
export const SITE_AMOUNTS = ['cost', 'capacity', 'baseline'] as const;
export type Amount = (typeof CLIENT_AMOUNTS | typeof SITE_AMOUNTS)[number];

/** A number per place for each role that the table has. `baseline` is 1 for today's sites. */
export type Amounts = { [Role in Amount]?: Float64Array | undefined };

const YES = /^(1([.,]0+)?|y|yes|t|true|x|✓|✔|open|existing|current|ja?|wahr|oui|vrai|s[ií]|sim)$/i;
const NO = /^(0([.,]0+)?|n|no|f|false|closed|new|candidate|proposed|nein|falsch|non|faux|não)$/i;

/** `read` turns the role's column into numbers, by default one for each record. */
export function readAmounts(
  table: Table,
  roles: readonly Amount[],
  read = (role: Amount, column: number): Float64Array =>
    amountsIn(table.block(column), role, table.context),
): Amounts {
  const amounts: Amounts = {};
  for (const role of roles) {
    const column = findAmount(table, role);
    if (column !== undefined) amounts[role] = read(role, column);
  }
  return amounts;
}

/** The role's column, if the file has one and it matters. */
function findAmount(table: Table, role: Amount): number | undefined {
  const { side, options } = table.context;
  if (role === 'demand' || role === 'load') return side === 'sites' ? undefined : table.find(role);
  if (role === 'cost') return options.ignoreCosts ? undefined : table.find(role);
  if (role === 'baseline') return table.chosen(role);
  if (!isCapacitated(options)) return undefined;
  if (options.capacityColumn !== undefined) return table.chosen(role);
  return options.capacity === undefined
    ? (table.find(role) ?? table.only(role, table.free(namesCapacity)))
    : undefined;
}

export function warnOfCapacity(table: Table): void {
  const [column] = isCapacitated(table.context.options) ? [] : table.free(namesCapacity);
  if (column !== undefined)
    table.warn(unusedCapacities(`the column ${quote(table.headers[column])}`));
}

export function unusedCapacities(where: string): string {
  return `capacities are not modelled without --capacitated, so ${where} limits no site.`;
}

/** An empty capacity is no limit. Other empty cells are worth `absent`, or are faults. */
export function amountsIn(
  cells: Omit<Block, 'noun'>,
  role: Amount,
  context: Context,
  absent?: number,
): Float64Array {
  const block = { ...cells, noun: role, absent: role === 'capacity' ? Infinity : absent };
  if (role !== 'baseline') return readNumbers(block, context);
  const { grid, rows, columns } = block;
  return new Float64Array((rows[1] - rows[0]) * columns.length).map((_, at) => {
    const text = textOf(block, at);
    if (isAbsent(text)) return absent ?? 0;
    if (!YES.test(text) && !NO.test(text)) {
      badRow(
        context,
        grid,
        rowOf(block, at),
        () =>
          `${placeOf(block, at)}: ${quote(text)} does not say whether the site is open today. Write yes or no.`,
      );
    }
    return Number(YES.test(text));
  });
}
