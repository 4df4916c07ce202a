// Plain JavaScript has no compiler to catch these.
import { defineProtocol, run } from '@roundtable/core';
import { solve } from '@roundtable/facility-location';
import { problemFromPoints } from '@roundtable/metrics';
import { expect, test } from 'vitest';

const chart = { name: 'idle', initial: 'done', states: { done: { type: 'final' } } };
const points = [
  { x: 0, y: 0 },
  { x: 5, y: 0 },
];

test('a misspelt or missing run option is refused', async () => {
  const idle = defineProtocol(chart);
  await expect(run(idle, { n: 2, tranport: 'worker:' })).rejects.toThrow('no "tranport"');
  await expect(run(idle)).rejects.toThrow('A run needs options');
});

test('a misspelt part of a protocol is refused', () => {
  expect(() => defineProtocol({ ...chart, outputs: () => 1 })).toThrow('no "outputs"');
});

test('a misspelt constraint is refused, with the nearest match', async () => {
  await expect(
    solve(problemFromPoints(points), { openingCost: 100, maxdistance: 1 }),
  ).rejects.toThrow('Did you mean "maxDistance"?');
});

test('points that are not yet a problem, or lack a coordinate, are refused', async () => {
  await expect(solve(points, { open: 1 })).rejects.toThrow('problemFromPoints');
  expect(() => problemFromPoints([{ lat: 1, lng: 0 }])).toThrow('lat and lon');
});
