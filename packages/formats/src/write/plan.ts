import { InputError, type Problem } from '@roundtable/metrics';
import { csvLine } from './csv.js';
import { geographicPoints, type Plan, planToGeoJson } from './geojson.js';

const PLAN_FORMATS = ['csv', 'json', 'geojson'] as const;
export type PlanFormat = (typeof PLAN_FORMATS)[number];

/** The format that a path asks for. Given the problem, also checks that the format can hold it. */
export function planFormat(path: string, problem?: Problem): PlanFormat {
  const format = PLAN_FORMATS.find((name) => path.toLowerCase().endsWith(`.${name}`));
  if (format === undefined) {
    throw new InputError(`Cannot tell the format of ${path}. End it in .csv, .json or .geojson.`);
  }
  if (format === 'geojson' && problem) geographicPoints(problem);
  return format;
}

export function planToText(format: PlanFormat, problem: Problem, result: Plan): string {
  if (format === 'json') return `${JSON.stringify(result)}\n`;
  if (format === 'geojson') return planToGeoJson(problem, result);
  const lines = result.assignments.map(({ client, site, distance }) =>
    csvLine([asText(client), asText(site), distance]),
  );
  // Without the byte-order mark, Excel reads UTF-8 as the local code page.
  return `\ufeffclient,site,distance\r\n${lines.join('\r\n')}\r\n`;
}

/** An apostrophe keeps a spreadsheet from running a name as a formula. */
function asText(id: string): string {
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(id) && !/^-\d+$/.test(id) ? `'${id}` : id;
}
