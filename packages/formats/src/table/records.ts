import { InputError, limits } from '@roundtable/metrics';
import { IdIndex } from '../ids.js';
import { checkLimit, quote } from '../wording.js';
import { findAmount } from './attributes.js';
import type { Table } from './table.js';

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
