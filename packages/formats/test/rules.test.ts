// The columns and the file that the rules of a network read.
import { checkProblem, problemFromPoints } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { openFromFile, planToFile, type Reading, termsFromFile } from '../src/index.js';
import { follow } from './advice.js';
import { file, read, refusal, sheetXml, warningsOf, workbook } from './helpers.js';

const TOWNS = 'name,x,y\nA,0,0\nB,30,0\nC,30,40';
const COLUMNS = { groupColumn: 'zone', handlingColumn: 'fee', minLoadColumn: 'least' };
const SITES = 'id,zone,fee,least\nS,NA,1.5,10\nT,,2,';

function ruleData({ problem }: Reading) {
  checkProblem(problem);
  const { ids, groups, handlingCosts, minLoads } = problem.sites;
  return { ids, groups, fees: [...(handlingCosts ?? [])], least: [...(minLoads ?? [])] };
}

const reachesOf = ({ problem }: Reading) => [...(problem.clients.reaches ?? [])];

function legsOf({ problem }: Pick<Reading, 'problem'>) {
  checkProblem(problem);
  const { ids = [], nearest = [], distances = [] } = problem.suppliers ?? {};
  return Array.from(nearest, (supplier, site) => [ids[supplier], distances[site]]);
}

describe('the columns of sites', () => {
  test.for([
    ['points', 'id,x,y,zone,fee,least\nS,0,0,NA,1.5,10\nT,1,0,,2,', {}],
    [
      'a file of points',
      TOWNS,
      { sites: file('id,x,y,zone,fee,least\nS,0,0,NA,1.5,10\nT,1,0,,2,') },
    ],
    ['a list beside a matrix', 'id,S,T\nA,1,2\nB,3,4', { sites: file(SITES), format: 'matrix' }],
    [
      'rows of a matrix',
      'id,S,T\nA,1,2\nB,3,4\nzone,NA,\nfee,1.5,2\nleast,10,',
      { format: 'matrix' },
    ],
    ['columns of a square matrix', 'id,S,T,zone,fee,least\nS,0,2,NA,1.5,10\nT,2,0,,2,', {}],
    [
      'a transposed matrix',
      'id,A,B,zone,fee,least\nS,1,2,NA,1.5,10\nT,3,4,,2,',
      { transpose: true, format: 'matrix' },
    ],
    ['pairs', 'client,site,distance,zone,fee,least\nA,S,1,NA,1.5,10\nB,S,2,,,\nB,T,3,,2,', {}],
    ['a network', 'vertex,neighbour,length,zone,fee,least\nS,T,1,NA,1.5,10\nT,,,,2,', {}],
    ['a list beside segments', 'from,to,km\nS,J,1\nJ,T,2', { sites: file(SITES), format: 'edges' }],
  ] as const)('are read from %s', async ([, input, options]) => {
    const reading = await read(input, { ...COLUMNS, ...options });
    expect(ruleData(reading)).toEqual({
      ids: ['S', 'T'],
      groups: ['NA', ''],
      fees: [1.5, 2],
      least: [10, 0],
    });
    expect(reading.warnings).toEqual([]);
  });

  test('put no rule in force without their flags', async () => {
    const { problem } = await read('id,x,y,group,handling,min_load,reach\nS,0,0,a,1,2,3');
    expect(Object.keys(problem.sites)).toEqual(['ids', 'costs']);
    expect(Object.keys(problem.clients)).toEqual(['ids', 'demands']);
  });

  test('are joined over several files, and a file that lacks one is named', async () => {
    const sites = [
      file('id,x,y,zone,fee,least\nS,0,0,south,1,10\nT,1,0,north,2,20'),
      file('id,x,y,zone,fee\nU,2,0,north,3'),
    ];
    const reading = await read(TOWNS, {
      ...COLUMNS,
      sites,
      handlingScale: 0.1,
      minLoadScale: 1000,
    });
    expect(ruleData(reading)).toMatchObject({
      groups: ['south', 'north', 'north'],
      fees: [0.1, 0.2, 0.3],
      least: [10_000, 20_000, 0],
    });
    expect(reading.warnings).toEqual([
      expect.stringContaining('No file gives a least load for "U"'),
    ]);
  });

  test('a scale in the header is offered under the flag’s own name', async () => {
    const input = 'id,x,y,least (000)\nS,0,0,2';
    const reading = await follow(input, /--min-load-scale/, { minLoadColumn: 'least' });
    expect(ruleData(reading).least).toEqual([2000]);
  });

  test('the sizes of a plot keep their ids when their name is the group', async () => {
    const sites = file('name,size,x,y\nW,small,0,0\nW,large,0,0\nE,small,9,0');
    expect(ruleData(await follow(TOWNS, /several sizes/, { sites }))).toMatchObject({
      ids: ['W', 'W (2)', 'E'],
      groups: ['W', 'W', 'E'],
    });
  });

  test('the column that names the plots is offered, and not one that names more', async () => {
    const sites = file(
      'id,region,plot,size,x,y\n1,R,W,small,0,0\n2,R,W,large,0,0\n3,R,E,small,9,0',
    );
    expect(await warningsOf(TOWNS, { sites })).toContain('--group-column "plot" --group-at-most 1');
  });

  test.for([
    ['id,x,y,fee\nS,0,0,\nT,1,0,2', { handlingColumn: 'fee' }, 'the handling cost is missing'],
    ['id,x,y\nS,0,0', { minLoadColumn: 'least' }, '--min-load-column "least" matches no column'],
    [
      'client,site,distance,zone\nA,S,1,a\nB,S,2,b',
      { groupColumn: 'zone' },
      'group "b" here and "a"',
    ],
  ] as const)('a fault in %j is named', async ([input, options, complaint]) => {
    expect(await refusal(read(input, options))).toContain(complaint);
  });

  test('a column that will not count, or a group spelt twice, gets a warning', async () => {
    const reading = await read('id,x,y,zone,fee,least\nS,0,0,North,1,1\nT,1,0,north,1,1', COLUMNS);
    expect(reading.warnings.join()).toContain('"North" and "north" differ only by case');
    expect(termsFromFile(reading, { groupAtLeast: 1 }).warnings).toEqual([]);
    expect(termsFromFile(reading, { handlingCost: 0, minLoad: 0 }).warnings).toEqual([
      expect.stringContaining('--handling-cost overrides'),
      expect.stringContaining('--min-load overrides'),
      expect.stringContaining('--group-column limits nothing'),
    ]);
  });
});

