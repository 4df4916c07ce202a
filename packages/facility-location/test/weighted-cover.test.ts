import { solve } from '@roundtable/facility-location';
import { problemFromMatrix } from '@roundtable/metrics';
import alea from 'seedrandom/lib/alea.js';
import { expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';

it.runIf(isThorough).each([1, 2])(
  'covers as cheaply as HiGHS where costs differ: %i',
  async (seed) => {
    const random = alea(`${seed}`).double;
    const sites = Array.from({ length: 900 }, () => ({ cost: 1 + Math.floor(100 * random()) }));
    const rows = Array.from({ length: 200 }, () => sites.map(() => (random() < 0.06 ? 0 : null)));
    const problem = problemFromMatrix(rows, { sites });
    const { status, cost, steps } = await solve(problem, { exact: true });
    expect(status).toBe('optimal');
    expect(steps.findLast(({ step }) => step !== 'exact')?.cost).toBe(cost);
  },
);
