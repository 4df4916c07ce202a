import type { Result } from '@roundtable/facility-location';
import { facloc, once } from './measure.js';
import { percent, type Suite, timed } from './suite.js';

const COLUMNS = ['Input', 'Sites open', 'Proven gap', 'Time and memory', 'Target'];

interface Target {
  readonly gap?: number;
  readonly gigabytes?: number;
}

function solveRow(
  suite: Suite,
  name: string,
  file: string | undefined,
  flags: string,
  target: Target,
): void {
  if (!file) return;
  const measured = once(facloc('solve', file, '--json', ...flags.split(' ').filter(Boolean)));
  const { open, gap }: Result = JSON.parse(measured.output);
  const wanted = [
    target.gap && `${100 * target.gap}%`,
    target.gigabytes && `${target.gigabytes} GB`,
  ];
  suite.row(
    [
      flags ? `${name}, \`${flags}\`` : name,
      open.length,
      percent(gap),
      timed(measured),
      wanted.filter(Boolean).join(', ') || 'none',
    ],
    gap <= (target.gap ?? 1) && measured.megabytes <= 1000 * (target.gigabytes ?? Infinity),
  );
}

export function generated(suite: Suite): void {
  suite.table('Generated points', COLUMNS);
  for (const kind of ['uniform', 'clustered'] as const) {
    for (const [n, flags] of [
      [1000, ''],
      [10_000, ''],
      [10_000, '--open 100'],
      [10_000, '--open 5000'],
    ] as const) {
      solveRow(suite, `${n.toLocaleString('en')} ${kind}`, suite.points(kind, n), flags, {
        gap: 0.001,
      });
    }
  }
  solveRow(suite, '10,000 on a grid', suite.points('grid', 10_000), '', {});
  solveRow(suite, '50,000 uniform', suite.points('uniform', 50_000), '--opening-cost 24000', {
    gigabytes: 4,
  });
}

export function large(suite: Suite): void {
  suite.table('Large public files', COLUMNS);
  for (const name of ['tsplib/usa13509.tsp', 'vega/zipcodes.csv', 'tsplib/pla85900.tsp']) {
    const file = suite.publicFile(name);
    for (const count of [100, 1000, 5000])
      solveRow(suite, name, file, `--open ${count}`, { gap: 0.005 });
  }
}

export function million(suite: Suite): void {
  suite.table('A million points', COLUMNS);
  solveRow(suite, '1,000,000 uniform', suite.points('uniform', 1_000_000), '', {});
}
