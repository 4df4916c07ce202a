// stored-2/trace.json is a run on a network with faults, as the second release recorded it.
import { readFileSync } from 'node:fs';
import { parseTrace, run } from '@roundtable/core';
import { bfs } from '@roundtable/examples/bfs';
import { generateGraph } from '@roundtable/metrics';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';

const stored = readFileSync(new URL('stored-2/trace.json', import.meta.url), 'utf8');

test('a stored trace with faults opens whole, and replays', async ({ desk }) => {
  expect(parseTrace(stored)).toEqual(JSON.parse(stored));
  expect(parseTrace(`\uFEFF${stored}`)).toEqual(JSON.parse(stored));
  desk.write('trace.json', stored);
  await desk.output('replay trace.json --out page.html');
  expect(desk.read('page.html')).toContain('(crashed)');
});

test('its seed and adversary still give the same run', async () => {
  const { trace } = await run(bfs, {
    network: generateGraph('grid', { n: 9 }),
    until: 'quiet',
    trace: true,
    seed: 3,
    adversary: {
      loss: 0.2,
      crashes: [{ node: 4, round: 3, reaches: [5] }],
      cuts: [{ link: [1, 2] }],
      partitions: [{ groups: [[8]], rounds: [1, 4] }],
    },
  });
  expect(trace).toEqual(JSON.parse(stored));
});
