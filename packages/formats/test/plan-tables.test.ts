import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { previewProblem } from '../src/browser.js';
import { planToFile } from '../src/index.js';
import { file, read } from './helpers.js';

const PLACES =
  'id,lat,lon,demand,site,zip\nA,50,8,4,x,007\nB,51,9,5,=1+1 <&\u001b_x0041_,8\nC,52,9,6,,9';
const plan = {
  assignments: [
    { client: 'B', site: 'A', distance: 3, share: 0.75 },
    { client: 'C', site: 'A', distance: 4, share: 1 },
  ],
  unserved: ['A'],
  sites: [{ id: 'A', load: 9, capacity: 12 }],
  baseline: {
    assignments: [
      { client: 'B', site: 'B', distance: 0 },
      { client: 'C', site: 'A', distance: 4 },
    ],
    moved: ['B'],
    opens: [],
    closes: ['B'],
  },
};
const lines = (text: unknown) => String(text).trim().split('\r\n');

test('CSV has shares, the unserved and who moves', async () => {
  expect(lines(await planToFile('a.csv', await read(PLACES), plan))).toEqual([
    'client,site,distance,share,baseline_site,moved',
    'A,,,1,,no',
    'B,A,3,0.75,B,yes',
    'B,,,0.25,B,yes',
    'C,A,4,1,A,no',
  ]);
});

test('the table of sites says how full each is, and which close', async () => {
  expect(lines(await planToFile('a.csv', await read(PLACES), plan, { table: 'sites' }))).toEqual([
    'site,load,capacity,utilisation,change,unit,lat,lon',
    'A,9,12,0.75,stays,km,50,8',
    'B,,,,closes,,51,9',
  ]);
});

test("a workbook keeps the clients' own columns as they were written", async () => {
  const bytes = await planToFile('a.xlsx', await read(PLACES), plan);
  const [{ columns, rows }] = (await previewProblem(file(bytes), { sheet: 'Clients' })).tables;
  expect(columns.slice(6).map(({ header }) => header)).toEqual([
    'unit',
    'demand',
    'client_site',
    'zip',
  ]);
  expect(rows.slice(0, 2).map((row) => row.slice(6))).toEqual([
    ['km', '4', 'x', '007'],
    ['km', '5', '=1+1 <&\u001b_x0041_', '8'],
  ]);
});

test('GeoJSON puts each client at its own position, served or not', async () => {
  const { features } = JSON.parse(String(await planToFile('a.geojson', await read(PLACES), plan)));
  expect(features.slice(0, 4)).toMatchObject([
    { properties: { role: 'site', utilisation: 0.75 } },
    { properties: { role: 'closed site', site: 'B' } },
    { properties: { client: 'A', site: null, zip: '007' }, geometry: { coordinates: [8, 50] } },
    { properties: { client: 'B', demand: 5, unit: 'km' }, geometry: { coordinates: [9, 51] } },
  ]);
});

test('line breaks and numbers come out as they went in', async () => {
  const places =
    'id,lat,lon,note,visits\nA,50,8,"two\nlines",12\nB,51,9,x,0.30000000000000004\nC,52,9,y,';
  const reading = await read(places);
  const parts = unzipSync((await planToFile('a.xlsx', reading, plan)) as Uint8Array);
  expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).toContain('>two\nlines<');
  const { features } = JSON.parse(String(await planToFile('a.geojson', reading, plan)));
  const visits = features
    .filter(({ properties }) => properties.role === 'client')
    .map(({ properties }) => properties.visits);
  expect(visits).toEqual([12, 0.1 + 0.2, 0.1 + 0.2, null]);
});
