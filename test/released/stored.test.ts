// The files in stored/ and stored-2/ are what users kept from releases. They are never regenerated.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, test } from '../support/facloc.js';

test.beforeEach(({ desk }) => {
  cpSync(join(ROOT, 'test/released/stored'), desk.folder, { recursive: true });
});

test('the stored result still verifies under the stored config', async ({ desk }) => {
  const verdict = await desk.output('verify cities.csv result.json --config config.json');
  expect(verdict).toMatch(/^Valid/);
});

test('the stored config still leads to the stored plan, with every stored field', async ({
  desk,
}) => {
  const stored = JSON.parse(desk.read('result.json'));
  const result = await desk.solve('cities.csv --config config.json');
  expect(result).toMatchObject({ format: 1, status: 'optimal', open: stored.open });
  expect(result.cost / stored.cost).toBeCloseTo(1, 9);
  expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(stored)));
  expect(Object.keys(result.protocol)).toEqual(
    expect.arrayContaining(Object.keys(stored.protocol)),
  );
});

test('the stored trace still replays', async ({ desk }) => {
  await desk.output('replay trace.json --out page.html');
  expect(desk.read('page.html')).toContain(JSON.parse(desk.read('trace.json')).protocol.name);
});

test('a config and a result with the terms of format 2 still verify and agree', async ({
  desk,
}) => {
  cpSync(join(ROOT, 'test/released/stored-2'), desk.folder, { recursive: true });
  const verdict = await desk.output('verify towns.csv baseline.json --config config.json');
  expect(verdict).toMatch(/^Valid/);
  const { format, cost, baseline } = JSON.parse(desk.read('baseline.json'));
  const result = await desk.solve('towns.csv --config config.json');
  expect(result).toMatchObject({ format, cost, baseline: { cost: baseline.cost } });
});
