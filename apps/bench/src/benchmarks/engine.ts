import type { Result } from '@roundtable/facility-location';
import { type Command, facloc, type Measurement, once, program, sideBySide } from './measure.js';
import { type Suite, timed, times } from './suite.js';

export const RATIO_COLUMNS = ['Work', 'Measured', 'Beside', 'Ratio', 'Target'];
const TRIVIAL_ROUNDS = 50;
/** The command takes threads for large input, which would flatter a ratio of sizes. */
export const HERE = ['--transport', 'memory:'];

export function ratioRow(
  suite: Suite,
  name: string,
  [ours, other]: readonly Measurement[],
  most?: number,
  gigabytes?: number,
): void {
  const ratio = ours.seconds / other.seconds;
  const target = most === undefined ? 'none' : `${most}×${gigabytes ? `, ${gigabytes} GB` : ''}`;
  const fits = ours.megabytes <= 1000 * (gigabytes ?? Infinity);
  suite.row(
    [name, timed(ours), timed(other), times(ratio), target],
    fits && ratio <= (most ?? Infinity),
  );
}

export function fasterRow(
  suite: Suite,
  name: string,
  [ours, other]: readonly Measurement[],
  least?: number,
): void {
  const ratio = other.seconds / ours.seconds;
  suite.row(
    [name, timed(ours), timed(other), times(ratio), least ? `${least}×` : 'none'],
    ratio >= (least ?? 0),
  );
}

const paperOn = (suite: Suite, n: number, ...flags: string[]): Command =>
  facloc('solve', suite.points('uniform', n), '--refine', 'none', '--json', ...flags);

export function overhead(suite: Suite): void {
  const { runs } = suite;
  suite.table('Overhead', RATIO_COLUMNS);
  const trivial = [
    program('run-counter', 'memory:', 10_000, TRIVIAL_ROUNDS),
    program('bare-loop', 'flat', 10_000, TRIVIAL_ROUNDS),
  ];
  ratioRow(
    suite,
    `Trivial protocol, 10,000 nodes, ${TRIVIAL_ROUNDS} rounds / bare XState, same chart`,
    sideBySide(trivial, runs),
    1.25,
  );

  const { protocol }: Result = JSON.parse(once(paperOn(suite, 10_000)).output);
  const bare = (shape: string): Command => program('bare-loop', shape, 10_000, protocol.rounds);
  const [paper, fourDeep, flat] = sideBySide(
    [paperOn(suite, 10_000), bare('four-deep'), bare('flat')],
    runs,
  );
  const name = `Paper's algorithm, 10,000 points, ${protocol.rounds} rounds / bare XState`;
  ratioRow(suite, `${name}, four-deep chart`, [paper, fourDeep], 1.5);
  ratioRow(suite, `${name}, one-state chart`, [paper, flat]);

  const startUp = sideBySide([facloc('--help'), ['-e', '0']], 7 * runs, { weighs: false });
  ratioRow(suite, '`facloc --help` / `node -e 0`', startUp, 3);
}

export function scaling(suite: Suite): void {
  const { runs } = suite;
  suite.table('Scaling, on uniform points of one density', RATIO_COLUMNS);
  const paper = sideBySide(
    [100_000, 10_000].map((n) => paperOn(suite, n, ...HERE)),
    runs,
  );
  ratioRow(suite, "Paper's algorithm, 100,000 / 10,000 points", paper, 15, 2);
  const full = [100_000, 10_000].map((n) =>
    facloc('solve', suite.points('uniform', n), '--json', ...HERE),
  );
  ratioRow(suite, 'Full solve, 100,000 / 10,000 points', sideBySide(full, runs), 13, 1.5);
}

export function threads(suite: Suite): void {
  suite.table('Two threads', ['Work', '`worker:?threads=2`', '`memory:`', 'Faster by', 'Target']);
  const cases = [
    ['one site in 20', []],
    ['one site in 500', ['--opening-cost', '2300']],
  ] as const;
  for (const [density, flags] of cases) {
    const commands = ['worker:?threads=2', 'memory:'].map((url) =>
      paperOn(suite, 50_000, ...flags, '--transport', url),
    );
    fasterRow(
      suite,
      `Paper's algorithm, 50,000 points, ${density}`,
      sideBySide(commands, suite.runs),
    );
  }
}
