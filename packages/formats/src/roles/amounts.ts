import {
  CLIENT_AMOUNTS,
  type Context,
  isCapacitated,
  nounFor,
  type ReadOptions,
  type SITE_AMOUNTS,
} from '../reading.js';
import { quote } from '../wording.js';
import { type Block, textOf } from './block.js';
import { columnsCalled, isNamedFor, namesCapacity } from './column-names.js';
import { readGroups, readReaches } from './labelled.js';
import { MARKS, readMarks, type SiteMark } from './marks.js';
import { readNumbers } from './numbers.js';
import type { Table } from './table.js';

export type Amount = (typeof CLIENT_AMOUNTS | typeof SITE_AMOUNTS)[number];

/** A number per place for each role that the table has. A mark is 1 for yes. */
export type Amounts = { [Role in Amount]?: Float64Array | undefined };

/** A capacity written as `inf`, until `defaultCapacity` has filled the blanks, which are Infinity. */
export const NO_LIMIT = Number.MAX_VALUE;

export function isMark(role: Amount): role is SiteMark {
  return role in MARKS;
}

/** Whether a place may go without this amount. Its blank is then Infinity. */
export function mayBeBlank(role: Amount): boolean {
  return role === 'capacity' || role === 'minLoad' || isLabelled(role);
}

export function isLabelled(role: Amount): boolean {
  return role === 'group' || role === 'reach';
}

/** `read` turns the role's column into numbers, by default one for each record. */
export function readAmounts(
  table: Table,
  roles: readonly Amount[],
  read = (role: Amount, column: number): Float64Array =>
    amountsIn(table.block(column), role, table.context),
): Amounts {
  const amounts: Amounts = {};
  if (table.context.side === 'suppliers') return amounts;
  for (const role of roles) {
    const column = findAmount(table, role);
    if (column !== undefined) amounts[role] = read(role, column);
    if (role === 'cost' || role === 'capacity') warnIfOverridden(table, role);
  }
  return amounts;
}

/** The role's column, if the file has one and it matters. */
function findAmount(table: Table, role: Amount): number | undefined {
  const { side, options } = table.context;
  if (CLIENT_AMOUNTS.some((own) => own === role))
    return side === 'sites' ? undefined : table.find(role);
  if (role === 'cost') return options.ignoreCosts ? undefined : table.find(role);
  if (role !== 'capacity') return table.chosen(role);
  if (!isCapacitated(options)) return undefined;
  if (options.capacityColumn !== undefined) return table.chosen(role);
  return options.capacity === undefined
    ? (table.find(role) ?? table.only(role, table.free(namesCapacity)))
    : undefined;
}

function warnIfOverridden(table: Table, role: 'cost' | 'capacity'): void {
  const { options, columns } = table.context;
  const wanted = options[`${role}Column`];
  const [column] =
    wanted === undefined
      ? table.free((name) => (role === 'cost' ? isNamedFor(role, name) : namesCapacity(name)))
      : columnsCalled(table.names, wanted);
  if (column === undefined) return;
  const remark = overriding(role, `the column ${quote(table.headers[column])}`, options);
  if (remark === undefined) return;
  table.warn(remark);
  delete columns[role];
}

/** What to say if an option for all sites takes the place of what a file gives for each. */
export function overriding(
  role: 'cost' | 'capacity',
  given: string,
  { openingCost, capacity }: ReadOptions,
): string | undefined {
  if (role === 'cost') {
    return openingCost === undefined ? undefined : `--opening-cost overrides ${given}.`;
  }
  if (capacity === undefined) return undefined;
  return `--capacity overrides ${given}. To fill only its blanks, pass --default-capacity instead.`;
}

export function warnOfCapacity(table: Table): void {
  const [column] = isCapacitated(table.context.options) ? [] : table.free(namesCapacity);
  if (column !== undefined)
    table.warn(unusedCapacities(`the column ${quote(table.headers[column])}`));
}

export function unusedCapacities(where: string): string {
  return `capacities are not modelled without --capacitated, so ${where} limits no site.`;
}

/** An empty capacity is no limit, and so on. Other empty cells are worth `absent`, or are faults. */
export function amountsIn(
  cells: Omit<Block, 'noun'>,
  role: Amount,
  context: Context,
  absent?: number,
): Float64Array {
  const block = { ...cells, noun: nounFor(role), absent: mayBeBlank(role) ? Infinity : absent };
  if (role === 'group') return readGroups(block, context);
  if (role === 'reach') return readReaches(block, context);
  if (isMark(role)) return readMarks(block, role, context);
  const values = readNumbers(block, context);
  if (role !== 'capacity' || context.options.defaultCapacity === undefined) return values;
  return values.map((value, at) => (/inf|∞/i.test(textOf(block, at)) ? NO_LIMIT : value));
}
