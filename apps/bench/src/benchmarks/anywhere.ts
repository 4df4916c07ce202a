// Free sites: how near to the published values of the multi-source Weber problem, and how fast.
import { readFileSync } from 'node:fs';
import { type Result, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { type Problem, problemFromPoints } from '@roundtable/metrics';
import { facloc, sideBySide } from './measure.js';
import { percent, type Suite, timed, times } from './suite.js';

const WEBER = { off: 1e-3, gap: 0.01 };
const ZIP_CODES = { ratio: 2, gap: 5e-3 };

export async function anywhere(suite: Suite): Promise<void> {
  await weber(suite);
  zipCodes(suite);
}

/** A line for each client: x, y and demand. */
function weberProblem(path: string): Problem {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  return problemFromPoints(
    lines.map((line) => {
      const [x, y, demand] = line.trim().split(/\s+/).map(Number);
      return { x, y, demand };
    }),
  );
}

async function weber(suite: Suite): Promise<void> {
  suite.table('Sites anywhere', ['Input', 'Cost', 'From the best known', 'Proven gap', 'Target']);
  const values = suite.publicFile('values.tsv');
  for (const line of values ? readFileSync(values, 'utf8').split('\n') : []) {
    const [kind, name, parameters, published] = line.split('\t');
    const file = kind === 'weber' && suite.publicFile(name);
    if (!file) continue;
    const problem = weberProblem(file);
    const terms = { anywhere: true, open: Number(/open=(\d+)/.exec(parameters)?.[1]) };
    const result = await solve(problem, terms);
    const off = result.cost / Number(published) - 1;
    const target = `${percent(WEBER.off)}, ${percent(WEBER.gap)}`;
    suite.row(
      [`${name} ${parameters}`, result.cost.toFixed(2), percent(off), percent(result.gap), target],
      off <= WEBER.off && result.gap <= WEBER.gap && verify(problem, result, terms).isValid,
    );
  }
}

function zipCodes(suite: Suite): void {
  suite.table('Ten sites anywhere, against ten at the places', [
    'Input',
    'At the places',
    'Anywhere',
    'Ratio',
    'Proven gap',
    'Target',
  ]);
  const name = 'vega/zipcodes.csv';
  const file = suite.publicFile(name);
  if (!file) return;
  const words = ['solve', file, '--open', 10, '--json'];
  const [fixed, free] = sideBySide([facloc(...words), facloc(...words, '--anywhere')], suite.runs);
  const { gap }: Result = JSON.parse(free.output);
  const ratio = free.seconds / fixed.seconds;
  const target = `${ZIP_CODES.ratio}×, ${percent(ZIP_CODES.gap)}`;
  suite.row(
    [name, timed(fixed), timed(free), times(ratio), percent(gap), target],
    ratio <= ZIP_CODES.ratio && gap <= ZIP_CODES.gap,
  );
}
