/** A list of like records as a column per field, and which of the fields are booleans. */
export type Table = [fields: string[], isFlag: boolean[], columns: Float64Array[]];

/** Below this, the general encoding is as quick. */
const LEAST_ROWS = 64;
/** A wider record is likely one that many nodes share, which the general encoding writes once. */
const MOST_FIELDS = 16;

const fits = (fields: readonly unknown[]): boolean =>
  fields.length >= 1 &&
  fields.length <= MOST_FIELDS &&
  fields.every((field) => typeof field === 'string' && field !== '__proto__');

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/**
 * The table for a long list of records that all have the same numeric and boolean fields. Nodes'
 * outputs mostly are such a list, and a table is many times cheaper to write and read.
 */
export function asTable(list: unknown): Table | undefined {
  if (!Array.isArray(list) || list.length < LEAST_ROWS || !isPlain(list[0])) return undefined;
  const fields = Object.keys(list[0]);
  const types = fields.map((field) => typeof list[0][field]);
  const isFlat = types.every((type) => type === 'number' || type === 'boolean');
  if (!isFlat || !fits(fields)) return undefined;

  const columns = fields.map(() => new Float64Array(list.length));
  for (let row = 0; row < list.length; row++) {
    const record: unknown = list[row];
    if (!isPlain(record)) return undefined;
    let at = 0;
    for (const field in record) {
      if (field !== fields[at] || typeof record[field] !== types[at]) return undefined;
      columns[at++][row] = Number(record[field]);
    }
    if (at !== fields.length) return undefined;
  }
  return [fields, types.map((type) => type === 'boolean'), columns];
}

export function fromTable([fields, isFlag, columns]: Table): Record<string, number | boolean>[] {
  const isColumn = (_: string, at: number): boolean =>
    columns[at] instanceof Float64Array && columns[at].length === columns[0].length;
  if (!fits(fields) || !fields.every(isColumn)) throw new RangeError('A table is ragged.');
  return Array.from(columns[0], (_, row) => {
    const record: Record<string, number | boolean> = {};
    for (let at = 0; at < fields.length; at++) {
      record[fields[at]] = isFlag[at] ? columns[at][row] === 1 : columns[at][row];
    }
    return record;
  });
}
