// The coordinates are from GDAL's gdaltransform, and the definitions from PROJ's projinfo.
import { describe, expect, test } from 'vitest';
import { type ReadOptions, readProblem } from '../src/index.js';
import { file, fixture, flat, read, refusal, warningsOf } from './helpers.js';
import { dbf, geoJson, shp } from './layer-files.js';

const PRJ: Record<string, string> = JSON.parse(String(fixture('definitions.json')));
const PLACES: [code: number, position: number[], degrees: number[]][] = [
  [2048, [53_633.7, 3_754_939.2], [-33.92, 18.42]],
  [2056, [2_600_104.1, 1_199_879.6], [46.95, 7.44]],
  [2263, [989_791.5, 212_522.5], [40.75, -73.98]],
  [2326, [835_559.6, 817_895.8], [22.3, 114.17]],
  [3399, [5_411_784.7, 5_657_957.9], [51.05, 13.74]],
  [3413, [-331_743.3, -2_823_996.4], [64.18, -51.7]],
  [3857, [1_113_194.9, 6_446_275.8], [50, 10]],
  [4807, [0.014993, 54.288966], [48.86, 2.35]],
  [5513, [1_042_721.4, 742_860.1], [50.09, 14.42]],
  [5514, [-742_860.1, -1_042_721.4], [50.09, 14.42]],
  [7415, [121_819.4, 487_013.8], [52.37, 4.9]],
  [7855, [320_422.8, 5_813_305.2], [-37.81, 144.96]],
  [23030, [440_724.7, 4_474_817.4], [40.42, -3.7]],
  [23032, [597_949, 6_642_888.9], [59.91, 10.75]],
  [27200, [2_667_347.1, 6_482_020.2], [-36.85, 174.76]],
  [27572, [600_990.7, 2_429_074.2], [48.86, 2.35]],
  [29193, [333_669.3, 7_394_693.2], [-23.55, -46.63]],
  [31467, [3_513_304.2, 5_404_738], [48.78, 9.18]],
];
const LONDON = { position: [530_591.2, 179_571.1], degrees: [51.5, -0.12] };

/** To about 5 m. */
const near = (degrees: number[]) => degrees.map((value) => expect.closeTo(value, 4));
const layer = (positions: number[][], crs?: string) =>
  geoJson(
    positions.map((coordinates) => [{ type: 'Point', coordinates }]),
    crs,
  );
const shapefile = (position: number[], prj = '') => ({
  ...file(shp([position]), 'a.shp'),
  siblings: [file(dbf([{ name: 'A' }]), 'a.dbf'), file(prj, 'a.prj')],
});
async function outcome(source: ReturnType<typeof file>, options?: ReadOptions) {
  const { problem, warnings } = await readProblem(source, options);
  return { ...flat(problem), warnings };
}

test.each(PLACES)('EPSG:%i as a code', async (code, position, degrees) => {
  const source = file(layer([position], `urn:ogc:def:crs:EPSG::${code}`));
  expect(await outcome(source)).toMatchObject({ from: near(degrees), warnings: [] });
});

test.each(PLACES.filter(([code]) => PRJ[code]))(
  'EPSG:%i as a .prj',
  async (code, position, degrees) => {
    const expected = { from: near(degrees), warnings: [] };
    expect(await outcome(shapefile(position, PRJ[code]))).toMatchObject(expected);
    const renamed = PRJ[code].replace(/".*?"/, '"Our grid"');
    expect(await outcome(shapefile(position, renamed))).toMatchObject(expected);
  },
);

test.each(['2326', '2326 by OGC'])(
  'an edited .prj (%s) keeps its parameters, and gets its datum',
  async (key) => {
    const edited = PRJ[key].replace('836694.05', '36694.05');
    expect(await outcome(shapefile([35_559.6, 817_895.8], edited))).toMatchObject({
      from: near([22.3, 114.17]),
      warnings: [],
    });
  },
);

