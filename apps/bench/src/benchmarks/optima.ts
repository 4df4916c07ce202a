import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Result } from '@roundtable/facility-location';
import { facloc, once } from './measure.js';
import { percent, type Suite } from './suite.js';

/** Published values are rounded to about this. */
const ROUNDING = 1e-8;
const MUST_BE_OPTIMAL = ['euclid', 'galvao-raggi', 'orlib-uncap', 'highs'];
const MUST_BE_CLOSE = ['kmedian', 'pmed', 'mstar', 'koerkel-ghosh', 'bilde-krarup'];

interface Known {
  readonly family: string;
  readonly words: readonly string[];
  readonly value: number;
}

/** Rows of file, flags, value and kind. Those solved by HiGHS count as one family. */
function readOptima(suite: Suite): Known[] {
  const table = suite.publicFile('optima.tsv');
  if (!table) return [];
  const lines = readFileSync(table, 'utf8').trim().split('\n').slice(1);
  return lines.map((line) => {
    const [file, flags, value, kind] = line.split('\t');
    const words = [file, ...flags.split(' ').filter(Boolean)].map((word, at, all) =>
      at === 0 || all[at - 1] === '--sites' ? join(dirname(table), word) : word,
    );
    return { family: kind === 'highs' ? kind : file.split('/')[0], words, value: Number(value) };
  });
}

function solveAll(
  rows: readonly Known[],
): (Result & { excess: number; seconds: number; isSound: boolean })[] {
  return rows.map(({ words, value }) => {
    const { output, seconds } = once(facloc('solve', ...words, '--json'));
    const result: Result = JSON.parse(output);
    return {
      ...result,
      seconds,
      excess: result.cost / value - 1,
      isSound: result.lowerBound <= value * (1 + ROUNDING),
    };
  });
}

const most = <Key extends string>(rows: readonly Record<Key, number>[], key: Key): number =>
  Math.max(...rows.map((row) => row[key]));

export function optima(suite: Suite): void {
  suite.table('Known optima, by default; the worst file of each family', [
    'Family',
    'Files',
    'Above the optimum',
    'Proven gap',
    'Time',
    'Target',
  ]);
  const known = readOptima(suite);
  const inFamily = (name: string): Known[] => known.filter(({ family }) => family === name);
  for (const family of new Set(known.map((row) => row.family))) {
    const results = solveAll(inFamily(family));
    let [allowed, target] = [Infinity, 'none'];
    if (MUST_BE_OPTIMAL.includes(family)) [allowed, target] = [ROUNDING, 'optimum'];
    if (MUST_BE_CLOSE.includes(family)) [allowed, target] = [0.001, '0.1%'];
    if (family === 'gap') [allowed, target] = [0.03, '3%'];
    suite.row(
      [
        family,
        results.length,
        percent(most(results, 'excess')),
        percent(most(results, 'gap')),
        `${most(results, 'seconds').toFixed(1)} s`,
        target,
      ],
      results.every(({ isSound, excess }) => isSound && excess <= allowed),
    );
  }
}
