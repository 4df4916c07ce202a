import { InputError, limits } from '@roundtable/metrics';
import { isNumeric } from '../tables/number-spelling.js';
import { checkLimit, quote, quoteSome } from '../wording.js';
import { type ColumnName, suggests } from './column-names.js';
import { IdIndex, rowNumbers, tellApart } from './ids.js';
import type { Table } from './table.js';

const DEFAULTS = { demand: 'every demand is 1', cost: 'the file gives no opening costs' } as const;

/** The column of demands or of opening costs, if the file has one and it matters. */
export function findAmount(table: Table, role: 'demand' | 'cost'): number | undefined {
  const { side, options } = table.context;
  if (role === 'demand' ? side === 'sites' : options.ignoreCosts) return undefined;
  const column = table.find(role);
  if (column !== undefined || (role === 'cost' && side === 'clients')) return column;

  // `monthly_cost` or `pop_max` changes the answer, so it is offered and not assumed.
  const likely = table
    .free((name) => suggests(role, name))
    .filter((candidate) => isNumeric(table.text(0, candidate)))
    .map((candidate) => table.names[candidate].text);
  if (likely.length > 0) {
    table.warn(
      `no column is named ${role}, so ${DEFAULTS[role]}. To use ` +
        `${likely.length > 1 ? 'one of ' : ''}${quoteSome(likely)}, pass --${role}-column.`,
    );
  }
  return undefined;
}

export function readAmounts(table: Table, role: 'demand' | 'cost'): Float64Array | undefined {
  const column = findAmount(table, role);
  return column === undefined ? undefined : table.numbers(column, { noun: role });
}

export function isCapacity({ words, key }: ColumnName): boolean {
  return key === 'cap' || words.includes('capacity') || words.includes('capacities');
}

export function warnOfCapacity(table: Table): void {
  const [column] = table.free(isCapacity);
  if (column === undefined) return;
  const header = quote(table.names[column].text);
  table.warn(`capacities are not modelled, so the capacity column ${header} is not used.`);
}

/** Call once the other roles have their columns. */
export function findIdColumn(table: Table): number | undefined {
  const hasText = (column: number): boolean => {
    for (let record = 0; record < table.size; record++) {
      if (table.text(record, column) !== '') return true;
    }
    return false;
  };
  const called = (wanted: string): number[] =>
    table.free(({ key }) => key === wanted).filter(hasText);
  return (
    table.chosen('id') ??
    table.only('id', called('id').slice(0, 1)) ??
    table.only('id', called('name').slice(0, 1)) ??
    table.only('id', likelyIdColumn(table))
  );
}

/** The first full column named like `zip_code` or `City`, or else a first column of distinct words. */
function likelyIdColumn(table: Table): number[] {
  const named = table
    .free((name) => suggests('id', name))
    .find((column) => !table.texts(column).includes(''));
  if (named !== undefined) return [named];
  const [first] = table.free(() => true).filter((column) => table.text(0, column) !== '');
  if (first === undefined || first > Math.min(...table.roles.keys())) return [];
  const texts = table.texts(first);
  const isName = (text: string): boolean => text !== '' && !isNumeric(text);
  return texts.every(isName) && new Set(texts).size === texts.length ? [first] : [];
}

export function readIds(table: Table): string[] {
  const column = findIdColumn(table);
  if (column === undefined) return rowNumbers(table.size);
  const placeOf = (record: number): string => table.place(record, column);
  return tellApart(table.texts(column), placeOf, table.context.warnings);
}

/** The things that a column names, many records to each. */
export interface Owners {
  readonly ids: readonly string[];
  /** The index of each record's owner. */
  readonly ofRecord: Int32Array;
}

export function readOwners(table: Table, column: number, noun: string): Owners {
  const index = new IdIndex();
  const ofRecord = new Int32Array(table.size);
  for (let record = 0; record < table.size; record++) {
    const id = table.text(record, column);
    if (id === '') {
      throw new InputError(
        `${table.place(record, column)}: the ${noun} is missing. Name it, or remove the row.`,
      );
    }
    ofRecord[record] = index.add(id);
    checkLimit(table.grid.name, index.ids.length, limits.points, 'ids');
  }
  return { ids: index.ids, ofRecord };
}

/** An owner's demand or cost, which its records repeat or leave empty but never contradict. */
export function readRepeated(
  table: Table,
  role: 'demand' | 'cost',
  { ids, ofRecord }: Owners,
): Float64Array | undefined {
  const column = findAmount(table, role);
  if (column === undefined) return undefined;
  const given = table.numbers(column, { noun: role, absent: Infinity });
  const amounts = new Float64Array(ids.length).fill(Infinity);
  given.forEach((amount, record) => {
    const owner = ofRecord[record];
    if (amounts[owner] === Infinity) amounts[owner] = amount;
    if (amount === Infinity || amount === amounts[owner]) return;
    throw new InputError(
      `${table.place(record, column)}: ${quote(ids[owner])} has the ${role} ${amount} here and ` +
        `${amounts[owner]} in an earlier row. Make them agree or, if clients and sites are the ` +
        'other way round, pass --client-column and --site-column.',
    );
  });
  const lacking = amounts.indexOf(Infinity);
  if (lacking < 0) return amounts;
  throw new InputError(
    `${table.place(ofRecord.indexOf(lacking), column)}: the ${role} of ${quote(ids[lacking])} is ` +
      'missing. Put a number there.',
  );
}
