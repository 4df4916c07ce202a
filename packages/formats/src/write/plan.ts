import { InputError, type Problem } from '@roundtable/metrics';
import { csvLine } from './csv.js';
import { geographicPoints, planToGeoJson } from './geojson.js';
import { clientTable, type Plan, type PlanSource, siteTable } from './plan-tables.js';

const PLAN_FORMATS = ['csv', 'json', 'geojson'] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

export interface PlanFileOptions {
  /** Which table a CSV file holds. A workbook has both. */
  readonly table?: 'clients' | 'sites' | undefined;
  /** Add the unit, the demand and the clients' own columns to CSV, as a workbook has them. */
  readonly allColumns?: boolean | undefined;
}

/** The text format that a path asks for. Given the problem, also checks that the format can hold it. */
export function planFormat(path: string, problem?: Problem): PlanFormat {
  const format = planFileFormat(path, problem);
  if (format !== 'xlsx') return format;
  throw new InputError(`${path} would be a workbook, not text. End it in .csv, .json or .geojson.`);
}

/** Like `planFormat`, for all that `planToFile` writes. */
export function planFileFormat(path: string, problem?: Problem): PlanFormat | 'xlsx' {
  const format = ([...PLAN_FORMATS, 'xlsx'] as const).find((name) =>
    path.toLowerCase().endsWith(`.${name}`),
  );
  if (format === undefined) {
    throw new InputError(
      `Cannot tell the format of ${path}. End it in .xlsx, .csv, .json or .geojson.`,
    );
  }
  if (format === 'geojson' && problem) geographicPoints(problem);
  return format;
}

export function planToText(format: PlanFormat, problem: Problem, result: Plan): string {
  return textOfPlan(format, { problem }, result, {});
}

/** The content of a file of that name, with what the reading knows beyond the problem. */
export async function planToFile(
  name: string,
  reading: PlanSource,
  result: Plan,
  options: PlanFileOptions = {},
): Promise<string | Uint8Array> {
  const format = planFileFormat(name);
  if (format !== 'xlsx') return textOfPlan(format, reading, result, options);
  const { tablesToXlsx } = await import('./xlsx.js');
  const [Clients, Sites] = [clientTable(reading, result, true), siteTable(reading, result)];
  return tablesToXlsx(options.table === 'sites' ? { Sites, Clients } : { Clients, Sites });
}

function textOfPlan(
  format: PlanFormat,
  source: PlanSource,
  result: Plan,
  { table, allColumns = false }: PlanFileOptions,
): string {
  if (format === 'json') return `${JSON.stringify(result)}\n`;
  if (format === 'geojson') return planToGeoJson(source, result);
  const rows =
    table === 'sites' ? siteTable(source, result) : clientTable(source, result, allColumns);
  const lines = rows.map((row) =>
    csvLine(row.map((cell) => (typeof cell === 'string' ? asText(cell) : cell))),
  );
  // Without the byte-order mark, Excel reads UTF-8 as the local code page.
  return `\ufeff${lines.join('\r\n')}\r\n`;
}

/** An apostrophe keeps a spreadsheet from running a name as a formula. */
function asText(id: string): string {
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(id) && !/^-\d+$/.test(id) ? `'${id}` : id;
}
