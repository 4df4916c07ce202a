import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { coverings, instances } from './support/instances.js';
import { endings } from './support/judge.js';

// BRUTE_FORCE_CASES=100000 makes this the long run that docs/solver.md reports.
const CASES = Number(process.env.BRUTE_FORCE_CASES ?? (isThorough ? 1200 : 400));

describe('against brute force, on every kind of input under every mix of terms', {
  timeout: 500 * CASES,
}, () => {
  it.each([
    {
      seed: 1,
      share: 0.2,
      options: { refine: 'none' },
      usual: ['feasible', 'optimal', 'infeasible'],
    },
    {
      seed: 2,
      share: 0.2,
      options: { refine: 'distributed' },
      usual: ['feasible', 'optimal', 'infeasible'],
    },
    { seed: 3, share: 0.4, options: { refine: 'full' }, usual: ['optimal', 'infeasible'] },
    { seed: 4, share: 0.15, options: { exact: true }, usual: ['optimal', 'infeasible'] },
  ] as const)('$options says nothing untrue', async ({ seed, share, options, usual }) => {
    const seen = await endings(instances(7), options, { seed, numRuns: CASES * share });
    expect(seen).toEqual(expect.arrayContaining([...usual]));
  });

  it.runIf(isThorough)(
    'placeholders and tight reach mislead neither the search nor the bound',
    async () => {
      const seen = await endings(coverings(7, 12), {}, { seed: 6, numRuns: 0.15 * CASES });
      expect(seen).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
    },
  );

  it.runIf(isThorough)('exact settles what the relaxation leaves open', async () => {
    const seen = await endings(coverings(7, 20), { exact: true }, { seed: 5, numRuns: 20 });
    expect(seen).toEqual(expect.arrayContaining(['optimal by HiGHS', 'infeasible']));
  });
});
