// What the page gets of an answer: its view, its figures and its files.
import type { Result } from '@roundtable/facility-location';
import { objectiveOf } from '@roundtable/facility-location/question';
import { planFileFormat, planToFile } from '@roundtable/formats/browser';
import { renderReport } from '@roundtable/viewer';
import {
  aimOf,
  distancesOf,
  formatNumber,
  nameOfSite,
  planPageData,
  planSections,
} from '@roundtable/viewer/parts';
import { describeSettings, shortList } from '../src/labels.js';
import type { Download, PlanView, Range, Scenario } from '../src/types.js';
import { byOption, describe, type Stated, suffixOf } from './reading.js';

export interface Answer extends Stated {
  readonly result: Result;
  /** Of the sweep that this is a point of. */
  readonly range?: Range;
}

export function viewOf({ key, reading: { problem, unit }, result }: Answer): PlanView {
  const html = planSections(problem, result, unit).text;
  const free = result.sites.flatMap(({ id, near, x, y, lat, lon }) =>
    near === undefined ? [] : [id, x ?? lat, y ?? lon],
  );
  return { key: [key, ...free].join(), html, data: planPageData(problem, result, unit) };
}

function figuresOf({ reading, result }: Answer): Scenario['figures'] {
  const suffix = suffixOf(reading);
  const { mean, longest } = distancesOf(result);
  const { figures, quantity, amount } = aimOf(result, suffix);
  const { baseline } = result;
  return {
    'Open sites': formatNumber(result.open.length),
    'Mean distance': formatNumber(mean) + suffix,
    'Longest distance': formatNumber(longest) + suffix,
    ...Object.fromEntries(figures.map(({ label, value }) => [label, value])),
    ...(baseline && {
      [`Today's ${quantity}`]:
        baseline.cost === null
          ? 'unknown'
          : `${baseline.certainSaving === undefined ? '' : 'at most '}${amount(baseline.cost)}`,
    }),
  };
}

function listsOf({ sites, baseline }: Result): Scenario['lists'] {
  const lists = {
    Sites: sites.map(nameOfSite),
    ...(baseline && { Opens: baseline.opens, Closes: baseline.closes }),
  };
  return Object.fromEntries(
    Object.entries(lists).map(([label, ids]) => [label, shortList(ids) || 'none']),
  );
}

function namesOf({ question, reading }: Answer): Scenario['files'] {
  const { name } = question.files.input.file;
  const stem = name.replace(/\.[^.]*$/, '');
  const canHold = (path: string): boolean => {
    try {
      return Boolean(planFileFormat(path, reading.problem));
    } catch {
      return false;
    }
  };
  const plans = ['csv', 'xlsx', 'geojson', 'json'].map((kind) => [kind, `${stem}-plan.${kind}`]);
  return {
    ...Object.fromEntries(plans.filter(([, path]) => canHold(path))),
    sites: `${stem}-sites.csv`,
    report: `${stem}-report.html`,
    config: `${stem}-config.json`,
    input: name,
  };
}

/** A file's name as one word of a shell, and never as a flag. */
function word(name: string): string {
  const path = name.startsWith('-') ? `./${name}` : name;
  if (/^[\p{L}\p{N}_./-]+$/u.test(path)) return path;
  // Double quotes work on Windows too, but leave a Unix shell these signs to act on.
  return /["$`\\!]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}

export function scenarioOf(id: number, answer: Answer): Scenario {
  const { question, settings, range, result } = answer;
  const input = question.files.input.file.name;
  const files = namesOf(answer);
  const operands = `${word(input)} --config ${word(files.config ?? '')}`;
  return {
    ...{ id, input, settings, files },
    figures: figuresOf(answer),
    lists: listsOf(result),
    command: range
      ? `facloc sweep ${operands} --open ${range.from}..${range.to}`
      : `facloc solve ${operands}`,
    wasStopped: result.status === 'time-limit',
  };
}

function configOf({ question, settings }: Answer): string {
  const { input: _input, ...others } = question.files;
  const paths = Object.entries(others).map(([role, { file }]) => [role, `./${file.name}`]);
  const config = {
    format: 1,
    ...byOption(Object.fromEntries(paths)),
    ...question.reading,
    ...settings,
  };
  return `${JSON.stringify(config, null, 2)}\n`;
}

export async function fileOf(answer: Answer, kind: Download): Promise<Blob> {
  const { question, reading, settings } = answer;
  const { problem, unit } = reading;
  const { file } = question.files.input;
  const result = { ...answer.result, warnings: [...reading.warnings, ...answer.result.warnings] };
  if (kind === 'input') return file;
  if (kind === 'config') return new Blob([configOf(answer)]);
  if (kind === 'report') {
    const asked = [objectiveOf(settings).label, ...describeSettings(settings, formatNumber)];
    const notes = [`Input: ${describe(reading)}`, asked.join('; ')];
    return new Blob([renderReport({ title: file.name, notes, problem, result, unit })]);
  }
  const [name, table] = kind === 'sites' ? ['sites.csv', kind] : [`plan.${kind}`];
  const content = await planToFile(name, reading, result, { table });
  return new Blob([typeof content === 'string' ? content : new Uint8Array(content)]);
}
