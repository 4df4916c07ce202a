import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { InputError, limits } from '@roundtable/metrics';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import {
  ByteWriter,
  ParquetWriter,
  parquetWriteBuffer,
  schemaFromColumnData,
} from 'hyparquet-writer';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type Reading, type ReadOptions, readProblem } from '../src/index.js';
import { file, fixture, read, readFlat, refusal, warningsOf } from './helpers.js';
import { dbf, geoJson, geoPackage, mangled, shp, wkbPoint } from './layer-files.js';

const ROWS = [
  { name: 'Ash', demand: 3 },
  { name: 'Elm', demand: 5 },
];
/** In UTM zone 32, where the central meridian meets the equator and the 45th parallel. */
const UTM = [
  [500_000, 0],
  [500_000, 4_982_950.4],
];
const DEGREES = [
  [9, 0],
  [9, 45],
];
const PRJ =
  'PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",' +
  '6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
  'PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],' +
  'PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],' +
  'UNIT["Meter",1.0]]';
const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const EXPECTED = { clients: ['Ash', 'Elm'], demands: [3, 5], from: near([0, 9, 45, 9]) };

const zip = (parts: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, part]) => [path, Buffer.from(part)])),
    { level: 0, mtime: new Date(2020, 0, 1) },
  );
const shapefile = (parts = {}) =>
  zip({
    'a/T.shp': shp(UTM),
    'a/T.DBF': dbf(ROWS),
    'a/T.prj': PRJ,
    '__MACOSX/a/._T.shp': 'x',
    ...parts,
  });
const points = (positions: number[][], crs?: string) =>
  geoJson(
    positions.map((coordinates, at) => [{ type: 'Point', coordinates }, ROWS[at]]),
    crs,
  );
const placemark = (at: number) =>
  `<Placemark><name>${ROWS[at].name}</name><Style><IconStyle><scale>2</scale></IconStyle></Style>` +
  `<ExtendedData><Data name="demand"><value>${ROWS[at].demand}</value></Data></ExtendedData>` +
  `<Point><coordinates>${DEGREES[at]},0</coordinates></Point></Placemark>`;
