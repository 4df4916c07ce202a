// Answers on input that is hard for the search. A seed fixes each, so nothing here is timed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SolveOptions, solve } from '@roundtable/facility-location';
import { readProblem } from '@roundtable/formats';
import { type Problem, problemFromMatrix } from '@roundtable/metrics';
import seedrandom from 'seedrandom';
import { percent, type Suite } from './suite.js';

const COLUMNS = ['Input', 'Cases', 'At the best known', 'Worst above it', 'Target'];

function report(suite: Suite, name: string, excesses: readonly number[], allowed: number): void {
  const [worst, met] = [Math.max(...excesses), excesses.filter((excess) => excess < 1e-9).length];
  suite.row([name, excesses.length, met, percent(worst), `${100 * allowed}%`], worst <= allowed);
}

/** The published values are for distances rounded down, whatever the file says. */
export async function medians(suite: Suite): Promise<void> {
  suite.table('p-median', COLUMNS);
  const table = suite.publicFile('values.tsv');
  const known = table
    ? readFileSync(table, 'utf8')
        .split('\n')
        .map((line) => line.split('\t'))
    : [];
  for (const name of table ? ['tsplib/fl1400.tsp', 'tsplib/u1432.tsp'] : []) {
    const { problem } = await readProblem(join(table ?? '', '..', name));
    if (problem.distances.kind !== 'points') continue;
    const [places, n] = [problem.distances.clients, problem.clients.ids.length];
    const values = new Float64Array(n * n).map((_, cell) => {
      const [a, b] = [2 * Math.floor(cell / n), 2 * (cell % n)];
      return Math.floor(
        Math.sqrt((places[a] - places[b]) ** 2 + (places[a + 1] - places[b + 1]) ** 2),
      );
    });
    const floored: Problem = {
      ...problem,
      distances: { kind: 'matrix', values, samePoints: true },
    };
    const excesses: number[] = [];
    for (const [kind, file, parameters, value] of known) {
      if (kind !== 'p-median' || file !== name) continue;
      const { cost } = await solve(floored, { open: Number(/p=(\d+)/.exec(parameters)?.[1]) });
      excesses.push(cost / Number(value) - 1);
    }
    report(suite, name, excesses, 0.0002);
  }
}

/** Sites, clients, and the ranges of opening and connection costs. */
const FAMILIES = [
  ['Bilde-Krarup B', 50, 100, [1000, 10_000], [0, 1000]],
  ['Bilde-Krarup D', 30, 80, [5000, 5000], [0, 1000]],
  ['Körkel-Ghosh B', 250, 250, [1000, 2000], [1000, 2000]],
  ['Körkel-Ghosh C', 250, 250, [10_000, 20_000], [1000, 2000]],
] as const;

export async function nonMetric(suite: Suite): Promise<void> {
  suite.table('Random costs, against HiGHS or else the best of five seeds', COLUMNS);
  for (const [name, siteCount, clientCount, opening, connection] of FAMILIES) {
    const rivals: SolveOptions[] =
      siteCount < 100 ? [{ exact: true }] : [2, 3, 4, 5].map((seed) => ({ seed }));
    const excesses: number[] = [];
    for (const seed of [1, 2, 3]) {
      const random = seedrandom(`${name} ${seed}`);
      const draw = ([least, most]: readonly number[]): number =>
        least + Math.floor(random() * (most - least + 1));
      const sites = Array.from({ length: siteCount }, () => ({ cost: draw(opening) }));
      const rows = Array.from({ length: clientCount }, () => sites.map(() => draw(connection)));
      const problem = problemFromMatrix(rows, { sites });
      const costs: number[] = [];
      for (const options of [{}, ...rivals]) costs.push((await solve(problem, options)).cost);
      excesses.push(costs[0] / Math.min(...costs) - 1);
    }
    report(suite, name, excesses, 0.001);
  }
}