describe('a client’s own reach', () => {
  const onGlobe = (header: string, cells: string[]): string =>
    [`id;lat;lon;${header}`, ...cells.map((cell, at) => `P${at};50;${at};${cell}`)].join('\n');

  test.for([
    [
      'reach',
      ['12', '', '800m', '1,5 km', '2 miles', 'inf'],
      [12, Number.NaN, 0.8, 1.5, 3.218688, Infinity],
    ],
    ['reach (m)', ['500', 'NA', '2km'], [0.5, Number.NaN, 2]],
  ] as const)(
    'under %s is converted to the unit of the distances',
    async ([header, cells, expected]) => {
      const reading = await read(onGlobe(header, [...cells]), { reachColumn: 'reach' });
      expect(reachesOf(reading)).toEqual(expected);
      expect(reading.warnings).toEqual([]);
    },
  );

  test.for([
    ['id,S,T,reach\nA,1,2,5\nB,3,4,', { format: 'matrix' }],
    ['client,site,distance,reach\nA,S,1,5\nA,T,2,\nB,S,3,', {}],
    ['id,S,T\nA,1,2\nB,3,4', { format: 'matrix', clients: file('id,reach\nB,\nA,5') }],
  ] as const)('is read with %j', async ([input, options]) => {
    expect(reachesOf(await read(input, { ...options, reachColumn: 'reach' }))).toEqual([
      5,
      Number.NaN,
    ]);
  });

  test('is never converted on a guess', async () => {
    const options = { reachColumn: 'reach' };
    expect(await refusal(read(onGlobe('reach', ['15min']), options))).toContain('a time, but');
    expect(await refusal(read(onGlobe('reach', ['3 leagues']), options))).toContain('not a number');
    expect(await refusal(read('x,y,reach\n0,0,1km\n900,0,5m', options))).toContain(
      '--distance-unit',
    );
    expect(
      reachesOf(await follow('x,y,reach (km)\n0,0,7\n900,0,8', /taken to be/, options)),
    ).toEqual([7, 8]);
    expect(await warningsOf(onGlobe('reach', ['5000', '8000']), options)).toContain('far beyond');
  });
});