const kml = (body = placemark(0) + placemark(1)) =>
  `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;
const parquet = (columns: Record<string, unknown[]>, rest = {}) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
      ...rest,
    }),
  );
const geoParquet = (positions: number[][], crs?: unknown, rest = {}) => {
  const geo = { primary_column: 'shape', columns: { shape: { encoding: 'WKB', crs } } };
  return parquet(
    {
      name: ['Ash', 'Elm'],
      demand: [3n, 5n],
      shape: positions.map((at) => new Uint8Array(wkbPoint(at))),
    },
    { kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }], ...rest },
  );
};
/** One raw block, which is all that a frame needs. */
const zstdFrame = (bytes: Uint8Array) =>
  Uint8Array.of(
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0,
    0x50,
    (bytes.length << 3) | 1,
    bytes.length >> 5,
    0,
    ...bytes,
  );
const TOWNS = ROWS.map(({ name, demand }, at): [string, number, number[]] => [
  name,
  demand,
  UTM[at],
]);

const FILES: Record<string, string | Uint8Array> = {
  'projected GeoJSON': points(UTM, 'urn:ogc:def:crs:EPSG::32632'),
  'a zipped shapefile': shapefile(),
  GeoPackage: await geoPackage(32632, { towns: TOWNS }),
  GeoParquet: geoParquet(DEGREES),
  'projected GeoParquet': geoParquet(UTM, { id: { authority: 'EPSG', code: 32632 } }),
  'Parquet with gzip': geoParquet(DEGREES, undefined, {
    codec: 'GZIP',
    compressors: { GZIP: gzipSync },
  }),
  'Parquet with Brotli': geoParquet(DEGREES, undefined, {
    codec: 'BROTLI',
    compressors: { BROTLI: brotliCompressSync },
  }),
  'Parquet with Zstandard': geoParquet(DEGREES, undefined, {
    codec: 'ZSTD',
    compressors: { ZSTD: zstdFrame },
  }),
  'plain Parquet': parquet({ name: ['Ash', 'Elm'], lat: [0, 45], lon: [9, 9], demand: [3, 5] }),
  KML: kml(),
  'KML in UTF-16': Buffer.from(`\ufeff${kml()}`, 'utf16le'),
  'KML with its attributes in a description': kml().replace(
    /<ExtendedData>.*?(\d).*?<\/ExtendedData>/g,
    '<description><![CDATA[<table><tr><td>demand</td><td>$1</td></tr></table>]]></description>',
  ),
  KMZ: zip({ 'doc.kml': kml(), 'files/icon.png': 'x' }),
  'KMZ whose doc.kml links to its one layer': zip({
    'doc.kml': kml('<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>'),
    'layers/a.kml': kml(),
  }),
  'KML with prefixes, entities and spaces': kml()
    .replace(/<(\/?)(?=\w)/g, '<$1kml:')
    .replace('Ash', '&#65;sh')
    .replace('9,45', '\n 9, 45'),
};

describe.each(Object.entries(FILES))('%s', (_, content) => {
  test('gives the same places, without a warning', async () => {
    expect(await readFlat(content)).toMatchObject({ ...EXPECTED, geometry: 'great-circle' });
    expect(await warningsOf(content)).toBe('');
  });

  test('is read or refused when damaged', async () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(
      edits,
      fc.option(fc.nat(), { freq: 2 }),
      async (changes, cut) => {
        const outcome = await read(mangled(Buffer.from(content), changes, cut)).catch(
          (error) => error,
        );
        expect(outcome instanceof InputError || outcome.problem?.clients.ids.length > 0).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 30) });
  });
});

describe('projections', () => {
  test("the British grid has its datum's shift", async () => {
    // Ordnance Survey's worked example is at 52.65757, 1.71792 on its own datum, 140 m from here.
    const { from } = await readFlat(points([[651_409.903, 313_177.27]], 'EPSG:27700'));
    expect(from).toEqual(near([52.65798, 1.71605], 4));
  });

  test.each([
    [points(UTM, 'EPSG:999999'), /"EPSG:999999".*on a plane/, 'euclidean'],
    [points(DEGREES, 'EPSG:32632'), /look like longitude/, 'great-circle'],
    [shapefile({ 'a/T.prj': '' }), /no projection.*on a plane/, 'euclidean'],
    [geoParquet(DEGREES, null), /no projection.*longitude/, 'great-circle'],
  ])('a doubtful one is named (%#)', async (content, warning, geometry) => {
    expect(await warningsOf(content)).toMatch(warning);
    expect(await readFlat(content)).toMatchObject({ geometry });
  });

  test('the coordinates can still be asked for as a plane', async () => {
    const options = { xColumn: 'coordinates[0]', yColumn: 'coordinates[1]' };
    expect(await readFlat(points(UTM, 'EPSG:32632'), options)).toMatchObject({ from: UTM.flat() });
  });
});

describe('a feature is one place', () => {
  const box = (x: number, y: number, side: number) => [
    [x, y],
    [x + side, y],
    [x + side, y + side],
    [x, y + side],
    [x, y],
  ];
  test.each([
    ['Polygon', [box(2, 4, 2)], [5, 3]],
    ['Polygon', [box(177, 4, 4).map(([x, y]) => [x > 180 ? x - 360 : x, y])], [6, 179]],
    ['Polygon', [box(0, 0, 10), box(2, 2, 6)], [5, 1]],
    ['MultiPolygon', [[box(20, 20, 1)], [box(2, 4, 2).reverse()]], [5, 3]],
    [
      'LineString',
      [
        [0, 0],
        [1, 0],
        [1, 5],
      ],
      [2, 1],
    ],
    [
      'MultiPoint',
      [
        [0, 0],
        [4, 1],
        [9, 0],
      ],
      [1, 4],
    ],
  ])('%s %#', async (type, coordinates, expected) => {
    const text = geoJson([[{ type, coordinates }]]);
    expect(await readFlat(text)).toMatchObject({ from: near(expected) });
    expect(/not a place/.test(await warningsOf(text))).toBe(!type.endsWith('Polygon'));
  });
});

describe('shapefiles', () => {
  const idsOf = ({ problem }: Reading) => problem.clients.ids;
  const named = (name: string, parts = {}, options?: ReadOptions) =>
    read(shapefile({ 'a/T.DBF': dbf([{ name }, { name: 'Elm' }]), ...parts }), options);

  test('a deleted row is left out', async () => {
    const siblings = [file(dbf(ROWS, 0), 't.dbf'), file(PRJ, 't.prj')];
    expect(idsOf(await readProblem({ ...file(shp(UTM), 't.shp'), siblings }))).toEqual(['Elm']);
  });

  test('text follows the .cpg, then UTF-8, then Windows-1252 with a warning', async () => {
    expect(idsOf(await named('\xce\xec\xf1\xea', { 'a/T.cpg': 'ANSI 1251' }))[0]).toBe('Омск');
    expect(idsOf(await named('\xa3\xf3d\xbc', { 'a/T.cpg': '88592' }))[0]).toBe('Łódź');
    expect(idsOf(await named('\xce\xec\xf1\xea', {}, { encoding: 'windows-1251' }))[0]).toBe(
      'Омск',
    );
    expect(idsOf(await named('K\xc3\xb6ln'))[0]).toBe('Köln');
    expect((await named('K\xf6ln')).warnings.join()).toMatch(/"Köln".*--encoding/);
  });

  test('missing parts are noticed', async () => {
    expect(await warningsOf(shp(DEGREES))).toMatch(/without its \.dbf/);
    expect(await refusal(read(shp(DEGREES).subarray(0, 128)))).toMatch(/damaged/);
    expect(await refusal(read(shapefile({ 'a/T.DBF': dbf(ROWS.slice(1)) })))).toMatch(
      /2 shapes.*1 row/,
    );
  });

  test('an archive that claims more than the limit is not unpacked', async () => {
    const bytes = Buffer.from(shapefile());
    bytes.writeUInt32LE(2e9, bytes.indexOf('PK\x01\x02') + 24);
    expect(await refusal(read(bytes))).toMatch(/unpacked bytes are over the limit/);
  });
});

test('one of several layers must be chosen', async () => {
  const layers = await geoPackage(32632, { other: TOWNS.slice(1), T: TOWNS });
  for (const content of [layers, shapefile({ 'other.shp': shp(DEGREES) })]) {
    expect(await refusal(read(content))).toMatch(/several layers.*--sheet.*"T"/);
    expect(await readFlat(content, { sheet: 't' })).toMatchObject(EXPECTED);
  }
  const options = { sheet: 'T', sites: file(layers), sitesSheet: 'other' };
  expect(await readFlat(layers, options)).toMatchObject({
    clients: ['Ash', 'Elm'],
    sites: ['Elm'],
  });
});

test("KML's folders are read together, with a warning, unless one is chosen", async () => {
  const text = kml(
    [0, 1].map((at) => `<Folder><name>F${at}</name>${placemark(at)}</Folder>`).join(''),
  );
  expect(await warningsOf(text)).toMatch(/"F0", "F1".*--sheet/);
  expect(await readFlat(text, { sheet: 'F1' })).toMatchObject({ clients: ['Elm'] });
  expect(await readFlat(text, { sheet: 'F1', sitesSheet: 'F0' })).toMatchObject({ sites: ['Ash'] });
});

test('a layer that is named in vain is reported', async () => {
  for (const content of [kml(), shp(DEGREES), geoParquet(DEGREES)]) {
    expect(await warningsOf(content, { sheet: 'T' })).toMatch(/--sheet was not used/);
  }
});

test('a Parquet matrix keeps the order of its columns', async () => {
  const columnData = [
    { name: 'id', data: ['a', 'b', 'c'] },
    { name: '20', data: [1, 2, 3] },
    { name: '10', data: [4, 5, 6] },
  ];
  expect(await readFlat(new Uint8Array(parquetWriteBuffer({ columnData })))).toMatchObject({
    sites: ['20', '10'],
    values: [1, 4, 2, 5, 3, 6],
  });
});

test("KML's shapes", async () => {
  const ring = '<LinearRing><coordinates>2,4 4,4 4,6 2,6 2,4</coordinates></LinearRing>';
  const shapes = [
    `<Polygon><outerBoundaryIs>${ring}</outerBoundaryIs></Polygon>`,
    '<MultiGeometry><LineString><coordinates>0,0,7\n0,2,7</coordinates></LineString></MultiGeometry>',
    '<gx:Track><gx:coord>8 50 0</gx:coord></gx:Track>',
  ];
  const text = kml(shapes.map((shape) => `<Placemark>${shape}</Placemark>`).join(''));
  expect(await readFlat(text)).toMatchObject({ from: near([5, 3, 1, 0, 50, 8]) });
  expect(await refusal(read(kml().replace('</kml>', '')))).toMatch(/damaged/);
  expect(await refusal(read(kml().replace('9,45', '9,N45')))).toMatch(/feature 2/);
});

test('a GeoPackage has the edits in its log, as far as they are whole', async () => {
  const archive = fixture('open-geopackage.zip');
  const { 'a.gpkg': database, 'a.gpkg-wal': log } = unzipSync(archive);
  const folder = mkdtempSync(join(tmpdir(), 'layers-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const demandsWith = async (bytes: Uint8Array) => {
    writeFileSync(join(folder, 'a.gpkg'), database);
    writeFileSync(join(folder, 'a.gpkg-wal'), bytes);
    return [...(await readProblem(join(folder, 'a.gpkg'))).problem.clients.demands];
  };
  expect(await demandsWith(log)).toEqual([9999, 20]);
  expect(await readFlat(archive)).toMatchObject({ demands: [9999, 20] });
  expect(await demandsWith(log.subarray(0, 0))).toEqual([10, 20, 30]);
  expect(await demandsWith(log.with(100, ~log[100]))).toEqual([10, 20, 30]);
});

test('a column of Parquet that cannot be read is left out, and named', async () => {
  const { problem, warnings } = await read(fixture('interval.parquet'));
  expect(problem.distances.kind).toBe('points');
  expect(warnings.join()).toMatch(/left out "wait"/);
});

test("Parquet's rows are counted before they are read", async () => {
  /** Only its footer is whole, so any attempt to read its rows finds it damaged. */
  const claimingMany = (headers: string[]) => {
    const columnData = headers.map((name) => ({ name, data: [1, 2] }));
    const writer = new ByteWriter();
    const table = new ParquetWriter({ writer, schema: schemaFromColumnData({ columnData }) });
    table.write({ columnData });
    table.row_groups[0].num_rows = BigInt(limits.points + 1);
    table.finish();
    return new Uint8Array(writer.getBuffer()).fill(0xff, 5, 40);
  };
  const tooMany = /2,000,001 rows are over the limit/;
  expect(await refusal(read(claimingMany(['id', 'lat', 'lon'])))).toMatch(tooMany);
  expect(await refusal(read(claimingMany(['client', 'site', 'distance'])))).toMatch(/damaged/);
});
