import { InputError, limits } from '@roundtable/metrics';
import { nounFor } from '../reading.js';
import { checkLimit, counted, quote } from '../wording.js';
import {
  type Amount,
  type Amounts,
  amountsIn,
  isLabelled,
  isMark,
  mayBeBlank,
  readAmounts,
} from './amounts.js';
import { IdIndex, labelKey, visibleForm } from './ids.js';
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
    if (id === '') table.reject(record, column, `the ${noun} is missing. Name it.`);
    ofRecord[record] = index.add(id);
    checkLimit(table.grid.name, index.ids.length, limits.points, 'ids');
  }
  return { ids: index.ids, ofRecord };
}

/**
 * Joins the ids that look the same, and then those that differ only by case. The latter stay apart
 * if two of them have a row with the same partner, which one place would not.
 */
export function joinLookalikes(table: Table, owners: Owners, partners?: Owners): Owners {
  const visible = joinBy(table, owners, visibleForm, 'by invisible characters', () => true);
  return joinBy(table, visible, labelKey, 'by case or a full stop', (joined, isShared) => {
    const seen = new Map<string, number>();
    return visible.ofRecord.every((owner, record) => {
      if (!isShared.has(joined[owner])) return true;
      const pair = `${joined[owner]} ${partners?.ofRecord[record]}`;
      if (!seen.has(pair)) seen.set(pair, owner);
      return seen.get(pair) === owner;
    });
  });
}

function joinBy(
  table: Table,
  { ids, ofRecord }: Owners,
  keyOf: (id: string) => string,
  how: string,
  mayJoin: (joined: readonly number[], isShared: ReadonlySet<number>) => boolean,
): Owners {
  const keys = new IdIndex();
  const joined = ids.map((id) => keys.add(keyOf(id)));
  if (keys.ids.length === ids.length) return { ids, ofRecord };
  const firsts: string[] = [];
  const copies = [...ids.keys()].filter((owner) => {
    firsts[joined[owner]] ??= ids[owner];
    return firsts[joined[owner]] !== ids[owner];
  });
  const isJoined = mayJoin(joined, new Set(copies.map((owner) => joined[owner])));
  const [copy] = copies;
  table.context.warnings.push(
    `${table.place(ofRecord.indexOf(copy))}: ${quote(ids[copy])} and ${quote(firsts[joined[copy]])} ` +
      `differ only ${how}, and were read as ${isJoined ? 'one place' : 'two places'} ` +
      `(${counted(copies.length, 'such id')} in all). If that is wrong, correct the ids.`,
  );
  return isJoined
    ? { ids: firsts, ofRecord: ofRecord.map((owner) => joined[owner]) }
    : { ids, ofRecord };
}

/** Whether the column says one thing of each owner, in the cells that say anything. */
export function describesOwners(table: Table, column: number, { ofRecord }: Owners): boolean {
  const said: string[] = [];
  return ofRecord.every((owner, record) => {
    const text = table.text(record, column);
    said[owner] ||= text;
    return text === '' || said[owner] === text;
  });
}

/** Each owner's first record. */
export function firstRecords({ ids, ofRecord }: Owners): Int32Array {
  const firsts = new Int32Array(ids.length);
  for (let record = ofRecord.length - 1; record >= 0; record--) firsts[ofRecord[record]] = record;
  return firsts;
}

/** The owners' amounts, which their records repeat or leave empty but never contradict. */
export function readRepeated(
  table: Table,
  roles: readonly Amount[],
  { ids, ofRecord }: Owners,
): Amounts {
  return readAmounts(table, roles, (role, column) => {
    const given = amountsIn(table.block(column), role, table.context, Infinity);
    const amounts = new Float64Array(ids.length).fill(Infinity);
    const shown = (amount: number): string | number =>
      isLabelled(role) ? quote(table.context.labels.ids[amount]) : amount;
    given.forEach((amount, record) => {
      const owner = ofRecord[record];
      if (amounts[owner] === Infinity) amounts[owner] = amount;
      if (amount === Infinity || amount === amounts[owner]) return;
      throw new InputError(
        `${table.place(record, column)}: ${quote(ids[owner])} has the ${nounFor(role)} ${shown(amount)} here and ` +
          `${shown(amounts[owner])} in an earlier row. Make them agree or, if clients and sites are the ` +
          'other way round, pass --client-column and --site-column.',
      );
    });
    if (isMark(role)) return amounts.map((mark) => Number(mark === 1));
    if (mayBeBlank(role) || !amounts.includes(Infinity)) return amounts;
    ofRecord.forEach((owner, record) => {
      if (amounts[owner] !== Infinity) return;
      table.reject(
        record,
        column,
        `the ${nounFor(role)} of ${quote(ids[owner])} is missing. Put a number there.`,
      );
    });
    return amounts;
  });
}
