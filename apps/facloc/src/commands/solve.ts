import type { Trace } from '@roundtable/core';
import {
  type Result,
  type SolveOptions,
  solve,
  solvePrivateRows,
} from '@roundtable/facility-location';
import { planFileFormat } from '@roundtable/formats';
import { EXIT, UsageError } from '../failure.js';
import { flagName } from '../flags/kinds.js';
import { columnFlags, readingFlags } from '../flags/reading.js';
import type { SolveSettings } from '../flags/solving.js';
import { ifInterrupted, interruption } from '../interruption.js';
import { checkFiles, checkPageName, present } from '../outputs.js';
import { filesOf, searchOptionsOf, stateProblem, termsOf, withDoubts } from '../problem.js';
import {
  checkPlanNames,
  type Solved,
  withoutFolders,
  writePlans,
  writeReport,
} from '../solve/files.js';
import { describeInput, describeResult } from '../solve/summary.js';
import { print, printJson, warn } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { counted } from '../terminal/wording.js';
import { nameOf } from '../text-file.js';
import { prepareTransport, requireBroker } from '../transports.js';
import { defaultTransport, inlineLessIfSmall, tuneV8 } from '../tuning.js';

interface Answer {
  readonly result: Result;
  /** The summary's first lines. */
  readonly heading: readonly string[];
  readonly unit?: string | undefined;
}

export async function run(settings: SolveSettings, input?: string): Promise<number> {
  const { out = [], outSites, report, trace, config } = settings;
  const written = present([...out, outSites, report, trace]);
  checkPlanNames(settings);
  tuneV8();
  await prepareTransport(settings.transport);
  await checkFiles(written, [input, ...filesOf(settings), config]);
  checkPageName(report);

  const { result, heading, unit } = await (settings.privateRows ? onHosts : onFile)(
    settings,
    input,
  );
  if (settings.json) printJson(result);
  else {
    const wrote = result.steps[0].isCut ? written.filter((path) => path !== trace) : written;
    const closing = wrote.length > 0 ? ['', `Wrote ${wrote.join(', ')}`] : [];
    print([...heading, '', ...describeResult(result, unit), ...closing]);
  }
  return EXIT.done;
}

async function onFile(settings: SolveSettings, input: string | undefined): Promise<Answer> {
  if (input === undefined) {
    throw new UsageError('Name the input, as in: facloc solve cities.csv --opening-cost 2e9');
  }
  const stated = await stateProblem(input, settings);
  const { problem, warnings } = stated.reading;
  checkPlanNames(settings, problem);

  inlineLessIfSmall(problem);
  const found = await search(settings, async (options) => {
    const result = await solve(problem, {
      ...options,
      ...stated.terms,
      defaultTransport: (nodes) => defaultTransport(problem, nodes),
    });
    return withDoubts(stated.reading, result);
  });
  const result = { ...found.result, warnings: [...warnings, ...found.result.warnings] };
  const solved = { ...found, result };
  await writePlans(settings, solved, stated.reading);
  if (settings.report) {
    const shown = { ...result, warnings: withoutFolders(result.warnings, input, settings) };
    await writeReport(settings.report, nameOf(input), stated, { ...found, result: shown });
  }
  return { result, heading: describeInput(nameOf(input), stated), unit: stated.reading.unit };
}

async function onHosts(settings: SolveSettings, input: string | undefined): Promise<Answer> {
  const ofReading = [
    'sites',
    'sitesSheet',
    'suppliers',
    'suppliersSheet',
    ...Object.keys({ ...columnFlags, ...readingFlags }),
  ];
  const stray = input ?? ofReading.filter((key) => key in settings).map(flagName)[0];
  if (stray !== undefined) {
    throw new UsageError(`With --private-rows only the hosts read files. Leave out ${stray}.`);
  }
  if (settings.report || settings.out?.some((path) => planFileFormat(path) === 'geojson')) {
    throw new UsageError(
      '--report and GeoJSON need the input, which --private-rows leaves with the hosts. Use ' +
        '--out with .csv or .json, and --trace for a replay.',
    );
  }
  requireBroker(settings.transport, '--private-rows');
  const terms = termsOf(settings, []);
  const solved = await search(settings, (options) => solvePrivateRows({ ...options, ...terms }));
  await writePlans(settings, solved);
  const { result } = solved;
  return { result, heading: [`Private rows: ${counted(result.assignments.length, 'node')}`] };
}

async function search(
  settings: SolveSettings,
  solver: (options: SolveOptions) => Promise<Result>,
): Promise<Solved> {
  const signal = interruption('Stopping with the best plan so far.');
  const traces: Trace[] = [];
  let cells: Solved['cells'];
  const keepTrace = (recorded: Trace, places?: readonly number[]): void => {
    traces.push(recorded);
    cells ??= places;
  };
  const result = await withProgress((listeners) =>
    solver({
      ...searchOptionsOf(settings, signal),
      ...listeners,
      onTrace: settings.trace ? keepTrace : undefined,
      onReplay: settings.report && !settings.trace ? keepTrace : undefined,
      onRelaxationTrace: settings.report ? keepTrace : undefined,
    }),
  ).catch(ifInterrupted(signal, 'Interrupted before there was a plan, so nothing was written.'));
  warn(result.warnings);
  if (settings.trace && traces.length === 0) {
    warn([`The protocol was stopped before its end, so ${settings.trace} was not written.`]);
  }
  return { result, traces, cells };
}
