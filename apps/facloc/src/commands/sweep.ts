import { basename, extname } from 'node:path';
import { type Sweep, sweep } from '@roundtable/facility-location';
import { writeAtomically } from '@roundtable/formats';
import { EXIT, UsageError } from '../failure.js';
import { flagName } from '../flags/kinds.js';
import type { SweepSettings } from '../flags/solving.js';
import { ifInterrupted, interruption } from '../interruption.js';
import { checkFiles, checkPageName, present } from '../outputs.js';
import { filesOf, searchOptionsOf, stateProblem, withDoubts } from '../problem.js';
import { wordingOf } from '../solve/figures.js';
import { describeTerms, withoutFolders } from '../solve/files.js';
import { describeInput } from '../solve/summary.js';
import { print, printJson, warn } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { formatGap, formatNumber, listed, percent, table } from '../terminal/wording.js';
import { nameOf } from '../text-file.js';
import { prepareTransport } from '../transports.js';
import { tuneV8 } from '../tuning.js';

const isCsv = (path: string): boolean => extname(path).toLowerCase() === '.csv';

export async function run(settings: SweepSettings, input: string): Promise<number> {
  const { out = [], report, config, open = [], openingCost = [] } = settings;
  const odd = out.find((path) => !isCsv(path) && extname(path).toLowerCase() !== '.json');
  if (odd) throw new UsageError(`A sweep is written as .json or .csv, and ${odd} is neither.`);
  if (open.length + openingCost.length === 0 || (open.length > 1 && openingCost.length > 1)) {
    throw new UsageError(
      'Give several values for one of --open and --opening-cost, such as --open 1..20.',
    );
  }
  const written = present([...out, report]);
  tuneV8();
  await prepareTransport(settings.transport);
  await checkFiles(written, [input, ...filesOf(settings), config]);
  checkPageName(report);

  const stated = await stateProblem(input, {
    ...settings,
    open: open[0],
    openingCost: openingCost[0],
  });
  const { problem } = stated.reading;
  const swept = openingCost.length > 1 || open.length === 0 ? { openingCost } : { open };
  const signal = interruption('Stopping with the plans so far.');
  const curve = await withProgress((listeners) =>
    sweep(problem, {
      ...searchOptionsOf(settings, signal),
      ...listeners,
      ...stated.terms,
      ...swept,
    }),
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
    const terms = describeTerms({ ...stated.terms, [found.over]: undefined });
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
    print([...describeInput(nameOf(input), stated), '', ...describeSweep(found), ...closing]);
  }
  return EXIT.done;
}

function curveOf({ over, values, results }: Sweep): string {
  const rows = results.map(({ open, cost, lowerBound, gap, status }, at) =>
    [values[at], open.length, cost, lowerBound, gap, status].join(),
  );
  return [`${over},sites,cost,lowerBound,gap,status`, ...rows, ''].join('\n');
}

function describeSweep({ over, values, results }: Sweep): string[] {
  const [{ coverage }] = results;
  const head = [
    ...(over === 'open' ? [] : ['Opening cost']),
    ...['Sites', wordingOf(results[0]).heading, 'Lower bound', 'Gap'],
    ...(coverage ? ['Covered'] : []),
  ];
  const rows = results.map((result, at) => [
    ...(over === 'open' ? [] : [formatNumber(values[at])]),
    formatNumber(result.open.length),
    formatNumber(result.cost),
    formatNumber(result.lowerBound, 'down'),
    formatGap(result.gap),
    ...(result.coverage ? [percent(result.coverage.covered, result.coverage.total)] : []),
    listed(result.open, 40),
  ]);
  return table([[...head, 'Open'], ...rows], [...head.keys()]);
}
