import { basename, extname } from 'node:path';
import {
  type RuleSweep,
  type Sweep,
  type SweepOptions,
  sweep,
} from '@roundtable/facility-location';
import { writeAtomically } from '@roundtable/formats';
import { EXIT, UsageError } from '../failure.js';
import { flagName } from '../flags/kinds.js';
import type { SweepSettings } from '../flags/solving.js';
import { ifInterrupted, interruption } from '../interruption.js';
import { checkFiles, checkPageName, present } from '../outputs.js';
import { filesOf, searchOptionsOf, stateProblem, withDoubts } from '../problem.js';
import { siteNames, wordingOf } from '../solve/figures.js';
import { describeTerms, withoutFolders } from '../solve/files.js';
import { describeInput } from '../solve/summary.js';
import { sweptIn } from '../solve/swept.js';
import { print, printJson, warn } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import {
  exactPercent,
  formatGap,
  formatNumber,
  listed,
  percent,
  styleFor,
  table,
} from '../terminal/wording.js';
import { nameOf } from '../text-file.js';
import { prepareTransport } from '../transports.js';
import { tuneV8 } from '../tuning.js';

type AnySweep = Sweep | RuleSweep;

const isCsv = (path: string): boolean => extname(path).toLowerCase() === '.csv';

export async function run(settings: SweepSettings, input: string): Promise<number> {
  const { out = [], report, config } = settings;
  const odd = out.find((path) => !isCsv(path) && extname(path).toLowerCase() !== '.json');
  if (odd) throw new UsageError(`A sweep is written as .json or .csv, and ${odd} is neither.`);
  const swept = sweptIn(settings);
  const written = present([...out, report]);
  tuneV8();
  await prepareTransport(settings.transport);
  await checkFiles(written, [input, ...filesOf(settings), config]);
  checkPageName(report);

  const stated = await stateProblem(input, swept.first);
  const { problem } = stated.reading;
  const signal = interruption('Stopping with the plans so far.');
  const curve = await withProgress<AnySweep>((listeners) =>
    // Either overload may apply, and only the flags say which.
    sweep(problem, {
      ...searchOptionsOf(settings, signal),
      ...listeners,
      ...swept.listed(stated.terms),
    } as SweepOptions),
  ).catch(ifInterrupted(signal, 'Interrupted before there was a plan, so nothing was written.'));
  const found = { ...curve, results: curve.results.map((one) => withDoubts(stated.reading, one)) };
  warn([
    ...new Set(found.results.flatMap(({ warnings }) => warnings)),
    ...found.skipped.map(
      ({ value, reason }) => `No plan for ${flagName(found.over)} ${value}. ${reason}`,
    ),
  ]);

  for (const path of out) {
    await writeAtomically(path, isCsv(path) ? curveOf(found) : `${JSON.stringify(found)}\n`);
  }
  if (report) {
    const { renderSweep } = await import('@roundtable/viewer');
    const terms = describeTerms(swept.fixed(stated.terms));
    const notes = [...describeInput('Input', stated), ...terms];
    const title = basename(nameOf(input));
    const { unit, warnings } = stated.reading;
    const ofInput = withoutFolders(warnings, input, settings);
    const results = found.results.map((result) => ({
      ...result,
      warnings: [...ofInput, ...result.warnings],
    }));
    const page = renderSweep({ title, problem, sweep: { ...found, results }, notes, unit });
    await writeAtomically(report, page);
  }
  if (settings.json) printJson(found);
  else {
    const closing = written.length > 0 ? ['', `Wrote ${written.join(', ')}`] : [];
    const rows = describeSweep(found, stated.reading.unit);
    print([...describeInput(nameOf(input), stated), '', ...rows, ...closing]);
  }
  return EXIT.done;
}

function curveOf({ over, values, results }: AnySweep): string {
  const rows = results.map(({ open, cost, lowerBound, gap, status }, at) =>
    [values[at], open.length, cost, lowerBound, gap, status].join(),
  );
  return [`${over},sites,cost,lowerBound,gap,status`, ...rows, ''].join('\n');
}

/** The heading of the swept values, and how each is written. The numbers of sites need no column. */
function sweptColumn(curve: AnySweep, unit?: string): { heading: string; cells: string[] }[] {
  const { over, values } = curve;
  if (over === 'open') return [];
  if (curve.over !== 'service') {
    const heading = over === 'budget' ? 'Budget' : 'Opening cost';
    return [{ heading, cells: values.map((value) => formatNumber(value)) }];
  }
  const heading = `Within ${formatNumber(curve.within ?? 0)}${styleFor(unit).unit}`;
  return [{ heading, cells: values.map(exactPercent) }];
}

function describeSweep(curve: AnySweep, unit?: string): string[] {
  const { results } = curve;
  const swept = sweptColumn(curve, unit);
  const [{ coverage }] = results;
  const { heading: quantity } = wordingOf(results[0]);
  // Where the number of sites is what is minimised, it stands once.
  const ifApart = (cell: string): string[] => (quantity === 'Sites' ? [] : [cell]);
  const head = [
    ...swept.map(({ heading }) => heading),
    ...ifApart('Sites'),
    ...[quantity, 'Lower bound', 'Gap'],
    ...(coverage ? ['Covered'] : []),
  ];
  const rows = results.map((result, at) => [
    ...swept.map(({ cells }) => cells[at]),
    ...ifApart(formatNumber(result.open.length)),
    formatNumber(result.cost),
    formatNumber(result.lowerBound, 'down'),
    formatGap(result.gap),
    ...(result.coverage ? [percent(result.coverage.covered, result.coverage.total)] : []),
    listed(siteNames(result), 40),
  ]);
  return table([[...head, 'Open'], ...rows], [...head.keys()]);
}
