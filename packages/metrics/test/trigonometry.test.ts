import { expect, test } from 'vitest';
import { asin, cos, sin } from '../src/trigonometry.js';

const between = (low: number, high: number): number[] =>
  Array.from({ length: 20_001 }, (_, at) => low + ((high - low) * at) / 20_000);

test.for([
  ['sin', sin, Math.sin, between(-2 * Math.PI, 2 * Math.PI), 2],
  ['cos', cos, Math.cos, between(-2 * Math.PI, 2 * Math.PI), 2],
  ['asin of a short arc', asin, Math.asin, between(0, 0.25), 1],
  ['asin of a long arc', asin, Math.asin, between(0.25, 1), 16],
] as const)('%s agrees with the engine’s but for the last bits', ([, own, engines, xs, ulps]) => {
  const isOff = (x: number): boolean =>
    !(Math.abs(own(x) - engines(x)) <= ulps * Number.EPSILON * Math.abs(engines(x)));
  expect(xs.filter(isOff)).toEqual([]);
});

test('asin never decreases where it changes its method', () => {
  for (const seam of [1, 2, 4].map((times) => Math.sin(times * Math.asin(0.25)))) {
    const values = between(seam - 1e-12, seam + 1e-12).map(asin);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  }
});
