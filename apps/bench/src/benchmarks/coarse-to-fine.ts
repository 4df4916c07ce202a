// Solving on cells, beside the second release, which had a node for every point.
import { readFileSync } from 'node:fs';
import type { Result } from '@roundtable/facility-location';
import { generateProblem, type ProblemKind } from '@roundtable/metrics';
import { type Command, facloc, type Measurement, sideBySide } from './measure.js';
import { percent, type Suite, timed, times } from './suite.js';

const ZIP_CODES = 'vega/zipcodes.csv';
/** The second release's time for this on the ZIP codes is T, the unit of the other targets. */
const YARDSTICK = '--open 100';
const OTHER_OBJECTIVES = [
  '--objective coverage --open 100 --max-distance 150',
  '--objective fewest --max-distance 240',
  '--objective worst --open 100',
];

const solving = (file: string, flags: string): string[] => [
  'solve',
  file,
  ...flags.split(' '),
  '--json',
];
const resultOf = ({ output }: Measurement): Result => JSON.parse(output);

/** 50 of 500 sites, which together hold 1.2 times the demand of `n` clients. */
export function withCapacities(suite: Suite, kind: ProblemKind, n: number): Command {
  const file = suite.points(kind, n);
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  const sites = suite.write('sites.csv', lines.filter((_, at) => at % (n / 500) === 0).join('\n'));
  const demand = generateProblem(kind, { n, seed: 1 }).clients.demands.reduce((a, b) => a + b);
  const flags = `--open 50 --opening-cost 0 --capacity ${(1.2 * demand) / 50}`;
  return facloc(...solving(file, flags), '--sites', sites);
}

function besideRelease(suite: Suite, words: readonly string[]): Measurement[] {
  return sideBySide([facloc(...words), [suite.release('second'), ...words]], suite.runs);
}

export function coarseToFine(suite: Suite): void {
  const columns = ['Now', 'Second release', 'Faster by', 'Costs', 'Proven gaps', 'Target'];
  suite.table('Coarse to fine', ['Input', ...columns]);
  const compare = (
    name: string,
    runs: readonly Measurement[],
    target: string,
    isMet: (ratio: number, now: Result, then: Result) => boolean,
  ): void => {
    const ratio = runs[1].seconds / runs[0].seconds;
    const [now, then] = runs.map(resultOf);
    const costs = [now, then].map(({ cost }) => Number(cost.toPrecision(7))).join(', ');
    const gaps = [now, then].map(({ gap }) => percent(gap)).join(', ');
    suite.row(
      [name, ...runs.map(timed), times(ratio), costs, gaps, target],
      isMet(ratio, now, then),
    );
  };
  const uniform = besideRelease(suite, ['solve', suite.points('uniform', 100_000), '--json']);
  compare('100,000 uniform points', uniform, '1×', (ratio) => ratio >= 1);
  const zips = suite.publicFile(ZIP_CODES);
  if (!zips) return;

  const medians = [YARDSTICK, '--open 20', '--open 10', '--open 2'].map((flags) => {
    const runs = besideRelease(suite, solving(zips, flags));
    compare(
      `ZIP codes, \`${flags}\``,
      runs,
      '3×, 0.1%',
      (ratio, { gap }) => ratio >= 3 && gap <= 0.001,
    );
    return {
      flags,
      before: runs[1].seconds,
      least: Math.min(...runs.map((run) => resultOf(run).cost)),
    };
  });
  for (const flags of OTHER_OBJECTIVES) {
    compare(
      `ZIP codes, \`${flags}\``,
      besideRelease(suite, solving(zips, flags)),
      '3×, no worse',
      (ratio, now, then) => ratio >= 3 && now.cost <= then.cost && now.gap <= then.gap,
    );
  }

  const limit = (medians[0].before / 8).toFixed(2);
  suite.table(`ZIP codes in T/8, which is ${limit} s`, [
    'Flags',
    'Time',
    'Above the best',
    'Target',
  ]);
  for (const { flags, least } of medians) {
    const [run] = sideBySide(
      [facloc(...solving(zips, `${flags} --time-limit ${limit}`))],
      suite.runs,
    );
    const excess = resultOf(run).cost / least - 1;
    suite.row([`\`${flags}\``, timed(run), percent(excess), '1%'], excess <= 0.01);
  }
}

export function millions(suite: Suite): void {
  suite.table('Coarse to fine, up to two million', [
    'Work',
    'Time',
    'Ratio',
    'Proven gap',
    'Target',
  ]);
  const zips = suite.publicFile(ZIP_CODES);
  if (!zips) return;
  const [oneFile, twoFile] = [1_000_000, 2_000_000].map((n) => suite.points('clustered', n));
  const [yardstick, one, two, capacitated] = sideBySide(
    [
      [suite.release('second'), ...solving(zips, YARDSTICK)],
      ...[oneFile, twoFile].map((file) => facloc(...solving(file, '--open 50 --gap 0.005'))),
      [...withCapacities(suite, 'clustered', 200_000), '--gap', '0.01'],
    ],
    suite.runs,
  );
  const stored = suite.write('million.json', one.output);
  const [check] = sideBySide([facloc('verify', oneFile, stored, '--open', 50)], suite.runs);
  suite.row(['T', timed(yardstick), '', '', '']);
  for (const [name, run, against, most, widest, megabytes] of [
    ['1,000,000 clustered points / T', one, yardstick, 3, 0.005, 1536],
    ['`verify` / that solve', check, one, 1, undefined, Infinity],
    ['2,000,000 / 1,000,000', two, one, 2.3, 0.005, Infinity],
    ['200,000 clients with capacities / T', capacitated, yardstick, 3, 0.01, Infinity],
  ] as const) {
    const ratio = run.seconds / against.seconds;
    const gap = widest && resultOf(run).gap;
    const target = [
      `${most}×`,
      widest && `${100 * widest}%`,
      megabytes < Infinity && `${megabytes} MB`,
    ];
    suite.row(
      [
        name,
        timed(run),
        times(ratio),
        gap === undefined ? '' : percent(gap),
        target.filter(Boolean).join(', '),
      ],
      ratio <= most && run.megabytes <= megabytes && (gap ?? 0) <= (widest ?? 0),
    );
  }
}