describe('suppliers', () => {
  const PLANTS = 'name,x,y\nP,0,-5\nQ,33,44';
  const expected = [
    ['P', 5],
    ['P', Math.sqrt(925)],
    ['Q', 5],
  ];

  test('are joined by straight lines, from a file, a sheet or a program', async () => {
    expect(legsOf(await read(TOWNS, { suppliers: file(PLANTS) }))).toEqual(expected);
    const rows = (text: string) => sheetXml(text.split('\n').map((line) => line.split(',')));
    const book = workbook({ Towns: rows(TOWNS), Plants: rows(PLANTS) });
    expect(legsOf(await read(book, { suppliersSheet: 'Plants' }))).toEqual(expected);
    expect(await refusal(read(book, { suppliers: file(book) }))).toContain('--suppliers-sheet');
    const towns = [
      { x: 0, y: 0 },
      { x: 30, y: 0 },
      { x: 30, y: 40 },
    ];
    const plants = [
      { id: 'P', x: 0, y: -5 },
      { id: 'Q', x: 33, y: 44 },
    ];
    expect(legsOf({ problem: problemFromPoints(towns, undefined, plants) })).toEqual(expected);
  });

  test('may be places of the input, whatever the sites are', async () => {
    const options = { sites: file('id,x,y\nS,30,10'), suppliers: file('supplier\nC\nA') };
    expect(legsOf(await read(TOWNS, options))).toEqual([['C', 30]]);
  });

  test('follow a graph, where a site may be cut off', async () => {
    const reading = await read('from,to,km\n1,2,3\n2,3,4\n1,3,9\n4,5,1', {
      format: 'edges',
      sites: file('id\n3\n5'),
      suppliers: file('supplier\n1'),
    });
    expect(legsOf(reading)).toEqual([
      ['1', 7],
      [undefined, Infinity],
    ]);
    expect(reading.warnings).toEqual([expect.stringContaining('No supplier has a route to "5"')]);
  });

  test.for(['to-sites', 'from-sites'])(
    'drive to the site when people travel %s',
    async (direction) => {
      const ring = [
        [0, 0],
        [0.01, 0],
        [0.01, 0.01],
        [0, 0.01],
        [0, 0],
      ];
      const geometry = { type: 'LineString', coordinates: ring };
      const features = [{ type: 'Feature', geometry, properties: { oneway: 'yes' } }];
      const roads = file(JSON.stringify({ type: 'FeatureCollection', features }));
      const options = { roads, direction, sites: file('id,lat,lon\nS,0,0.01\nT,0.01,0') };
      const input = 'id,lat,lon\nA,0.01,0.01';
      const reading = await read(input, { ...options, suppliers: file('id,lat,lon\nP,0,0') });
      const side = 1.11195;
      expect(legsOf(reading)).toEqual([
        ['P', expect.closeTo(side, 3)],
        ['P', expect.closeTo(3 * side, 3)],
      ]);
      expect(reading.problem.positions).toEqual((await read(input, options)).problem.positions);
    },
  );

  test('need positions beside a table, and are then in its unit', async () => {
    const options = { format: 'matrix', suppliers: file('id,lat,lon\nP,0,0') };
    const matrix = 'metres,S\nA,1\nB,3';
    expect(await refusal(read(matrix, options))).toContain('needs the position of every site');
    const reading = await read(matrix, { ...options, sites: file('id,lat,lon\nS,0,0.01') });
    expect(legsOf(reading)).toEqual([['P', expect.closeTo(1111.95, 1)]]);
    expect(reading.warnings.join()).toContain('straight lines, in metres');
  });

  test('must have the sites’ coordinates, and have no limits', async () => {
    const onGlobe = { suppliers: file('id,lat,lon\nP,0,0') };
    expect(await refusal(read(TOWNS, onGlobe))).toContain('the same kind of coordinates');
    expect(await refusal(read(TOWNS, { suppliers: file('id\nZ') }))).toContain('the supplier "Z"');
    const limited = { suppliers: file('id,x,y,capacity\nP,0,0,9'), capacity: 5 };
    expect(await warningsOf(TOWNS, limited)).toMatch(/^in: "capacity" was not used: a supplier.*$/);
  });
});

test('a limit on the sites takes the place of a pmed file’s own number', async () => {
  const reading = await read('3 2 2\n1 2 5\n2 3 5');
  expect([openFromFile(reading, {}), openFromFile(reading, { atMost: 1 })]).toEqual([2, undefined]);
});

test('a file that only has as many numbers as OR-Library’s layout gets a warning', async () => {
  const withRest = (rest: string) => warningsOf(`2 3\n50 7\n50 8\n${rest}`, { format: 'cap' });
  expect(await withRest('4\n1 2\n5\n3 4\n6\n5 6\n')).toBe('');
  expect(await withRest('4 1 2\n5 3 4\n6 5 6\n')).toBe('');
  expect(await withRest('4 1 2 5 3 4 6 5 6')).toBe('');
  expect(await withRest('4 5 6 1 3\n5 2 4 6\n')).toContain('lines do not begin');
});

test('outputs place a free site, and join a supplier to it', async () => {
  const reading = await read('id,lat,lon\nA,50,1\nB,52,3', {
    suppliers: file('id,lat,lon\nP,49,0'),
  });
  const site = {
    id: 'F',
    demand: 2,
    lat: 51,
    lon: 2,
    near: 'A',
    supplier: 'P',
    supplierDistance: 9,
  };
  const assignments = ['A', 'B'].map((client) => ({ client, site: 'F', distance: 1 }));
  const plan = { sites: [site], assignments };
  expect(await planToFile('s.csv', reading, plan, { table: 'sites' })).toContain(
    'site,demand,lat,lon,near,supplier,supplier_distance,unit\r\nF,2,51,2,A,P,9,km',
  );
  const { features } = JSON.parse(`${await planToFile('p.geojson', reading, plan)}`);
  expect(features.slice(0, 3)).toMatchObject([
    { geometry: { coordinates: [2, 51] }, properties: { role: 'site', near: 'A' } },
    { geometry: { coordinates: [0, 49] }, properties: { role: 'supplier', demand: 2 } },
    {
      geometry: {
        coordinates: [
          [0, 49],
          [2, 51],
        ],
      },
      properties: { role: 'supply', site: 'F', distance: 9 },
    },
  ]);
  expect(features.at(-1).geometry.coordinates).toEqual([
    [3, 52],
    [2, 51],
  ]);
});
