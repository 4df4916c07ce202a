import { describe, expect, test } from 'vitest';
import { read, readFlat, refusal, sheetXml, warningsOf, workbook } from './helpers.js';

const EXPECTED = { clients: ['a', '007'], demands: [1.234, 5], from: [50, 7, 51, 8] };
const ROWS = [
  ['id', 'lat', 'lon', 'demand'],
  ['a', 50, 7, 1.234],
  ['007', 51, 8, 5],
];
const OBJECTS = ROWS.slice(1).map(([id, lat, lon, demand]) => ({ id, lat, lon, demand }));
const collection = (features: object[]) => JSON.stringify({ type: 'FeatureCollection', features });
const point = (coordinates: unknown, rest = {}) => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates },
  ...rest,
});

describe('JSON', () => {
  test.each([
    ['objects', JSON.stringify(OBJECTS)],
    ['arrays', JSON.stringify(ROWS)],
    ['a wrapped list', JSON.stringify({ count: 2, stores: OBJECTS })],
    ['lines', OBJECTS.map((object) => JSON.stringify(object)).join('\n')],
    ['a comment and a trailing comma', `// stores\n${JSON.stringify(OBJECTS).replace(/]$/, ',]')}`],
    [
      'nested',
      JSON.stringify(OBJECTS.map(({ lat, lon, ...rest }) => ({ at: { lat, lon }, ...rest }))),
    ],
    [
      'GeoJSON, whose geometry outranks its properties',
      collection(
        OBJECTS.map(({ id, lat, lon, demand }) =>
          point([lon, lat, 99], { id, properties: { demand, latitude: 0, longitude: 0 } }),
        ),
      ),
    ],
  ])('%s', async (_, text) => {
    expect(await readFlat(text)).toMatchObject(EXPECTED);
  });

  test("null and Python's NaN are unreachable in a matrix", async () => {
    expect(await readFlat('[[0,null],[NaN,0]]')).toMatchObject({
      values: [0, Infinity, Infinity, 0],
    });
  });

  test('projected GeoJSON is refused, and the advice works', async () => {
    const text = collection([point([500000, 4100000])]);
    expect(await refusal(read(text))).toMatch(/feature 1.*--x-column "coordinates\[0\]"/);
    const options = { xColumn: 'coordinates[0]', yColumn: 'coordinates[1]' };
    expect(await readFlat(text, options)).toMatchObject({ geometry: 'euclidean' });
  });

  test.each([
    ['[{"x":1,"y":2},\n{"x":1 "y":2}]', /line 2, column 8: this is not valid JSON/],
    [
      '[{"x":1,"y":2},\n{"x":oops,"y":2},{"x":1,"y":2}]',
      /line 2, column 6: this is not valid JSON/,
    ],
    ['[{"x":1,"y":2},{"x":1}]', /item 2 \("y"\): the coordinate is missing/],
    ['[1,2,3]', /item 1: make every item/],
    ['[]', /empty list/],
    [collection([point([1, 2]), { geometry: { type: 'Polygon' } }]), /feature 2.*missing/],
    [collection([{ type: 'Feature', geometry: null }]), /feature 1.*missing/],
  ])('refuses %s', async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });
});

describe('xlsx', () => {
  const STYLES = {
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="16"/></cellXfs></styleSheet>',
  };

  test('reads the first sheet with a table, and says which', async () => {
    const bytes = workbook({ Cover: sheetXml([['Notes']]), Data: sheetXml([['Title'], ...ROWS]) });
    expect(await readFlat(bytes)).toMatchObject(EXPECTED);
    expect(await warningsOf(bytes)).toMatch(/"Data", not "Cover".*--sheet/);
    expect(await warningsOf(bytes, { sheet: 'data' })).toBe('');
    expect(await refusal(read(bytes, { sheet: 'Plan' }))).toMatch(/"Plan".*"Cover", "Data"/);
  });

  test('takes clients and sites from two sheets of one file', async () => {
    const bytes = workbook({ A: sheetXml(ROWS), B: sheetXml([ROWS[0], ['s', 1, 2]]) });
    const options = { sheet: '1', sites: { name: 'in', bytes }, sitesSheet: 'B' };
    expect(await readFlat(bytes, options)).toMatchObject({ ...EXPECTED, sites: ['s'] });
  });

  test('reads ids as the sheet shows them', async () => {
    const strings =
      '<sst><si><r><t>A &amp; </t></r><r><t>&#x1F600;</t></r><rPh><t>x</t></rPh></si></sst>';
    const sheet = sheetXml([
      ['id', 'x', 'y'],
      ['<c s="1"><v>501</v></c>', 1, 2],
      ['<c t="s"><v>0</v></c>', '<c><f>1+2</f><v>3</v></c>', 4],
    ]);
    const bytes = workbook({ S: sheet }, { ...STYLES, 'xl/sharedStrings.xml': strings });
    expect(await readFlat(bytes)).toMatchObject({
      clients: ['00501', 'A & 😀'],
      from: [1, 2, 3, 4],
    });
  });

  test.each([
    ['<c t="e"><v>#REF!</v></c>', '#REF!'],
    ['<c s="2"><v>45413</v></c>', '2024-05-01'],
    ['<c><f>A1</f></c>', 'never calculated'],
  ])('does not take %s for a distance or a gap', async (cell, shown) => {
    const sheet = sheetXml([
      [0, 1, 2],
      [1, 0, cell],
      [2, 3, 0],
    ]);
    expect(await refusal(read(workbook({ S: sheet }, STYLES)))).toMatch(
      new RegExp(`row 2, column C: .*${shown}`),
    );
  });

  test('a row far down costs nothing and keeps its number', async () => {
    const far = '<row r="999999999"><c r="B999999999"><v>1</v></c></row>';
    const bytes = workbook({ S: sheetXml([['x', 'y']]) + far });
    expect(await refusal(read(bytes))).toContain('row 999999999, column A');
  });

  test.each([
    [2 ** 31, 0, /unpacked bytes are over the limit/],
    [20, 6, /damaged/],
  ] as const)(
    'a sheet that claims to unpack to %i bytes is refused',
    async (size, level, message) => {
      const bytes = workbook({ S: sheetXml(ROWS) }, {}, level);
      const UNPACKED_SIZE_FIELD = 24;
      bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + UNPACKED_SIZE_FIELD);
      expect(await refusal(read(bytes))).toMatch(message);
    },
  );

  test('a cut file and the old binary format are refused', async () => {
    expect(await refusal(read(workbook({ S: '' }).subarray(0, 200)))).toContain('damaged');
    expect(await refusal(read(Buffer.from('d0cf11e0a1b11ae1', 'hex')))).toContain('.xls');
  });
});
