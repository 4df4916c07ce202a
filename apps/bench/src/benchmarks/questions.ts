// Capacities, coverage and the worst distance: how near to the published values, and how fast.
import { readFileSync } from 'node:fs';
import { type Result, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import type { Problem } from '@roundtable/metrics';
import { withCapacities } from './coarse-to-fine.js';
import { pose } from './layouts.js';
import { facloc, once, program, sideBySide } from './measure.js';
import { percent, type Suite, timed, times } from './suite.js';

/** How far from the published value a row may end. The first that matches applies. */
const TARGETS: readonly [RegExp, number][] = [
  [/^cflp-split\torlib-cap|holmberg/, 1e-3],
  [/p3038|fnl4461/, 0.02],
  [/diaz-fernandez|yang|avella-boccia|^cap-p-median/, 5e-3],
  [/mclp-cities/, 3e-3],
  [/mclp-sjc|^p-center\tpmed/, 1e-9],
  [/^p-center|^weighted-cover|^budgeted-cover/, 0.01],
];

async function quality(suite: Suite, title: string, kinds: RegExp): Promise<void> {
  suite.table(title, ['Input', 'Value', 'From the best known', 'Proven gap', 'Target']);
  const values = suite.publicFile('values.tsv');
  for (const line of values ? readFileSync(values, 'utf8').split('\n') : []) {
    const [kind, name, parameters, published] = line.split('\t');
    const target = TARGETS.find(([rows]) => rows.test(line))?.[1];
    const file = kinds.test(kind) && target !== undefined && suite.publicFile(name);
    if (!file) continue;
    const { problem, terms } = await pose(kind, file, parameters);
    const result = await solve(problem, terms);
    const value = result.coverage?.covered ?? result.cost;
    const off = (result.coverage ? -1 : 1) * (value / Number(published) - 1);
    const label = [name, ...(parameters.match(/\b(p|radius|capacity)=\d+/g) ?? [])].join(' ');
    suite.row(
      [label, Number(value.toFixed(2)), percent(off), percent(result.gap), percent(target)],
      off <= target && verify(problem, result, terms).isValid,
    );
  }
}

export const capacities = (suite: Suite) => quality(suite, 'Capacities', /^(cflp|cap-p)/);
export const coverage = (suite: Suite) =>
  quality(suite, 'Coverage and fewest sites', /^(max|set)-cover/);
export const weightedCovers = (suite: Suite) =>
  quality(suite, 'Covers with unequal costs', /^weighted-cover/);
export const budgetedCovers = (suite: Suite) =>
  quality(suite, 'Coverage on a budget', /^budgeted-cover/);
export const worst = (suite: Suite) => quality(suite, 'The worst distance', /^p-center/);

/** In OR-Library's cap format, which both sides of a race read. */
function capFile({ clients, sites, distances }: Problem): string {
  const width = sites.ids.length;
  const values = distances.kind === 'matrix' ? distances.values : [];
  return [
    `${width} ${clients.ids.length}`,
    ...sites.ids.map((_, at) => `${sites.capacities?.[at]} ${sites.costs?.[at]}`),
    ...clients.ids.map((_, at) =>
      [clients.loads?.[at], ...values.slice(at * width, (at + 1) * width)].join(' '),
    ),
  ].join('\n');
}

export async function capacityPeers(suite: Suite): Promise<void> {
  const [gap, target, patience] = [0.01, 10, 12];
  suite.table('Split capacities against HiGHS, to a proven 1%', [
    'Input',
    'facloc',
    'Proven gap',
    'HiGHS',
    'Faster by',
    'Target',
  ]);
  for (const name of ['orlib-cap/capa.txt', 'avella-boccia/i300_1']) {
    const source = suite.publicFile(name);
    if (!source) continue;
    const { problem } = await pose('cflp-split', source, 'capacity=8000');
    const file = suite.write('cap.txt', capFile(problem));
    const [ours] = sideBySide(
      [facloc('solve', file, '--capacitated', '--split', '--gap', gap, '--json')],
      suite.runs,
    );
    const theirs = once(program('highs-capacities', file, gap, patience * ours.seconds));
    const more = JSON.parse(theirs.output).isSolved ? '' : 'over ';
    const result: Result = JSON.parse(ours.output);
    const ratio = theirs.seconds / ours.seconds;
    suite.row(
      [
        name,
        timed(ours),
        percent(result.gap),
        more + timed(theirs),
        more + times(ratio),
        `${target}×`,
      ],
      result.gap <= gap && ratio >= target,
    );
  }
}

export function capacityScale(suite: Suite): void {
  suite.table('20,000 clients, 500 candidates, 50 open at 1.2 times the demand', [
    'Input',
    'Time',
    'Proven gap',
    'Target',
  ]);
  for (const kind of ['uniform', 'clustered'] as const) {
    const run = once(withCapacities(suite, kind, 20_000));
    const { gap }: Result = JSON.parse(run.output);
    suite.row([kind, timed(run), percent(gap), '1%, 1 GB'], gap <= 0.01 && run.megabytes <= 1024);
  }
}

export function sweeps(suite: Suite): void {
  suite.table('Twenty values against one', [
    'Input',
    'One',
    'Twenty',
    'Widest gap',
    'Ratio',
    'Target',
  ]);
  const file = suite.points('clustered', 5000);
  const commands = [
    facloc('solve', file, '--open', 20, '--json'),
    facloc('sweep', file, '--open', '1..20', '--json'),
  ];
  const [one, twenty] = sideBySide(commands, suite.runs);
  const { results }: { results: Result[] } = JSON.parse(twenty.output);
  const widest = Math.max(...results.map(({ gap }) => gap));
  const ratio = twenty.seconds / one.seconds;
  suite.row(
    ['5,000 clustered points', timed(one), timed(twenty), percent(widest), times(ratio), '8×'],
    ratio <= 8,
  );
}
