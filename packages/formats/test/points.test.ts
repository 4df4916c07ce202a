import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readProblem } from '../src/index.js';
import { read, readFlat, refusal, warningsOf } from './helpers.js';

const CLEAN = 'name,lat,lon,demand,cost\nKöln,50.94,6.96,1200,1500.5\n00501,40.92,-72.64,7,900\n';
const PROBLEM = {
  clients: ['Köln', '00501'],
  sites: ['Köln', '00501'],
  demands: [1200, 7],
  costs: [1500.5, 900],
  kind: 'points',
  geometry: 'great-circle',
  dimension: 2,
  from: [50.94, 6.96, 40.92, -72.64],
};
const GERMAN =
  'name;lat;lon;demand;cost\nKöln;50,94;6,96;1.200;1.500,50 €\n00501;40,92;-72,64;7;900 €\n';

describe('a file as people save it gives the clean result', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Windows-1252 with euro signs', Buffer.from(GERMAN.replaceAll('€', '\x80'), 'latin1')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['gzip', gzipSync(CLEAN)],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['aligned with spaces', CLEAN.replaceAll(',', '   ')],
    ['a sep= line', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
    ['decimal commas', GERMAN],
    ['dollars and thousands', CLEAN.replace('1200,1500.5', '"1,200","$1,500.50"')],
    ['spaces and apostrophes in numbers', CLEAN.replace('1200,1500.5', "1\u202f200,CHF 1'500.50")],
    ['a typographic minus and degrees', CLEAN.replace('-72.64', '−72.64°')],
    [
      'spelled-out headers',
      CLEAN.replace(/.*/, ' NAME ,Latitude,LNG,Population (2020),Fixed Cost'),
    ],
    ['a title and blank rows', `Stores, by lat, lon\n,,,,\n${CLEAN.replaceAll('\n', '\n\n')}`],
    ['unnamed and extra columns', CLEAN.replace(/^(.+)$/gm, ',$1,"a ""b"",\nc",')],
    ['an id guarded from Excel', CLEAN.replace('00501', '="00501"')],
    ['a row of totals', `${CLEAN}Total,,,1207,2400.5\n`],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ])('%s', async (_, content) => {
    expect(await readFlat(content)).toEqual(PROBLEM);
  });

  test('a clean file has no warnings, and reports its columns', async () => {
    expect(await read(CLEAN)).toMatchObject({
      format: 'CSV points',
      columns: { id: 'name', lat: 'lat', lon: 'lon', demand: 'demand', cost: 'cost' },
      warnings: [],
    });
  });

  test('another code page is guessed aloud, and can be named', async () => {
    const bytes = Buffer.from('id,x,y\n\xa3\xf3d\x9f,1,2\n', 'latin1');
    expect(await warningsOf(bytes)).toMatch(/line 2, column 1.*--encoding/);
    expect((await readFlat(bytes, { encoding: 'windows-1250' })).clients).toEqual(['Łódź']);
  });

  test('one stray byte does not garble the rest of UTF-8', async () => {
    const bytes = Buffer.concat([Buffer.from('x,y,id\n1,2,Łódź\n3,4,a'), Buffer.from([0xff])]);
    expect((await readFlat(bytes)).clients).toEqual(['Łódź', 'aÿ']);
  });
});

describe('numbers that could mean two things', () => {
  const demands = async (cells: string, options = {}) =>
    (await readFlat(`x\ty\tdemand\n${cells.replace(/\S+ ?/g, '1\t2\t$&\n')}`, options)).demands;

  test('are refused, naming the flag that settles them', async () => {
    expect(await refusal(demands('5 1,234'))).toMatch(/line 3, column 3.*1234 or 1.234.*--decimal/);
    expect(await refusal(read('x;y\n1.234;5\n'))).toContain('--decimal');
    expect(await demands('1,234', { decimal: 'point' })).toEqual([1234]);
    expect(await demands('1,234', { decimal: ',' })).toEqual([1.234]);
    expect(await demands('1.234', { decimal: 'comma' })).toEqual([1234]);
  });

  test('follow their own column', async () => {
    expect(await demands('1,234 2,5')).toEqual([1.234, 2.5]);
    expect(await demands('1,234 12,34,567')).toEqual([1234, 1234567]);
    expect(await demands('1.234 1.234.567')).toEqual([1234, 1234567]);
    expect(await demands('1.234')).toEqual([1.234]);
  });

  test('follow other columns or a currency sign, with a warning', async () => {
    expect(await warningsOf(GERMAN)).toMatch(/"1.200" was read as 1200.*--decimal/);
    expect(await warningsOf('x,y,cost\n1,2,"$1,200"\n')).toContain('read as 1200');
  });

  test('may not mix decimal marks in a column', async () => {
    expect(await refusal(demands('1.5 2,5'))).toContain('differ in their decimal mark');
  });
});

