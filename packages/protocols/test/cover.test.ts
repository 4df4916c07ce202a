import { run } from '@roundtable/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { cover } from '../src/cover/protocol.js';
import { range } from './support/graphs.js';

const N = 10;
/** By client and site: whether the site is in reach. It need not be so both ways. */
const reaches = fc
  .array(fc.integer({ min: 0, max: 3 }), { minLength: N * N, maxLength: N * N })
  .map((draws) =>
    range(N).map((client) =>
      range(N).map((site) => site === client || draws[client * N + site] === 1),
    ),
  );

function fewestCovering(reach: boolean[][], kept: number[]): number {
  const sets = range(2 ** N).map((bits) => range(N).filter((site) => bits & (1 << site)));
  const covers = sets.filter(
    (open) =>
      kept.every((site) => open.includes(site)) &&
      reach.every((row) => open.some((site) => row[site])),
  );
  return Math.min(...covers.map(({ length }) => length));
}

test('it finds a cover of the fewest sites, and gives no plan with one less', async () => {
  const property = fc.asyncProperty(reaches, fc.constantFrom([], [0]), async (reach, kept) => {
    const values = Float64Array.from(reach.flat(), (isNear) => (isNear ? 1 : 9));
    const search = async (count: number) => {
      const instance = {
        distances: { kind: 'rows', n: N, first: 0, values } as const,
        demands: new Float64Array(N).fill(1),
        costs: new Float64Array(N),
        maxDistance: 2,
        kept,
        open: range(count),
      };
      return (await run(cover, { instance, audit: true, transport: 'memory:?hosts=2' })).outputs;
    };
    const fewest = fewestCovering(reach, kept);
    const outputs = await search(fewest);
    expect(outputs.filter(({ isOpen }) => isOpen)).toHaveLength(fewest);
    for (const site of kept) expect(outputs[site].isOpen).toBe(true);
    for (const [client, { site }] of outputs.entries()) {
      expect([reach[client][site], outputs[site].isOpen]).toEqual([true, true]);
    }
    if (fewest === 1) return;
    expect((await search(fewest - 1)).filter(({ isOpen, site }) => isOpen || site >= 0)).toEqual(
      [],
    );
  });
  await fc.assert(property, { seed: 1, numRuns: isThorough ? 25 : 2 });
});
