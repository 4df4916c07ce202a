import { InfeasibleError, NoSolutionError, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { problemFromMatrix } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { plainOptimum } from './support/plain-highs.js';
import { gapped, PATIENT } from './support/problems.js';

describe('exact', PATIENT, () => {
  it
    .runIf(isThorough)
    .each([{ openingCost: 100 }, { openingCost: 33.3 }, { openingCost: 7, open: 8 }])(
    'proves the optimum of the plain formulation under %o',
    async (terms) => {
      const { problem, table } = gapped(30, 4);
      const result = await solve(problem, { ...terms, exact: true });
      expect(result.cost).toBeCloseTo(plainOptimum(table, terms.openingCost, terms.open), 5);
      expect(result).toMatchObject({ status: 'optimal', certificate: { restsOnHighs: true } });

      const verdict = verify(problem, result, terms);
      expect(verdict).toMatchObject({ failures: [], restsOnHighs: true });
      expect(verdict.lowerBound).toBeLessThan(result.lowerBound);
      expect(verify(problem, result, { ...terms, strict: true }).failures).toEqual([
        expect.stringContaining('the certificate alone proves'),
      ]);
    },
  );

  it.runIf(isThorough)('proves no more than the gap asks, and nothing untrue', async () => {
    const { problem, table } = gapped(40, 5, 2);
    const result = await solve(problem, { exact: true, gap: 0.02 });
    expect(result.certificate.restsOnHighs).toBe(true);
    expect(result.gap).toBeLessThanOrEqual(0.02);
    expect(result.lowerBound).toBeLessThanOrEqual(plainOptimum(table, 100) + 1e-6);
  });

  it('is proven even where a client is too small for HiGHS to see', async () => {
    // The first and the last site lack 0.005 of the load, so all three must open.
    const problem = problemFromMatrix(
      [
        [5, 5, 7],
        [20, 20, 15],
        [15, 15, 20],
      ],
      {
        clients: [1.8e8, 1.29e9, 0.005].map((demand) => ({ demand })),
        sites: [1.8e8, 96_000, 1.29e9].map((capacity) => ({ capacity })),
      },
    );
    const terms = { openingCost: 1e10, capacitated: true, split: true };
    const result = await solve(problem, { ...terms, exact: true });
    expect(result).toMatchObject({
      status: 'optimal',
      openingCost: 3e10,
      certificate: { restsOnEnumeration: true },
    });
    expect(verify(problem, result, terms).failures).toEqual([]);
  });

  it('turns a failure to find a plan into a proof that there is none', async () => {
    // A client for each pair of four sites: half of every site would do, but whole ones take three.
    const sites = [0, 1, 2, 3];
    const pairs = sites.flatMap((a) => sites.slice(a + 1).map((b) => [a, b]));
    const problem = problemFromMatrix(
      pairs.map((pair) => sites.map((site) => (pair.includes(site) ? 1 : null))),
    );
    const searched = solve(problem, { open: 2 });
    await expect(searched).rejects.toThrow(NoSolutionError);
    await expect(searched).rejects.toThrow(/though one may exist.*--exact/);
    const proven = solve(problem, { open: 2, exact: true });
    await expect(proven).rejects.toThrow(InfeasibleError);
    await expect(proven).rejects.toThrow(/--open 2 is too few.*at least 3/);
  });
});
