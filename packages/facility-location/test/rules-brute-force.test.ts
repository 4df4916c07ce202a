import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import type { Instance } from './support/arbitraries.js';
import { coverings, instances } from './support/instances.js';
import { endings } from './support/judge.js';
import { askingWithRules, type RuledVariant } from './support/rules.js';

const CASES = Number(process.env.BRUTE_FORCE_CASES ?? (isThorough ? 150 : 30));
const SEED = Number(process.env.BRUTE_FORCE_SEED ?? 1);

const variants: RuledVariant[] = [
  ...[undefined, 'whole' as const, 'split' as const].flatMap((capacities): RuledVariant[] => [
    { objective: 'cost', capacities, rules: [] },
    { objective: 'cost', capacities, rules: ['tariff'] },
    { objective: 'cost', capacities, mayGoUnserved: true, rules: ['tariff'] },
    { objective: 'cost', capacities, rules: ['minLoad'] },
    { objective: 'coverage', capacities, rules: [] },
    { objective: 'fewest', capacities, rules: [] },
  ]),
  { objective: 'cost', rules: ['minLoad', 'tariff'] },
  { objective: 'worst', rules: [] },
  { objective: 'cost', rules: ['service'] },
  { objective: 'fewest', rules: ['service'] },
  { objective: 'fewest', rules: ['coverTimes'] },
  { objective: 'coverage', rules: ['coverTimes'] },
];

describe.each(variants)(
  'rules against brute force: %j',
  { timeout: 60_000 + 2000 * CASES },
  (variant) => {
    const ask = (instance: Instance) => askingWithRules(variant, instance);
    const hasLoads = variant.capacities || variant.rules.includes('minLoad');
    const source = hasLoads ? instances(3) : instances(7);
    const hard = hasLoads ? coverings(3, 5) : coverings(7, 16);

    it('the search finds the optimum, and says nothing untrue', async () => {
      const seen = await endings(source, {}, { seed: 20 + SEED, numRuns: CASES }, ask);
      expect(seen).toEqual(expect.arrayContaining(['optimal', 'infeasible']));
    });

    it('nor does the protocol with its repair', async () => {
      const seen = await endings(
        source,
        { refine: 'none' },
        { seed: 40 + SEED, numRuns: CASES },
        ask,
      );
      expect(seen).toContain('feasible');
    });

    it.runIf(isThorough)('exact settles it', async () => {
      const parameters = { seed: 60 + SEED, numRuns: CASES / 5 };
      const seen = await endings(fc.oneof(source, hard), { exact: true }, parameters, ask);
      expect(seen.join()).toContain('optimal');
    });
  },
);
