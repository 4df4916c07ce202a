// Few sites among many points, the first release as a yardstick, and the time limit.
import { spawn } from 'node:child_process';
import { once as next } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Result } from '@roundtable/facility-location';
import { HERE, RATIO_COLUMNS, ratioRow } from './engine.js';
import { facloc, type Measurement, once, sideBySide } from './measure.js';
import { percent, type Suite, timed, times } from './suite.js';

export const gapOf = ({ output }: Measurement): number => (JSON.parse(output) as Result).gap;

export function few(suite: Suite): void {
  suite.table('Two sites, 200,000 points against 20,000', RATIO_COLUMNS);
  const repeating =
    (name: string, placeOf: (at: number) => number) =>
    (n: number): string => {
      const [, ...rows] = readFileSync(suite.points('uniform', n), 'utf8').trim().split('\n');
      const places = rows.map((_, at) => rows[placeOf(at)].split(',').slice(1, 3).join(','));
      return suite.write(`${name}-${n}.csv`, ['x,y', ...places].join('\n'));
    };
  for (const [name, fileOf] of Object.entries({
    Uniform: repeating('distinct', (at) => at),
    'Every place ten times': repeating('tenfold', (at) => at - (at % 10)),
    'Nine in ten at one place': repeating('heap', (at) => (at % 10 ? 0 : at)),
  })) {
    const commands = [200_000, 20_000].map((n) =>
      facloc('solve', fileOf(n), '--open', 2, '--json', ...HERE),
    );
    ratioRow(suite, name, sideBySide(commands, suite.runs), 13);
  }
}

export function release(suite: Suite): void {
  suite.table('Against the first release', [
    'Input',
    'Now',
    'First release',
    'Faster by',
    'Proven gaps',
    'Target',
  ]);
  const fl1400 = suite.publicFile('tsplib/fl1400.tsp');
  if (!fl1400) return;
  const command = ['solve', fl1400, '--open', '10', '--json'];
  const commands = [facloc(...command), [suite.release('first'), ...command]];
  const [now, then] = sideBySide(commands, 5 * suite.runs);
  const ratio = then.seconds / now.seconds;
  const gaps = `${percent(gapOf(now))}, ${percent(gapOf(then))}`;
  suite.row(
    ['fl1400, `--open 10`', timed(now), timed(then), times(ratio), gaps, '1.5×, no wider'],
    ratio >= 1.5 && gapOf(now) <= gapOf(then),
  );
}

export async function stopping(suite: Suite): Promise<void> {
  suite.table('Stopping, on 100,000 uniform points', [
    'Flags',
    'Stopped by',
    'Cut in',
    'Ends after',
    'Target',
  ]);
  const solve = (flags: string): readonly string[] =>
    facloc('solve', suite.points('uniform', 100_000), '--json', ...flags.split(' '));
  const report = (flags: string, cause: string, output: string, late: number): void => {
    const { steps }: Result = JSON.parse(output);
    const cut = steps.find(({ isCut }) => isCut)?.step ?? 'between steps';
    suite.row([`\`${flags}\``, cause, cut, `${late.toFixed(2)} s`, '1 s'], late <= 1);
  };
  for (const [flags, limit] of [
    ['--refine full', 2],
    ['--open 100', 5],
    ['--open 700 --max-distance 14', 8],
    ['--refine distributed', 30],
  ] as const) {
    const { output, seconds } = once(solve(`${flags} --time-limit ${limit}`));
    report(flags, `a limit of ${limit} s`, output, seconds - limit);
  }
  for (const [flags, after] of [
    ['--open 20', 2],
    ['--refine distributed', 25],
  ] as const) {
    const child = spawn(process.execPath, solve(flags), { stdio: ['ignore', 'pipe', 'ignore'] });
    const [chunks, closed] = [child.stdout.toArray(), next(child, 'close')];
    await sleep(1000 * after);
    const sentAt = performance.now();
    child.kill('SIGINT');
    await closed;
    const late = (performance.now() - sentAt) / 1000;
    report(flags, `Ctrl-C at ${after} s`, Buffer.concat(await chunks).toString(), late);
  }
}
