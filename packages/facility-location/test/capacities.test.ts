import { InfeasibleError, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { generateProblem, problemFromMatrix, problemFromPoints } from '@roundtable/metrics';
import { expect, it } from 'vitest';

it('proves that whole clients do not fit, where sites are few', async () => {
  const problem = problemFromMatrix(
    [
      [1, 2],
      [1, 2],
      [2, 1],
    ],
    { clients: [3, 3, 3].map((demand) => ({ demand })) },
  );
  await expect(solve(problem, { open: 2, capacity: 5 })).rejects.toThrow(InfeasibleError);
});

it('has a sensible cover and the obvious bound before any search', async () => {
  const points = Array.from({ length: 2500 }, (_, at) => ({ x: at % 50, y: Math.floor(at / 50) }));
  const problem = problemFromPoints(points);
  const terms = { objective: 'fewest', maxDistance: 10, capacity: 50 } as const;
  const result = await solve(problem, { ...terms, refine: 'none' });
  expect(result.lowerBound).toBe(50);
  expect(result.cost).toBeLessThan(75);
  expect(verify(problem, result, terms).failures).toEqual([]);
});

it('knows before any search that K sites cover no more than they hold', async () => {
  const problem = generateProblem('uniform', { n: 200, seed: 1 });
  const terms = {
    objective: 'coverage',
    open: 3,
    maxDistance: 1e6,
    capacity: 10,
    split: true,
  } as const;
  const result = await solve(problem, { ...terms, refine: 'none' });
  expect(result.coverage?.atMost).toBeCloseTo(30, 5);
  expect(verify(problem, result, terms).failures).toEqual([]);
});
