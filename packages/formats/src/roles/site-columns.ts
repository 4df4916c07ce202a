// Columns of a table of sites that bear on the question, and that no option has put to use.

import { SITE_MARKS } from '../reading.js';
import { quote, quoteSome } from '../wording.js';
import type { Amounts } from './amounts.js';
import {
  type ColumnName,
  columnName,
  columnsCalled,
  namesCapacity,
  namesCost,
  suggests,
} from './column-names.js';
import { rateIn } from './header-notes.js';
import { describesToday, MARKS, statusOf } from './marks.js';
import type { Table } from './table.js';

const STATUS = /^(status|facilitytype|sitestatus|facilitystatus)$/;
const FILLER = /^(is|be|stay|already|now|today|site|facility|depot|store|warehouse|flag)$/;
const SIZE = /^(size|tier|option|variant)$/;
const EFFECTS = { keep: 'may close', forbid: 'may open' } as const;

/** Offers each column that says which sites must or must not open. */
export function offerStatuses(table: Table, columns: readonly number[]): void {
  const { side, isKept } = table.context;
  // One column of words can say both, so that of one mark is offered for the other.
  const marked = [...table.roles].flatMap(([column, role]) =>
    SITE_MARKS.some((mark) => mark === role) ? column : [],
  );
  for (const column of [...columns, ...marked]) {
    const name = table.names[column];
    const header = quote(table.headers[column]);
    const words = statusWords(table, column);
    if (words === undefined) {
      if (side !== 'sites' || !STATUS.test(name.key) || marked.includes(column)) continue;
      if (isKept || isSettled(table, 'keep') || isSettled(table, 'forbid')) continue;
      table.warn(
        `the column ${header} was not used. If it says which sites must or must not open, ` +
          `write yes or no in it, and ${wayToUse(table, 'keep')} or ${wayToUse(table, 'forbid')}.`,
      );
      continue;
    }
    // The baseline has used up the words about today.
    const isBaseline = table.roles.get(column) === 'baseline';
    const unused = words.filter((text) => !(isBaseline && describesToday(text)));
    for (const mark of ['keep', 'forbid'] as const) {
      if (isSettled(table, mark) || (isKept && mark === 'keep')) continue;
      const isNamed = namesMark(mark, name) && !marked.includes(column);
      const word = unused.find(
        (text) => statusOf(text) === MARKS[mark].status || (isNamed && statusOf(text) === 'yes'),
      );
      if (word === undefined) continue;
      const effect = isKept ? 'is kept open' : EFFECTS[mark];
      const remedy = isKept ? 'remove its row' : wayToUse(table, mark, header);
      table.warn(
        `a site with ${quote(word)} in the column ${header} ${effect} like any other. ` +
          `If it ${MARKS[mark].question}, ${remedy}.`,
      );
    }
  }
}

/** The mark's option declines it, or names a column of this table and not only of another. */
function isSettled(table: Table, mark: 'keep' | 'forbid'): boolean {
  const wanted = table.context.options[`${mark}Column`];
  if (wanted === undefined) return false;
  return table.isDeclined(mark) || columnsCalled(table.names, wanted).length > 0;
}

/** The flag takes one name, so once it is given, each file must use that name. */
function wayToUse({ context }: Table, mark: 'keep' | 'forbid', header?: string): string {
  const wanted = context.options[`${mark}Column`];
  if (wanted !== undefined) return `head the column ${quote(wanted)} for --${mark}-column`;
  return header ? `pass --${mark}-column ${header}` : `pass --${mark}-column`;
}

/** `must_stay_open` does, but `open_sundays` does not. */
function namesMark(mark: 'keep' | 'forbid', name: ColumnName): boolean {
  const isKnown = (word: string): boolean => FILLER.test(word) || suggests(mark, columnName(word));
  if (STATUS.test(name.key)) return mark === 'keep';
  return suggests(mark, name) && name.words.every(isKnown);
}

/** The column's distinct texts, if each is a status. */
function statusWords(table: Table, column: number): string[] | undefined {
  const words = new Set<string>();
  for (let record = 0; record < table.size; record++) {
    const text = table.text(record, column);
    if (!words.has(text) && statusOf(text) === undefined) return undefined;
    words.add(text);
  }
  return [...words];
}

