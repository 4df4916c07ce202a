// The proof on the engine, against one process.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '@roundtable/facility-location';
import { fasterRow, HERE, RATIO_COLUMNS, ratioRow } from './engine.js';
import { withHosts } from './hosts.js';
import { type Command, facloc, once, program, sideBySide } from './measure.js';
import { gapOf } from './speed.js';
import { percent, type Suite, timed, times } from './suite.js';

const resultOf = (command: Command): Result => JSON.parse(once(command).output);
const DISTRIBUTED = ['--refine', 'distributed', '--json'];

export async function proofs(suite: Suite): Promise<void> {
  suite.table('The proof on the engine; the worst file of each family', [
    'Input',
    'Proven gap',
    'In one process',
    'Rounds',
    'Target',
  ]);
  const report = (name: string, pairs: readonly Result[][]): void => {
    const [[own, central]] = pairs.toSorted(([a, b], [c, d]) => c.gap - d.gap - (a.gap - b.gap));
    const roundsOf = ([{ steps }]: Result[]): number =>
      steps.reduce((sum, step) => sum + (step.rounds ?? 0), 0);
    const rounds = Math.max(...pairs.map(roundsOf));
    const cells = [
      name,
      percent(own.gap),
      percent(central.gap),
      rounds,
      '0.1 points, 1,000 rounds',
    ];
    suite.row(cells, own.gap <= central.gap + 0.001 && rounds <= 1000);
  };
  for (const family of ['euclid', 'kmedian']) {
    const folder = suite.publicFile(family);
    const files = folder ? readdirSync(folder).map((name) => join(folder, name)) : [];
    const both = (file: string): Result[] =>
      [DISTRIBUTED, ['--json']].map((flags) => resultOf(facloc('solve', file, ...flags)));
    if (folder) report(family, files.map(both));
  }

  const planetLab = suite.publicFile('latency/netlatency/PlanetLabData_1');
  if (!planetLab) return;
  const rows = readFileSync(planetLab, 'utf8').trim().split('\n');
  const hosts = [0, 1, 2, 3].map((host) => {
    const [first, end] = [host, host + 1].map((edge) => Math.floor((edge * rows.length) / 4));
    const file = suite.write(`rows-${host}.txt`, rows.slice(first, end).join('\n'));
    return (url: string) =>
      facloc('host', '--transport', url, '--rows', file, '--first-row', first + 1);
  });
  await withHosts(suite, hosts, (url) => {
    const terms = ['--opening-cost', 1000, '--json'];
    const fleet = facloc('solve', '--private-rows', '--transport', `${url}?hosts=4`, ...terms);
    report('PlanetLab, four hosts with private rows', [
      [fleet, facloc('solve', planetLab, ...terms)].map(resultOf),
    ]);
  });
}

export async function distributed(suite: Suite): Promise<void> {
  const { runs } = suite;
  const on = (n: number, ...flags: string[]): Command =>
    facloc('solve', suite.points('uniform', n), ...DISTRIBUTED, ...flags);
  suite.table('Uniform points', [
    'Points',
    '`distributed`',
    '`full`',
    'Ratio',
    'Proven gap',
    'Target',
  ]);
  for (const n of [10_000, 30_000]) {
    const [own, full] = sideBySide(
      [on(n), facloc('solve', suite.points('uniform', n), '--json')],
      runs,
    );
    const ratio = own.seconds / full.seconds;
    const cells = [
      n.toLocaleString('en'),
      timed(own),
      timed(full),
      times(ratio),
      percent(gapOf(own)),
      '3×, 0.25%',
    ];
    suite.row(cells, ratio <= 3 && gapOf(own) <= 0.0025);
  }

  suite.table('Scaling', RATIO_COLUMNS);
  ratioRow(
    suite,
    '`distributed`, 100,000 / 10,000 points',
    sideBySide(
      [100_000, 10_000].map((n) => on(n, ...HERE)),
      runs,
    ),
    13,
    2,
  );

  suite.table('Speed-ups', ['Work', 'Measured', 'Beside', 'Faster by', 'Target']);
  const across = (...urls: string[]): Command[] =>
    urls.map((url) => on(30_000, '--transport', url));
  fasterRow(
    suite,
    '30,000 points, two threads / `memory:`',
    sideBySide(across('worker:?threads=2', 'memory:'), runs),
  );
  // What the machine's cores allow at best.
  fasterRow(
    suite,
    'Two solves of 15,000 points at once, which share nothing / one of 30,000',
    sideBySide([program('at-once', 2, ...on(15_000)), on(30_000)], runs),
  );
  const host = (url: string): Command => facloc('host', '--transport', url);
  await withHosts(suite, [host, host], (url) => {
    fasterRow(
      suite,
      '30,000 points, two NATS hosts / one',
      sideBySide(across(`${url}?hosts=2`, `${url}?hosts=1`), runs),
    );
  });
  const loops = [program('run-duty', 10_000, 500), program('bare-loop', 'flat', 10_000, 500)];
  fasterRow(
    suite,
    '10,000 nodes broadcast for 500 rounds as a duty / bare XState',
    sideBySide(loops, runs),
    10,
  );
}
