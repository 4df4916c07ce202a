import { solve } from '@roundtable/facility-location';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { gapped, PATIENT, scattered, withoutTiming } from './support/problems.js';

describe('the same result, but for timing', PATIENT, () => {
  it.runIf(isThorough).each([
    { name: 'points', problem: scattered(150), options: { openingCost: 1, keep: ['3'] } },
    {
      name: 'points, by distributed search to a number of sites',
      problem: scattered(24),
      options: { open: 4, forbid: ['1', '2'], maxDistance: 0.5, refine: 'distributed' },
    },
    { name: 'a matrix with gaps', problem: gapped(20, 3).problem, options: {} },
  ] as const)('comes of $name on every transport and under audit', async ({ problem, options }) => {
    const before = structuredClone(problem);
    const expected = withoutTiming(await solve(problem, options));
    for (const settings of [
      { transport: 'memory:?hosts=3' },
      { transport: 'worker:?threads=2' },
      { audit: true },
    ]) {
      expect(withoutTiming(await solve(problem, { ...options, ...settings }))).toEqual(expected);
    }
    expect(problem).toEqual(before);
  });

  it('comes of solves that take turns on one problem', async () => {
    const problem = scattered(300);
    const run = async (openingCost: number) => withoutTiming(await solve(problem, { openingCost }));
    const alone = [await run(0.5), await run(3)];
    expect(await Promise.all([run(0.5), run(3)])).toEqual(alone);
  });
});
