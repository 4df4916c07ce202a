// The entry point for pages and workers: the same readers and writers, over bytes in memory.

import { InputError } from '@roundtable/metrics';
import { unpack } from './bytes/bytes.js';
import { problemOf } from './problem/read-problem.js';
import {
  type Context,
  type NamedBytes,
  type Reading,
  type ReadOptions,
  ROLES,
  type Source,
  type Sources,
} from './reading.js';

export {
  type NamedBytes,
  type Reading,
  type ReadOptions,
  readChoices,
  type Sources,
} from './reading.js';
export { doubtsAboutPlan, warningsAboutPlan } from './sense/plan.js';
export { type FileTerms, openFromFile, termsFromFile } from './terms.js';
export {
  type PlanFileOptions,
  type PlanFormat,
  planFileFormat,
  planFormat,
  planToFile,
  planToText,
} from './write/plan.js';
export type { Plan } from './write/plan-tables.js';

export interface ColumnPreview {
  readonly header: string;
  /** `id`, `demand`, `lat` and so on. Absent for a column that is unused, or is a matrix's site. */
  readonly role?: string | undefined;
  /** The option that gives this role to another column, such as `demandColumn`. */
  readonly option?: string | undefined;
}

export interface TablePreview {
  /** The input, or the option that named the file. */
  readonly of: 'input' | 'sites' | 'clients';
  readonly columns: readonly ColumnPreview[];
  /** The first rows below the header, out of `size`. */
  readonly rows: readonly (readonly string[])[];
  readonly size: number;
}

/** A reading or the error that stopped it, with the tables as far as they were understood. */
export interface Preview {
  readonly reading?: Reading;
  readonly error?: InputError;
  readonly tables: readonly TablePreview[];
}

const PREVIEW_ROWS = 8;
const PREVIEW_COLUMNS = 100;

/** As in Node, except that every file among the options is `{ name, bytes }` too. */
export function readProblem(
  input: NamedBytes,
  options: ReadOptions<Sources> = {},
): Promise<Reading> {
  return problemOf(loadBytes, input, options);
}

/** Reads like `readProblem`, but returns a fault of the input instead of throwing it. */
export async function previewProblem(
  input: NamedBytes,
  options: ReadOptions<Sources> = {},
): Promise<Preview> {
  const contexts: Context[] = [];
  const outcome = await problemOf(loadBytes, input, options, contexts).then(
    (reading) => ({ reading }),
    (error: unknown) => {
      if (error instanceof InputError) return { error };
      throw error;
    },
  );
  return { ...outcome, tables: contexts.flatMap(previewOf) };
}

async function loadBytes(source: Source): Promise<NamedBytes> {
  if (typeof source !== 'string') return unpack(source);
  throw new InputError(`Cannot read the path ${source} here. Give its name and bytes.`);
}

function previewOf({ seen: { cells }, of }: Context): TablePreview[] {
  if (cells === undefined || of === 'suppliers') return [];
  const columns = cells.headers.slice(0, PREVIEW_COLUMNS).map((header, column) => {
    const role = cells.roles.get(column);
    const hasOption = ROLES.some((known) => known === role);
    return { header, role, option: hasOption ? `${role}Column` : undefined };
  });
  const rows = Array.from({ length: Math.min(cells.size, PREVIEW_ROWS) }, (_, record) =>
    columns.map((_, column) => cells.text(record, column)),
  );
  return [{ of, columns, rows, size: cells.size }];
}
