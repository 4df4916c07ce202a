import { describe, expect, test } from 'vitest';
import { file, read, readFlat, refusal, warningsOf } from './helpers.js';

const TABLE = 'origin,destination,distance,demand\nA,S,1,5\nA,T,2,5\nB,S,NA,6\nB,T,4,6\n';
const sites = (text: string) => ({ sites: file(text, 'sites') });

describe('an origin-destination table', () => {
  test('lists the reachable pairs', async () => {
    expect(await readFlat(TABLE)).toEqual({
      clients: ['A', 'B'],
      sites: ['S', 'T'],
      demands: [5, 6],
      costs: undefined,
      kind: 'pairs',
      from: [0, 0, 1],
      to: [0, 1, 1],
      values: [1, 2, 4],
    });
  });

  test('reads suggestive names, and columns that options choose', async () => {
    const rest = TABLE.slice(TABLE.indexOf('\n'));
    const expected = await readFlat(TABLE);
    expect(await readFlat(`customer_id,warehouse_id,dist_km,demand${rest}`)).toEqual(expected);
    const options = { clientColumn: 'to', siteColumn: 'from', distanceColumn: 'cost' };
    expect(await readFlat(`to,from,cost,demand${rest}`, options)).toEqual(expected);
  });

  test('tells clients from sites by the demand, with a warning', async () => {
    const text = 'distance,name,DestinationName,demand\n1,S,A,5\n2,S,B,6\n3,T,A,5\n';
    expect(await readFlat(text)).toMatchObject({ clients: ['A', 'B'], sites: ['S', 'T'] });
    expect(await warningsOf(text)).toContain('--client-column');
  });

  test('warns of repeated rows and of places that cannot serve themselves', async () => {
    expect(await readFlat(`${TABLE}A,S,1,5`)).toEqual(await readFlat(TABLE));
    expect(await warningsOf(`${TABLE}A,S,1,5`)).toContain('1 repeated row');
    expect(await warningsOf('from,to,distance\nA,B,1\nB,A,1')).toContain('serve itself');
  });

  test.each([
    [`${TABLE}A,S,9,5`, /line 6: "A" to "S" is 9 here and 1/],
    [`${TABLE}A,U,9,7`, /line 6, column 4: "A" has the demand 7 here and 5/],
    [`${TABLE}C,U,9,`, /line 6, column 4: the demand of "C" is missing/],
    [`${TABLE}A,,9,5`, /line 6, column 2: the site is missing/],
    [`${TABLE}A,U,-9,5`, /line 6, column 3.*negative/],
    ['from,to,effort\nA,S,1', /--distance-column/],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });
});

describe('a sites file', () => {
  const POINTS = 'id,x,y,load,cost\nA,1,2,5,10\nB,3,4,6,20\n';

  test('brings its own points, and each option goes to the file with that role', async () => {
    const options = { ...sites('depot,rent,x,y\nS,70,8,9'), demandColumn: '4', costColumn: 'rent' };
    expect(await readFlat(POINTS.replace('10', '?'), options)).toMatchObject({
      sites: ['S'],
      demands: [5, 6],
      costs: [70],
      from: [1, 2, 3, 4],
      to: [8, 9],
    });
    expect((await read(POINTS, options)).columns).toMatchObject({ id: 'id', 'sites id': 'depot' });
  });

  test('picks points of the input by id', async () => {
    expect(await readFlat(POINTS, sites('id\nB'))).toMatchObject({ costs: [20], to: [3, 4] });
  });

  test('prices the sites of a table by whichever column has their ids', async () => {
    const options = sites('id,name,lat,lon,cost\n1,T,0,0,20\n2,S,0,0,10');
    expect(await readFlat(TABLE, options)).toMatchObject({ sites: ['S', 'T'], costs: [10, 20] });
  });

  test('narrows a table or a matrix, with a warning', async () => {
    const options = sites('site,cost\nT,20');
    expect(await readFlat(TABLE, options)).toMatchObject({ to: [0, 0], values: [2, 4] });
    expect(await readFlat(',S,T\nA,1,2\nB,3,4', options)).toMatchObject({ values: [2, 4] });
    expect(await warningsOf(TABLE, options)).toMatch(/leaves out 1 site.*"S"/);
  });

  test('is refused when it does not fit the input', async () => {
    expect(await refusal(read(POINTS, sites('lat,lon\n1,2')))).toMatch(/latitude.*x and y/);
    expect(await refusal(read(TABLE, sites('id,cost\nS,1\nU,2')))).toMatch(/line 3.*"U" is not in/);
    expect(await refusal(read(TABLE, sites('id,cost\nS,1\nS,2')))).toContain('listed twice');
    const misspelt = { ...sites('x,y\n1,2'), costColumn: 'rent' };
    expect(await refusal(read(POINTS, misspelt))).toContain('--cost-column "rent"');
  });
});
