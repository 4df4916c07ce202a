import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { solve } from '@roundtable/facility-location';
import { type ReadOptions, readProblem } from '@roundtable/formats';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

type Settings = ReadOptions & { open?: number | undefined; openingCost?: number };
const CASES: [file: string, settings: Settings, open: string | undefined, cost: number][] = [
  ['numbered-header.csv', {}, '1', 114.6],
  ['two-sheets.xlsx', { sheet: 'Customers', sitesSheet: 'Warehouses' }, 'Sudley', 211_012.79],
  ['two-sheets.xlsx', { sitesSheet: 'Warehouses' }, 'Sudley', 211_012.79],
  ['orders.csv', { demandColumn: 'orders' }, 'Cedar', 104_296.92],
  ['sites-as-rows.csv', {}, 'Estham', 39],
  ['sites-as-rows-with-costs.csv', { open: undefined }, 'Sudley', 612],
  ['pairs-with-positions.csv', {}, 'Sudley', 62],
  ['elevation.csv', { lonColumn: 'X', latColumn: 'Y' }, 'Birch', 80_636.11],
  ['matrix-with-positions.csv', { format: 'matrix' }, 'Norwick', 158_500],
  ['empty-diagonal.csv', { open: 2 }, undefined, 97],
  ['half-table.csv', {}, 'Estham', 344],
  ['no-break-space.csv', { open: undefined, openingCost: 10 }, 'Norwick', 27],
  ['pairs.csv', { clients: fixture('demands.csv') }, 'Norwick', 2180],
  ['wkt.csv', {}, 'Dunmo', 162.1],
  ['degrees-minutes.csv', {}, 'Dunmo', 162.1],
  ['osrm.json', {}, '2', 1020],
  ['nested.json', {}, 'Birch', 1020],
  ['blank-positions.csv', { skipBadRows: true }, 'Dunmo', 162.1],
  ['minus-one.csv', { unreachable: -1 }, 'Sudley', 32],
  ['matrix-with-notes.csv', {}, 'Norwick', 75],
];

test.for(CASES)('%s with %j gives the right plan', async ([name, settings, site, cost]) => {
  const { open, openingCost } = { open: 1, ...settings };
  const { problem } = await readProblem(fixture(name), settings);
  const result = await solve(problem, { open, openingCost });
  expect(result.cost).toBeCloseTo(cost, 2);
  if (site) expect(result.open).toEqual([site]);
});

test.for([
  ['orders.csv', {}, /every demand is 1. To use "orders", pass --demand-column/],
  ['elevation.csv', {}, /look like degrees.*--lon-column "X" --lat-column "Y"/],
  ['matrix-with-positions.csv', {}, /"Norwick", "Sudley" hold the distances.*--format matrix/],
  ['null-island.csv', {}, /"Elmet" is 0, 0/],
  ['swapped-clients.csv', { sites: fixture('unswapped-sites.csv') }, /one file seem swapped/],
] as const)('%s gets a warning', async ([name, options, warning]) => {
  expect((await readProblem(fixture(name), options)).warnings.join()).toMatch(warning);
});

test('ids come from a column that is distinct', async () => {
  const { columns, warnings } = await readProblem(fixture('repeated-zip.csv'));
  expect([columns.id, warnings]).toEqual(['PLACENAME', []]);
});

test.for([
  ['minus-one.csv', /pass (--unreachable -1)\./, 32],
  ['blank-positions.csv', /line 6,.*line 7,.*pass (--skip-bad-rows)\./, 162.1],
] as const)('the advice on %s works as it is printed', async ([name, advice, cost], { desk }) => {
  desk.write(name, readFileSync(fixture(name), 'utf8'));
  const refusal = await desk.refusal(`solve ${name} --open 1`);
  expect(refusal).toMatch(advice);
  const result = await desk.solve(`${name} --open 1 ${advice.exec(refusal)?.[1]}`);
  expect(result.cost).toBeCloseTo(cost, 2);
});

test.runIf(isThorough)(
  'a matrix and two tables give a map, a workbook and a table of sites',
  async ({ desk }) => {
    desk.write('times.csv', '1,9\n8,2\n7,3\n');
    desk.write('c.csv', 'name,lat,lon,demand,rep\nA,50,8,1,Jo\nB,51,8,2,=Al\nC,51,9,3,\n');
    desk.write('s.csv', 'name,lat,lon,cost\nS,50,8.5,10\nT,51,8.5,20\n');
    const tables = 'times.csv --clients c.csv --sites s.csv';
    await desk.solve(`${tables} --out a.csv --out a.xlsx --out a.geojson --out-sites b.csv`);
    expect(desk.read('a.csv')).toBe(
      "\ufeffclient,site,distance,demand,rep\r\nA,T,9,1,Jo\r\nB,T,2,2,'=Al\r\nC,T,3,3,\r\n",
    );
    expect(desk.read('b.csv')).toMatch(
      /^\ufeffsite,clients,demand,.*,lat,lon\r\nT,3,6,.*,51,8.5\r\n$/,
    );
    expect(JSON.parse(desk.read('a.geojson')).features[0].geometry.coordinates).toEqual([8.5, 51]);
    expect(await desk.solve('a.xlsx --open 1')).toMatchObject({ open: ['T'], cost: 22 });
    expect(await desk.refusal(`solve ${tables} --out c.csv`)).toContain(
      'would overwrite the input',
    );
    expect(await desk.refusal(`solve ${tables} --out-sites b.json`)).toContain('.csv or .xlsx');
  },
);
