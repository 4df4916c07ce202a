import type { SolveOptions } from '@roundtable/facility-location';
import { type RulingSetName, rulingSets } from '@roundtable/protocols';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Instance } from './support/arbitraries.js';
import { withTerms } from './support/cases.js';
import { coverings, instances } from './support/instances.js';
import { judge } from './support/judge.js';
import { PATIENT } from './support/problems.js';

const anyRulingSet = fc.constantFrom(...(Object.keys(rulingSets) as RulingSetName[]));

/** Returns each way in which a case ended. */
async function endings(
  source: fc.Arbitrary<Instance>,
  options: SolveOptions,
  parameters: { seed: number; numRuns: number },
): Promise<string[]> {
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(
      source.chain(withTerms),
      anyRulingSet,
      fc.nat(),
      async (given, rulingSet, seed) => {
        seen.add(await judge(given, { ...options, rulingSet, seed }));
      },
    ),
    { ...parameters, unbiased: true },
  );
  return [...seen];
}

describe('against brute force, on every kind of input under every mix of terms', PATIENT, () => {
  it.each([
    { seed: 1, options: { refine: 'none' }, usual: ['feasible', 'optimal', 'infeasible'] },
    { seed: 2, options: { refine: 'distributed' }, usual: ['feasible', 'optimal', 'infeasible'] },
    { seed: 3, options: { refine: 'full' }, usual: ['optimal', 'infeasible'] },
    { seed: 4, options: { exact: true }, usual: ['optimal', 'infeasible'] },
  ] as const)('$options says nothing untrue', async ({ seed, options, usual }) => {
    const seen = await endings(instances(7), options, { seed, numRuns: 250 });
    expect(seen).toEqual(expect.arrayContaining([...usual]));
  });

  it('exact settles what the relaxation leaves open', async () => {
    const seen = await endings(coverings(7, 20), { exact: true }, { seed: 5, numRuns: 20 });
    expect(seen).toEqual(expect.arrayContaining(['optimal by HiGHS', 'infeasible']));
  });
});
