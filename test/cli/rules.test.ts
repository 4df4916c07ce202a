// The rules of a network through the command: flags, configs, sweeps and what is written.
import { expect } from 'vitest';
import { type Desk, test } from '../support/facloc.js';
import { NETWORK } from './inputs.js';

const BASE = 'towns.csv --sites depots.csv';
const SUPPLIED = `${BASE} --handling-column fee --suppliers suppliers.csv --inbound-cost 0.5`;

function furnish(desk: Desk): void {
  for (const [name, content] of Object.entries(NETWORK)) desk.write(name, content);
}

// Alone, West costs 100 + 1,100 in travel, Mid 50 + 2,400 and East 300 + 3,900. West and East cost 400 + 100.
test.for([
  ['--at-most 1', ['West'], 1200],
  ['--at-least 3', ['West', 'Mid', 'East'], 550],
  ['--budget 200', ['West', 'Mid'], 750],
  ['--budget 200 --objective coverage --max-distance 10', ['West'], 10],
  ['--group-column region --group-at-most 1', ['West', 'Mid'], 750],
  ['--reach-column reach --objective fewest', ['Mid'], 1],
  ['--objective fewest --service 80%@10 --service 1@100', ['West'], 1],
  ['--objective fewest --max-distance 50 --cover-times 2', ['West', 'Mid', 'East'], 3],
  ['--min-load 30', ['West'], 1200],
])('%s is solved and verified', async ([flags, open, cost], { desk }) => {
  furnish(desk);
  const result = await desk.solve(`${BASE} ${flags} --out result.json`);
  expect(result.open).toEqual(expect.arrayContaining(open));
  expect(result.cost).toBeCloseTo(cost, 6);
  await desk.output(`verify towns.csv result.json --sites depots.csv ${flags}`);
});

test('the summary and the table of sites break the cost down', async ({ desk }) => {
  furnish(desk);
  const summary = await desk.output(`solve ${SUPPLIED} --at-most 1 --out-sites sites.csv`);
  expect(summary).toContain('with 1 supplier');
  expect(summary).toContain(
    'Cost 1,500 = opening 100 + connection 1,100 + handling 50 + inbound 250',
  );
  expect(summary).toMatch(/1 site binds/);
  const [header, row] = desk
    .read('sites.csv')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  expect(Object.fromEntries(header.map((key, at) => [key, row[at]]))).toMatchObject({
    site: 'West',
    handling_cost: '50',
    inbound_cost: '250',
    supplier: 'Mill',
    supplier_distance: '10',
  });
  expect(await desk.refusal(`solve ${SUPPLIED} --out suppliers.csv`)).toContain('overwrite');
});

test('a config takes levels in either form, and a count for each group', async ({ desk }) => {
  furnish(desk);
  desk.write('c.json', {
    sites: 'depots.csv',
    distanceUnit: 'km',
    groupColumn: 'region',
    groupAtMost: { outer: 1 },
    service: ['60%@500m', { share: 1, within: '50km' }],
  });
  const { open, rules } = await desk.solve('towns.csv --config c.json --report plan.html');
  expect(open).toEqual(['West', 'Mid']);
  expect(rules).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ within: 0.5, limit: 0.6 }),
      expect.objectContaining({ within: 50, limit: 1 }),
      expect.objectContaining({ group: 'outer', binds: true }),
    ]),
  );
  expect(desk.read('plan.html')).toContain('service levels 60% within 0.5 and 100% within 50');
});

test.for([
  ['--service 0.9', 'a share and a distance'],
  ['--service 90@150', 'such as 0.9 or 90%'],
  ['--service 0.9@far', 'The distance of --service'],
  ['--service 0.8,0.9@150', 'facloc sweep'],
  ['--group-at-most 1.5', 'a whole number from 0 up'],
  ['--config c.json', '{ "share": 0.9, "within": 150 }'],
])('%s is refused', async ([flags, advice], { desk }) => {
  desk.write('c.json', { service: { share: 0.9, whithin: 150 } });
  expect(await desk.refusal(`solve towns.csv ${flags}`)).toContain(advice);
});

test('a sweep runs over a budget or a share, but not over both', async ({ desk }) => {
  furnish(desk);
  const table = await desk.output(`sweep ${BASE} --budget 100,200,400 --out curve.csv`);
  expect(table).toMatch(/^Budget +Sites +Cost/m);
  const rows = desk.read('curve.csv').trim().split('\n');
  expect(rows.map((row) => row.split(',').slice(0, 3).join())).toEqual([
    'budget,sites,cost',
    '100,1,1200',
    '200,2,750',
    '400,2,500',
  ]);

  const levels = `${BASE} --objective fewest --service 1@100 --service 0.8,1@10`;
  expect(await desk.output(`sweep ${levels} --out s.json --report s.html`)).toMatch(/^ +80% +1 /m);
  const stored = { format: 2, over: 'service', within: 10, values: [0.8, 1] };
  expect(JSON.parse(desk.read('s.json'))).toMatchObject({
    ...stored,
    results: [{ cost: 1 }, { cost: 2 }],
  });
  expect(desk.read('s.html')).toContain('The plan with 2 sites, for 100% within 10');
  expect(await desk.refusal(`sweep ${levels} --budget 100,200`)).toContain('for one of');
});

test('a free site is named by its nearest place, and written where it stands', async ({ desk }) => {
  // The pulls of the four corners cancel where the diagonals cross, at 2, 0.
  desk.write('kite.csv', 'name,x,y\nNear,0,0\nTop,2,5\nFar,9,0\nFoot,2,-5\n');
  const flags = '--anywhere --open 1';
  const outputs = '--out result.json --out-sites sites.csv --report plan.html';
  expect(await desk.output(`solve kite.csv ${flags} ${outputs}`)).toContain('(near Near)');
  const [header, row] = desk
    .read('sites.csv')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  const position = ['x', 'y'].map((axis) => Number(row[header.indexOf(axis)]));
  expect(position).toEqual([expect.closeTo(2, 1), expect.closeTo(0, 1)]);
  expect(desk.read('plan.html')).toContain('placed freely');
  await desk.output(`verify kite.csv result.json ${flags}`);
});