test.each([
  [PRJ[2056].replace('2600000', '2600001'), [2_600_104, 1_199_879], /LV95" has a method/],
  [PRJ[2326].replace('D_Hong_Kong', 'D_Own'), [835_559, 817_895], /datum of "Hong_Kong_1980_Grid"/],
  ['LOCAL_CS["Yard",UNIT["Meter",1]]', [500, 700], /"Yard", which cannot be used.*plane/],
])('a definition that is in doubt is named (%#)', async (prj, position, warning) => {
  expect((await outcome(shapefile(position, prj))).warnings).toEqual([
    expect.stringMatching(warning),
  ]);
});

test('a .prj keeps its own shift where the register has none', async () => {
  // No shift of Bogota's datum holds in Hong Kong, so only the stated one can give the place.
  const shift = 'TOWGS84[-162.619,-276.959,-161.764,0.067753,-2.24365,-1.15883,-1.09425]';
  const prj = PRJ[2326]
    .replace('D_Hong_Kong_1980', 'D_Bogota')
    .replace('297.0]', `297.0],${shift}`);
  expect(await outcome(shapefile([835_559.6, 817_895.8], prj))).toMatchObject({
    from: near([22.3, 114.17]),
    warnings: [],
  });
});

test('positions must lie where their system is used', async () => {
  const melbourne = [320_422.8, 5_813_305.2];
  expect(await refusal(read(layer([melbourne], 'EPSG:2326')))).toMatch(/"EPSG:2326" is meant for/);
  expect(await warningsOf(layer([LONDON.position, melbourne], 'EPSG:27700'))).toMatch(
    /"EPSG:27700" is meant for latitudes 49 to 62.* 1 position far outside/,
  );
  // All of Germany is mapped in zone 32, though Görlitz lies three degrees beyond it.
  expect(await warningsOf(layer([[918_000, 5_683_000]], 'EPSG:25832'))).toBe('');
});

describe('--crs', () => {
  const table = file(`name,easting,northing\nA,${LONDON.position}`);
  const crs = 'EPSG:27700';
  const expected = { from: near(LONDON.degrees), warnings: [] };

  test('puts a table beside a layer, as the refusal advises', async () => {
    const sites = file(layer([[8, 50]], 'EPSG:4258'));
    expect(await refusal(readProblem(table, { sites }))).toMatch(/--crs/);
    expect(await outcome(table, { sites, crs })).toMatchObject({ ...expected, to: near([50, 8]) });
    expect(await outcome(sites, { sites: table, crs })).toMatchObject({ to: expected.from });
  });

  test('puts a table on roads in degrees, and roads without a system under places', async () => {
    const [x, y] = LONDON.position;
    const line = (coordinates: number[][]) =>
      file(geoJson([[{ type: 'LineString', coordinates }]]));
    const inDegrees = line([
      [-0.12, 51.5],
      [-0.12, 51.6],
    ]);
    expect(await refusal(readProblem(table, { roads: inDegrees }))).toMatch(/--crs/);
    expect((await outcome(table, { roads: inDegrees, crs })).warnings).toEqual([]);

    const places = file(`lat,lon\n${LONDON.degrees}`);
    const roads = file(shp([[LONDON.position, [x, y + 900]]]));
    expect(await refusal(readProblem(places, { roads }))).toMatch(/--crs/);
    const { warnings } = await outcome(places, { roads, crs });
    expect(warnings).toEqual([expect.stringContaining('.dbf')]);
  });

  test('names the system of a layer that has none, as the warning advises', async () => {
    const bare = shapefile(LONDON.position);
    expect((await outcome(bare)).warnings.join()).toMatch(/--crs/);
    expect(await outcome(bare, { crs })).toMatchObject(expected);
    expect(await outcome(file(layer([LONDON.position])), { crs })).toMatchObject(expected);
  });

  test('is checked', async () => {
    expect(await refusal(readProblem(table, { crs: 'EPSG:1' }))).toMatch(/"EPSG:1" is unknown/);
    expect(await refusal(readProblem(table, { crs: 'EPSG:4326' }))).toMatch(/not on the globe/);
    expect((await outcome(table, { crs: 'EPSG:25832' })).warnings.join()).toMatch(
      /far outside.*Check --crs/,
    );
    expect(await warningsOf('lat,lon\n50,8', { crs })).toMatch(/--crs was not used/);
    expect(await warningsOf('x,y\n-0.12,51.5', { crs })).toMatch(/look like longitude/);
  });
});
