import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

const stored = (name: string): string =>
  readFileSync(new URL(`../released/stored-2/${name}`, import.meta.url), 'utf8');
const TOWNS = stored('towns.csv');

test.runIf(isThorough).for([
  ['--objective coverage --open 1 --max-distance 2', 6, 'It covers 60% of demand (9 of 15).'],
  ['--objective fewest --max-distance 2', 3, 'it takes at least 3 sites'],
  ['--objective worst --open 2', 9, 'no 2 sites bring it below 9'],
  ['--opening-cost 10 --unserved-cost 5', 37, 'Unserved, 1 client: F'],
  ['--open 3 --capacity 5 --split', 32, 'Split between sites'],
  ['--open 3 --baseline A,B,C', 12, 'Closes: '],
] as const)('%s is solved, told and verified', async ([flags, cost, sentence], { desk }) => {
  desk.write('towns.csv', TOWNS);
  expect(await desk.output(`solve towns.csv ${flags} --out result.json`)).toContain(sentence);
  const verdict = JSON.parse(await desk.output(`verify towns.csv result.json ${flags} --json`));
  expect(verdict.failures).toEqual([]);
  expect(verdict.cost).toBeCloseTo(cost, 9);
});

test('a plan’s file has the shares and today’s sites of its result', async ({ desk }) => {
  desk.write('towns.csv', TOWNS);
  const flags = '--open 3 --capacity 5 --split --baseline A,B,C --out plan.csv --json';
  const { assignments, baseline } = JSON.parse(await desk.output(`solve towns.csv ${flags}`));
  const [header, ...rows] = desk.read('plan.csv').trim().split('\r\n');
  expect(header).toBe('client,site,distance,share,baseline_site,moved');
  expect(rows.map((row) => row.split(',').toSpliced(4, 1))).toEqual(
    assignments.map(({ client, site, distance, share = 1 }) =>
      [client, site, distance, share, baseline.moved.includes(client) ? 'yes' : 'no'].map(String),
    ),
  );
});

test('too little capacity exits with 3 and the figures', async ({ desk }) => {
  desk.write('towns.csv', TOWNS);
  desk.write('terms.json', { open: 2, capacity: 7 });
  const { code, stderr } = await desk.run('solve towns.csv --config terms.json');
  expect(code).toBe(3);
  expect(stderr).toContain('load is 15, and the largest 2 sites hold 14');
});

test('a sweep gives a result for each value that has one, in order', async ({ desk }) => {
  desk.write('towns.csv', TOWNS);
  const { stdout, stderr } = await desk.run('sweep towns.csv --open 1..4 --max-distance 9 --json');
  const { values, results } = JSON.parse(stdout);
  expect(values).toEqual([2, 3, 4]);
  expect(results.map(({ cost }: { cost: number }) => cost)).toEqual([59, 12, 7]);
  expect(stderr).toContain('No plan for --open 1.');
  expect(await desk.refusal('sweep towns.csv --open 5..2')).toContain('a rising range');
});

test('a stored result of format 2 and a stored sweep still verify', async ({ desk }) => {
  desk.write('towns.csv', TOWNS);
  const flags = '--open 2 --capacity 6 --split --unserved-cost 20 --baseline A,F';
  const verdictOn = (stdin: string, terms: string) =>
    desk.output(`verify towns.csv - ${terms}`, { stdin });
  expect(await verdictOn(stored('result.json'), flags)).toMatch(/^Valid/);
  const [first] = JSON.parse(stored('sweep.json')).results;
  expect(await verdictOn(JSON.stringify(first), '--objective worst --open 2')).toMatch(/^Valid/);
});
