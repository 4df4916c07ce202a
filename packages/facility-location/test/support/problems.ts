import type { Result } from '@roundtable/facility-location';
import { type Problem, problemFromMatrix, problemFromPoints } from '@roundtable/metrics';
import seedrandom from 'seedrandom';

/** Generous, since these tests solve real problems on machines that may be busy. */
export const PATIENT = { timeout: 300_000 };

export const withoutTiming = (result: Result) => ({ ...result, timing: {} });

/** Points in the unit square with demands from 1 to 3. */
export function scattered(n: number, seed = 1): Problem {
  const random = seedrandom(`${seed}`);
  return problemFromPoints(
    Array.from({ length: n }, () => ({ x: random(), y: random(), demand: 1 + 2 * random() })),
  );
}

/** Every client reaches a few sites that all cost the same, so the relaxation is well below the optimum. */
export function gapped(
  n: number,
  reach: number,
  seed = 1,
): { problem: Problem; table: number[][] } {
  const random = seedrandom(`${seed}`);
  const table = Array.from({ length: n }, () => {
    const row = Array<number>(n).fill(Infinity);
    while (row.filter(Number.isFinite).length < reach) {
      row[Math.floor(random() * n)] = Math.floor(random() * 5);
    }
    return row;
  });
  const sites = table.map((_, at) => ({ id: `s${at}`, cost: 100 }));
  return { problem: problemFromMatrix(table, { sites }), table };
}

/** Sites and clients a to d on a line, at 0, 1, 10 and 12. */
export const line: Problem = problemFromPoints([
  { id: 'a', x: 0, y: 0, demand: 2 },
  { id: 'b', x: 1, y: 0 },
  { id: 'c', x: 10, y: 0, demand: 3 },
  { id: 'd', x: 12, y: 0 },
]);
