import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import type { Instance } from './support/arbitraries.js';
import { coverings, instances } from './support/instances.js';
import { endings } from './support/judge.js';
import { asking, type Variant } from './support/questions.js';

const CASES = Number(process.env.BRUTE_FORCE_CASES ?? (isThorough ? 150 : 30));

const variants: Variant[] = [undefined, 'whole' as const, 'split' as const].flatMap((kind) => {
  const capacities = kind && { capacities: kind };
  return [
    { objective: 'cost', ...capacities },
    { objective: 'cost', ...capacities, mayGoUnserved: true },
    { objective: 'coverage', ...capacities },
    { objective: 'fewest', ...capacities },
    ...(kind ? [] : [{ objective: 'worst' as const }]),
  ];
});

describe.each(variants)(
  'against brute force: %j',
  { timeout: 60_000 + 2000 * CASES },
  (variant) => {
    const ask = (instance: Instance) => asking(variant, instance);
    const source = variant.capacities ? instances(3) : instances(7);
    const hard = variant.capacities ? coverings(3, 5) : coverings(7, 16);

    it('the search says nothing untrue', async () => {
      const seen = await endings(source, {}, { seed: 11, numRuns: CASES }, ask);
      expect(seen).toContain('optimal');
    });

    it('nor does the protocol with its repair', async () => {
      const seen = await endings(source, { refine: 'none' }, { seed: 12, numRuns: CASES / 2 }, ask);
      expect(seen).toContain('feasible');
    });

    it('exact settles it', async () => {
      const parameters = { seed: 13, numRuns: CASES / 5 };
      const seen = await endings(fc.oneof(source, hard), { exact: true }, parameters, ask);
      expect(seen.join()).toContain('optimal');
    });
  },
);
