import { expect, test } from 'vitest';
import { badgesOf } from '../page/replay/badges.js';
import { formatValue } from '../src/format.js';

test('a value of a trace is exact, or marked as rounded', () => {
  expect(formatValue([1000.5, 1001, 1.00004, 1 / 3])).toBe('[1000.5, 1001, 1.00004, ≈0.3333]');
  expect(formatValue([1234567.891, 1000002])).toBe('[≈1234568, 1000002]');
});

test('outputs share a colour only if they are known to be equal', () => {
  const outputs = [{ a: 1, b: 2 }, { b: 2, a: 1 }, { a: 2 }, [1, '…']];
  const variables = outputs.map((output, node) => ({ node, values: {}, output }));
  const badgeOf = badgesOf([{ variables }] as never);
  expect(outputs.map((output) => badgeOf(output as never)?.colour)).toEqual([0, 0, 1, undefined]);
});
