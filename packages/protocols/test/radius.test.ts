import { generateProblem, spaceOf } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { demandsOf, radiusOf, radiusOrLess } from '../src/facility-location/radius.js';

test.each(['uniform', 'clustered', 'sphere', 'grid'] as const)(
  'among %s points a large ball gets a radius a little too small, and a small one its own',
  (kind) => {
    const n = 6000;
    const { distances, sites } = generateProblem(kind, { n });
    const { toClients } = spaceOf(distances, n, n);
    const demands = demandsOf(new Float64Array(n).map((_, at) => 1 + (at % 3)));
    const ratiosAt = (factor: number) =>
      Array.from({ length: 60 }, (_, at) => {
        const [row, cost] = [toClients.row(100 * at), factor * sites.costs[0]];
        return radiusOrLess(row, cost, demands) / radiusOf(row, cost, demands);
      });
    const large = [300, 3000, 1e6].flatMap(ratiosAt);
    expect(Math.max(...large)).toBeLessThan(1 + 1e-12);
    expect(Math.min(...large)).toBeGreaterThan(0.92);
    expect(large.reduce((a, b) => a + b) / large.length).toBeGreaterThan(0.99);
    expect(Math.min(...large)).toBeLessThan(1 - 1e-6);
    expect(new Set(ratiosAt(0.1))).toEqual(new Set([1]));
  },
);