describe('columns', () => {
  test('two demands are ambiguous until one is chosen', async () => {
    const text = 'x,y,Weight,Population\n1,2,3,4\n';
    expect(await refusal(read(text))).toMatch(/"Weight".*"Population".*--demand-column/);
    expect((await readFlat(text, { demandColumn: 'population' })).demands).toEqual([4]);
    expect((await readFlat(text, { demandColumn: '3' })).demands).toEqual([3]);
  });

  test('a name that only suggests a demand is offered, not used', async () => {
    const text = 'x,y,POP2000,capacity\n1,2,3,4\n';
    expect((await readFlat(text)).demands).toEqual([1]);
    expect(await warningsOf(text)).toMatch(/"POP2000", pass --demand-column.*capacities are not/s);
  });

  test('ignoreCosts passes over bad and ambiguous costs', async () => {
    const problem = await readFlat('x,y,cost,fixed_cost\n1,2,?,-1\n', { ignoreCosts: true });
    expect(problem.costs).toBeUndefined();
  });

  test.each([
    ['name,id,x,y\na,b,1,2', 'b'],
    ['state_name,zip_code,city,x,y\nNY,00501,Holtsville,1,2', '00501'],
    ['Stadt,x,y\nUlm,1,2', 'Ulm'],
    [',x,y\n0,1,2', '1'],
  ])('the id in %j is %s', async (text, id) => {
    expect((await readFlat(text)).clients).toEqual([id]);
  });

  test('repeated and empty names are told apart, with warnings', async () => {
    const text = 'name,x,y\nA,1,1\nA,1,1\nA (2),2,2\n,3,3\n';
    expect((await readFlat(text)).clients).toEqual(['A', 'A (3)', 'A (2)', '4']);
    expect(await warningsOf(text)).toMatch(/line 3.*"A" is repeated.*line 5.*empty/s);
  });

  test('points have any number of dimensions', async () => {
    expect(await readFlat('z,y,x\n3,2,1')).toMatchObject({ dimension: 3, from: [1, 2, 3] });
    expect(await readFlat('x2,x1,x4,x3\n2,1,4,3')).toMatchObject({ from: [1, 2, 3, 4] });
  });

  test('x and y in degrees get a warning, and a square from the origin does not', async () => {
    expect(await warningsOf('x,y\n-74.01,40.71\n-87.63,41.88')).toContain('look like degrees');
    expect(await warningsOf('x,y\n0.5,3.2\n80.1,75.5')).toBe('');
  });

  test('swapped coordinates are refused, and the advice works', async () => {
    const text = 'lat,lon\n-118.2,34.1\n';
    expect(await refusal(read(text))).toMatch(/line 2, column 1.*swapped.*--lat-column "lon"/);
    expect(await readFlat(text, { latColumn: 'lon', lonColumn: 'lat' })).toMatchObject({
      from: [34.1, -118.2],
    });
  });
});

describe('errors name the place', () => {
  test.each([
    ['', /in is empty/],
    ['x,y\n', /line 1: there is a header but no rows/],
    ['x,y,demand\n\n1,2,-3', /line 3, column 3 \("demand"\): .*negative/],
    ['id,x,y\n"a\nb",1,2\nc,1,two', /line 4, column 3 \("y"\): .*"two" is not a number/],
    ['x,y,cost\n1,2', /line 2, column 3 \("cost"\): the cost is missing/],
    ['x,y\n1,1e999', /not a number/],
    ['x,y\n1,0x10', /not a number/],
    ['x,y,demand\n1,2,1,234', /line 2, column 4: this row has 4 cells/],
    ['id,x,y\n"a,1,2\nb,3,4', /line 2, column 1: this quote is never closed/],
    ['id,x,demand\na,1,2', /no y column.*--y-column/],
    ['city,state\nUlm,BW', /found no coordinates.*"city", "state"/],
    ['<html><body>Not found', /web page/],
    ['x,y\n1,\0\0', /line 2, column 3: a zero byte/],
  ])('%j', async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });

  test('an option that matches nothing is refused', async () => {
    expect(await refusal(read(CLEAN, { costColumn: 'cots' }))).toContain('nearest is "cost"');
    expect(await refusal(read(CLEAN, { demandColumn: 'pop' }))).toMatch(
      /"pop" matches no.*"demand"/,
    );
    expect(await refusal(read('0 1\n1 0', { demandColumn: 'pop' }))).toContain('--demand-column');
    expect(await refusal(read(CLEAN, { format: 'csvv' }))).toContain('--format takes');
    expect(await refusal(read(CLEAN, { encoding: 'runes' }))).toContain('--encoding');
  });

  test('a missing file or a folder is refused', async () => {
    expect(await refusal(readProblem('no/such.csv'))).toMatch(
      /no\/such.csv: there is no such file/,
    );
    expect(await refusal(readProblem('.'))).toContain('it is a folder');
  });
});