/** Names the costs beside the one in use. Whoever chose that one has seen all but the rates. */
export function offerOtherCosts(table: Table, columns: readonly number[]): void {
  const { matched, columns: used } = table.context;
  for (const column of columns.filter((at) => namesCost(table.names[at]))) {
    const header = quote(table.headers[column]);
    if (rateIn(table.headers[column]) === 'unit') {
      const remedy = matched.has('handling')
        ? 'To use that instead'
        : 'If a site charges it for each unit served';
      table.warn(`${header} was not used. ${remedy}, pass --handling-column ${header}.`);
    } else if (used.cost !== undefined && !matched.has('cost')) {
      table.warn(
        `${quote(used.cost)} is the opening cost, and ${header} was not added to it. ` +
          `To use that instead, pass --cost-column ${header}.`,
      );
    }
  }
}

/** Rows of one position or one name that differ in size are most likely the choices for one plot. */
export function warnOfSizes(
  table: Table,
  ids: readonly string[],
  { cost }: Amounts,
  positionOf: (record: number) => string,
): void {
  const { side, columns } = table.context;
  if (columns.group !== undefined || side === 'suppliers') return;
  const size = table.names.findIndex(({ words }) => words.some((word) => SIZE.test(word)));
  const capacity = table.names.findIndex(namesCapacity);
  const price = side === 'sites' ? table.headers.indexOf(columns.cost) : -1;
  const column = [size, capacity, price].find((found) => found >= 0);
  // In a list of clients, many share an address, and a size may be that of a household.
  const holdsSites = side === 'sites' || (size >= 0 && (cost !== undefined || capacity >= 0));
  if (column === undefined || side === 'clients' || !holdsSites) return;
  const name = table.headers.indexOf(columns.id);
  const plotOf = [positionOf];
  // Towns far apart share names too, so a name counts only beside a column of sizes.
  if (size >= 0 && name >= 0) plotOf.push((record) => table.text(record, name));
  const pair = plotOf.map((keyOf) => firstToDiffer(table, column, keyOf)).find(Boolean);
  if (pair === undefined) return;
  const plot = findPlotColumn(table, pair, positionOf);
  const remedy =
    plot === undefined
      ? 'name the plots in a column for --group-column, and pass --group-at-most 1'
      : `pass --group-column ${quote(table.headers[plot])} --group-at-most 1`;
  table.warn(
    `${quoteSome(pair.map((record) => ids[record]))} share a position or a name, and differ in ` +
      `${quote(table.headers[column])}. Each row is a site, so several sizes may open on one ` +
      `plot. To open at most one, ${remedy}.`,
  );
}

/** A column of names that has one for each position, and the same for these two records. */
function findPlotColumn(
  table: Table,
  [one, other]: readonly number[],
  positionOf: (record: number) => string,
): number | undefined {
  const positions = Array.from({ length: table.size }, (_, record) => positionOf(record));
  const plots = new Set(positions).size;
  const id = table.headers.indexOf(table.context.columns.id);
  const fits = (column: number): boolean => {
    const texts = table.texts(column);
    if (texts[one] !== texts[other] || texts.includes('')) return false;
    // The sizes of a plot may lie a little apart, and then only their name joins them.
    if (positions[one] !== positions[other]) return column === id;
    const both = new Set(texts.map((text, record) => `${positions[record]} ${text}`));
    return both.size === plots && new Set(texts).size === plots;
  };
  const others = table.free((name) => name.text !== '' && !namesCapacity(name) && !namesCost(name));
  return [...(id < 0 ? [] : [id]), ...others].find(fits);
}

/** The first two records with one key and different cells in the column, if there are any. */
function firstToDiffer(
  table: Table,
  column: number,
  keyOf: (record: number) => string,
): number[] | undefined {
  const firsts = new Map<string, number>();
  for (let record = 0; record < table.size; record++) {
    const key = keyOf(record);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, record);
    else if (table.text(first, column) !== table.text(record, column)) return [first, record];
  }
  return undefined;
}
