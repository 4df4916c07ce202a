// Files that could be planned for under another meaning. Each test follows the advice it is given.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve, sweep } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { readProblem } from '@roundtable/formats';
import { expect } from 'vitest';
import { type Desk, ROOT, test } from '../support/facloc.js';

const FOLDER = join(ROOT, 'test/cli/fixtures/meant');
const LANES =
  'lanes.csv --clients lanes-clients.csv --client-column customer --site-column warehouse ' +
  '--distance-column total_cost --open 1';

function furnish(desk: Desk): void {
  for (const name of readdirSync(FOLDER)) desk.write(name, readFileSync(join(FOLDER, name)));
}

/** The flag, with its value, that the last advice gives. */
async function adviceFor(desk: Desk, args: string): Promise<string> {
  const { stderr } = await desk.run(`solve ${args}`);
  const advice = [...stderr.matchAll(/pass (--[a-z-]+(?: "?[\w.-]*\w)?)/g)].at(-1);
  expect(advice, stderr).toBeDefined();
  return advice[1].replace('"', '');
}

test.for([
  ['towns.csv --sites thousands.csv', { cost: 112_000 }],
  [LANES, { cost: 800 }],
  ['metres.geojson --objective coverage --open 1 --max-distance 5000', { cost: 1400 - 800 }],
  ['from-stations.csv --open 2', { cost: 18 }],
  ['covers.csv --objective coverage --open 2 --max-distance 1', { cost: 3600 - 3300 }],
  ['edges.csv --open 2', { cost: 22 }],
  ['towns.csv --sites status.csv --open 3', { cost: 22_500 }],
])('the advice for %s gives the plan that was meant', async ([args, expected], { desk }) => {
  furnish(desk);
  const advised = `${args} ${await adviceFor(desk, args)}`;
  const result = await desk.solve(`${advised} --out result.json`);
  expect(result).toMatchObject(expected);
  expect(result.warnings.join()).not.toContain('pass --');
  const [input, ...flags] = advised.split(' ');
  await desk.output(['verify', input, 'result.json', ...flags]);
});

test.for([
  ['first-row.csv --open 1', { open: ['Hub'], cost: expect.closeTo(355.57, 2) }],
  ['towns.csv --sites existing.csv --sites new.csv --open 2', { cost: 22_500 }],
  ['towns.csv --sites new.csv --keep-sites existing.csv --open 3', { cost: 22_500 }],
  ['towns.csv --sites own-capacity.csv --default-capacity 600 --open 3 --split', { cost: 23_500 }],
  ['matrix.csv --clients census.csv --open 1', { open: ['C'], cost: 64_700 }],
  ['wkt-only.csv --open 3', { cost: 0, assignments: { length: 3 } }],
  ['covers.csv --format covers --objective fewest', { cost: 3 }],
])('%s needs no advice', async ([args, expected], { desk }) => {
  furnish(desk);
  const result = await desk.solve(args);
  expect(result).toMatchObject(expected);
  expect(result.warnings.join()).not.toContain('pass --');
});

test('a value for no route is named, in a sweep too', async ({ desk }) => {
  furnish(desk);
  const advice = await adviceFor(desk, 'no-route.csv --open 2');
  const result = await desk.solve(`no-route.csv --open 2 ${advice} --unserved-cost 10000`);
  const cost = 50 * 1200 + 80 * 800 + 60 * 1500 + 5 * 10_000;
  expect(result).toMatchObject({ unserved: ['isle'], cost });
  expect((await desk.run('sweep no-route.csv --open 1,2')).stderr).toContain(advice);
});

test('covers are not spoken of as distances', async ({ desk }) => {
  desk.write('covers.csv', 'Ward,N,S\nW1,1,0\nW2,,1\n');
  const args = 'covers.csv --format covers --objective fewest';
  expect(await desk.solve(args)).toMatchObject({ cost: 2, warnings: [] });
  const { stderr } = await desk.run(`solve ${args} --forbid N`);
  expect(stderr).toContain('No site covers "W1". Forbid fewer sites');
});

test.for([
  ['towns.csv --sites sizes.csv --capacitated --split', 35_500],
  ['towns.csv --sites per-unit.csv', 30_600],
])('the advice for %s names the rule that was meant', async ([given, cost], { desk }) => {
  furnish(desk);
  const args = given.split(' ');
  const { warnings } = await desk.solve(args);
  const [, ...advice] = /pass (--[a-z-]+) "([^"]+)" (--[a-z-]+) (\d)/.exec(warnings.join()) ?? [];
  const result = await desk.solve([...args, ...advice, '--out', 'result.json']);
  expect(result.cost).toBeCloseTo(cost, 6);
  expect(result.warnings.filter((warning) => !warning.includes('is repeated'))).toEqual([]);
  await desk.output(['verify', args[0], 'result.json', ...args.slice(1), ...advice]);
});

test('clients that are given as --clients beside sites are sent the other way', async ({
  desk,
}) => {
  furnish(desk);
  const refusal = await desk.refusal('solve new.csv --clients towns.csv --open 2');
  expect(refusal).toContain('make this file the input, and pass the other as --sites');
  expect((await desk.solve('towns.csv --sites new.csv --open 2')).cost).toBe(29_500);
});

test('a config and a sweep take the same settings, and spare every input', async ({ desk }) => {
  furnish(desk);
  desk.write('c.json', { sites: ['new.csv'], keepSites: 'existing.csv', distanceUnit: 'km' });
  const args = 'towns.csv --config c.json --max-distance 95000m';
  const { results } = JSON.parse(await desk.output(`sweep ${args} --open 3,4 --json`));
  expect(results.map(({ cost }) => cost)).toEqual([22_500, 14_500]);
  expect(await desk.refusal(`solve ${args} --open 3 --out existing.csv`)).toContain('overwrite');
});

test('a flag or a key that gives way to another is named', async ({ desk }) => {
  furnish(desk);
  desk.write('c.json', '{ "seed": 2, "open": 1, "seed": 3, "gap": 0, "keep": ["seed"] }');
  const flags = '--open 3 --open 2 --gap 0 --gap 0 --keep Ash --keep Elm --exact --no-exact';
  const { stderr, code } = await desk.run(`solve towns.csv --config c.json ${flags}`);
  expect([code, ...stderr.trim().split('\n')]).toEqual([
    0,
    'warning: c.json has the key "seed" twice, and only the last counts.',
    'warning: --open was given more than once, and only the last counts.',
    'warning: --exact was given more than once, and only the last counts.',
    'warning: --open overrides "open" in the config.',
    'warning: --keep overrides "keep" in the config.',
  ]);
});

test('the library takes a distance with a unit', async () => {
  const { problem } = await readProblem(join(FOLDER, 'metres.geojson'));
  const terms = { objective: 'coverage', maxDistance: '5000m' };
  const result = await solve(problem, { ...terms, open: 1 });
  expect(result.coverage.covered).toBe(800);
  expect(verify(problem, result, { ...terms, open: 1 }).isValid).toBe(true);
  expect(verify(problem, result, { ...terms, open: 1, maxDistance: '1km' }).isValid).toBe(false);
  const { results } = await sweep(problem, { ...terms, open: [1, 2] });
  expect(results.map(({ coverage }) => coverage.covered)).toEqual([800, 1200]);
});
