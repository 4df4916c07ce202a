// Small questions that once got a poor plan, none, or a claim that was not true.
import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

test.beforeEach(({ desk }) => {
  cpSync(new URL('fixtures/solver', import.meta.url), desk.folder, { recursive: true });
});

const SPLIT = '--format matrix --capacitated --split';

test.runIf(isThorough).for([
  [
    'hang-clients.csv --sites hang-sites.csv --load-column load --objective fewest --max-distance 8379 --capacitated',
    3,
  ],
  [`no-add.csv ${SPLIT} --load-column load --opening-cost 11800`, 195_683.5],
  [`farm.csv ${SPLIT} --objective fewest --max-distance 40`, 3],
  [
    'corridor-clients.csv --sites corridor-sites.csv --open 130 --capacity 5 --split --max-distance 10',
    5850,
  ],
  [`tiny-site.csv ${SPLIT} --open 4`, 56_797_499.85],
  ['forge.csv --format matrix --opening-cost 1 --unserved-cost 5 --forbid A,B', 10],
] as const)('%s gets its optimum, and --exact proves it', async ([flags, optimum], { desk }) => {
  const { cost } = await desk.solve(`${flags} --out result.json`);
  expect(cost).toBeCloseTo(optimum, 1);
  const [input, ...terms] = flags.split(' ');
  expect(await desk.output(['verify', input, 'result.json', ...terms, '--strict'])).toMatch(
    /^Valid/,
  );
  expect(await desk.solve(`${flags} --exact`)).toMatchObject({ status: 'optimal' });
});

test('an unused site is closed, however little of the cost it is', async ({ desk }) => {
  const summary = await desk.output(
    `solve none-less.csv ${SPLIT} --load-column load --opening-cost 4478`,
  );
  expect(summary).toContain('Open 1 site: s1');
  expect(summary).toContain('none costs less, to within one part in a million');
});

test('a printed bound is rounded down', async ({ desk }) => {
  const summary = await desk.output(
    'solve rounded.csv --objective worst --open 1 --report plan.html',
  );
  expect(summary).toContain('The longest distance is 9.06.');
  expect(summary).toContain('brings it below 9.05.');
  expect(desk.read('plan.html')).toContain('9.055');
});

test.runIf(isThorough)("today's sites are found to fit to the last cent", async ({ desk }) => {
  const flags =
    '--sites today-fits-sites.csv --open 7 --capacitated --baseline s0,s1,s2,s3,s4,s5,s6';
  const summary = await desk.output(`solve today-fits-clients.csv ${flags}`);
  expect(summary).toContain('Today, with 7 sites: cost 986,243.44 in the best assignment found');
  expect(summary).not.toContain('saves');
});

test('a baseline without a route cannot be called feasible', async ({ desk }) => {
  const { code, stderr } = await desk.run(
    'verify forge.csv forge.json --format matrix --open 2 --baseline A',
  );
  expect(code).toBe(1);
  expect(stderr).toContain('said to meet the terms, but some clients have no route');
});

test.for([
  [
    '--objective coverage --open 2 --max-distance 2 --capacity 4 --split',
    'Partly not covered, 1 client',
  ],
  ['--opening-cost 100 --unserved-cost 1 --baseline A', 'Gain, lose or change a site: 2 clients'],
  ['--open 3 --capacity 6 --baseline A', 'Today, with 1 site that misses the terms'],
  ['--objective fewest --max-distance 2 --baseline B,D,F', 'no better and no worse'],
])('the summary of %s says "%s"', async ([flags, sentence], { desk }) => {
  expect(await desk.output(`solve towns.csv ${flags}`)).toContain(sentence);
});
