import { shortestPaths } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { doubtsAboutPlan, termsFromFile } from '../src/index.js';
import { advised, follow } from './advice.js';
import { file, flat, read, readFlat, refusal, warningsOf } from './helpers.js';

const ROADS = 'from,to,km\nA,B,4\nB,C,3\nC,D,5\nB,E,7';

describe('a limit far beyond every distance', () => {
  test.for([
    ['lat,lon\n50,8\n50.1,8', {}, 800, 0.8],
    ['from,to,minutes\nA,N,20\nB,N,50', {}, 900, 15],
    [ROADS, { format: 'edges' }, 5000, 5],
  ])('in %j is offered a unit', async ([content, options, maxDistance, meant]) => {
    const reading = await read(content, options);
    const { warnings } = termsFromFile(reading, { maxDistance });
    expect(termsFromFile(reading, advised(warnings[0]))).toEqual({
      terms: { maxDistance: meant },
      warnings: [],
    });
  });

  test('is named without a unit too, but one that is merely slack is not', async () => {
    const reading = await read('x,y\n0,0\n30,40');
    expect(termsFromFile(reading, { maxDistance: 5000 }).warnings[0]).toContain('about 50,');
    expect(termsFromFile(reading, { maxDistance: 150 }).warnings).toEqual([]);
  });
});

describe('a plan', () => {
  /** The doubts about serving each client from the first of two sites. */
  async function doubts(distances: number[], demands: number[] = []) {
    const rows = distances.map((d, at) => `c${at},${demands[at] ?? 1},${d},${d}`);
    const reading = await read(`id,demand,N,S\n${rows.join('\n')}`);
    const assignments = distances.map((distance, at) => ({
      client: `c${at}`,
      site: 'N',
      distance,
    }));
    return doubtsAboutPlan(reading, { assignments }).join();
  }

  test.for([
    [[12, 40, 4294967.295], 4294967.295],
    [[1200, 4100, 9999], 9999],
    [[5, 9, 1440, 1440], 1440],
    [[5, 9, 7, 812], 812],
    [[5, 9, 3.4e38], 3.4e38],
  ])('over %j is offered no route', async ([distances, unreachable]) => {
    expect(advised(await doubts(distances))).toEqual({ unreachable });
  });

  test.for([
    ['id,demand,N,S\nA,1,50,60\nB,400,9999,80', { totalCosts: true }],
    ['from,to,distance\nA,N,50\nB,S,80\nB,N,9999', { distanceScale: 1 / 400 }],
  ])("over %j with %j is judged by the file's own values", async ([content, options]) => {
    const reading = await read(content, options);
    const doubtsAt = (site: string, value: number) =>
      doubtsAboutPlan(reading, { assignments: [{ client: 'B', site, distance: value / 400 }] });
    expect(advised(doubtsAt('N', 9999).join())).toEqual({ unreachable: 9999 });
    expect(doubtsAt('S', 80)).toEqual([]);
  });

  test('that one demand decides is named', async () => {
    expect(await doubts([1, 2, 3, 4], [20, 35, 10, 9_999_999])).toContain('The demand of "c3"');
  });

  test.for([
    [[12, 40, 300]],
    [[700, 900, 999]],
    [[200, 400, 1000]],
    [[0, 0, 0, 5]],
    [[1, 2, 140, 150]],
  ])('over %j raises no doubt', async ([distances]) => {
    expect(await doubts(distances)).toBe('');
  });
});

describe('sites far from the clients', () => {
  const CLIENTS = 'lat,lon\n41.9,-87.6\n42.3,-83\n39.8,-86.2';

  test.for([
    [CLIENTS, 'lat,lon\n-85,41', 'seem swapped'],
    [CLIENTS, 'lat,lon\n41,85', 'with a sign changed'],
    [CLIENTS, 'lat,lon\n48,2\n52,13', 'another part of the world'],
    ['x,y\n1,1\n5,2\n3,9', 'x,y\n420000,4500000', 'same system and unit'],
  ])('%j and %j', async ([clients, sites, cause]) => {
    const [near] = clients.split(/\n(?=.*\n.*$)/);
    const warnings = await warningsOf(clients, { sites: [file(near), file(sites, 'far')] });
    expect(warnings).toMatch(new RegExp(`^far: its sites lie far.*${cause}`, 'm'));
    expect(warnings).not.toContain('in: its sites');
  });

  test('are put down to --crs if that placed them', async () => {
    const sites = file('x,y\n450000,4630000');
    expect(await warningsOf(CLIENTS, { sites, crs: 'EPSG:32650' })).toContain('Check --crs');
    expect(await warningsOf(CLIENTS, { sites, crs: 'EPSG:32616' })).toBe('');
  });

  test.for([
    [CLIENTS, 'lat,lon\n35,-90'],
    [CLIENTS, 'lat,lon\n41,275'],
    ['lat,lon\n-17,179.2\n-17.1,179.5\n-17.2,179.4', 'lat,lon\n-17,-179.4'],
  ])('are not seen in %j and %j', async ([clients, sites]) => {
    expect(await warningsOf(clients, { sites: file(sites) })).toBe('');
  });
});

describe('trips from the sites', () => {
  const rows = [1, 2, 3, 4].map((block) => `N,b${block},${block},50,8,5${block},9`).join('\n');
  const trips = (ends: string) => `${ends},minutes,from_lat,from_lon,to_lat,to_lon\n${rows}`;

  test('are offered, and take their positions along', async () => {
    const { problem, columns } = await follow(trips('from_id,to_id'), /1 client to 4 sites/);
    expect(flat(problem)).toMatchObject({ sites: ['N'], from: [0, 1, 2, 3], to: [0, 0, 0, 0] });
    expect([...problem.positions.sites]).toEqual([50, 8]);
    expect(columns).toMatchObject({ client: 'to_id', site: 'from_id' });
  });

  test('among one set of places turn each pair around', async () => {
    const content = 'from,to,km\nA,A,0\nB,B,0\nA,B,1\nB,A,9';
    expect(await readFlat(content, { direction: 'from-sites' })).toMatchObject({
      from: [0, 1, 1, 0],
      to: [0, 1, 0, 1],
      values: [0, 0, 1, 9],
    });
  });

  test('are settled by the flag or by the headers', async () => {
    expect(await warningsOf(trips('from,to'), { direction: 'to-sites' })).toBe('');
    expect(await warningsOf(trips('client,site'))).toBe('');
    for (const content of [trips('client,site'), 'id,N,S\nA,1,2', 'x,y\n1,2']) {
      expect(await warningsOf(content, { direction: 'from-sites' })).toContain('was not used');
    }
  });
});

describe('road segments', () => {
  const fromA = ({ problem }) => [...shortestPaths(problem.distances.graph).subarray(0, 5)];

  test('are offered, and routes then run along several', async () => {
    const reading = await follow(ROADS, /road network/);
    expect([fromA(reading), reading.unit]).toEqual([[0, 4, 7, 12, 11], 'km']);
    expect(await warningsOf(ROADS, { format: 'pairs' })).not.toContain('road network');
  });

  test.for([
    'A B 4\nB C 3\nC D 5\nB E 7',
    'Roads\nid;length;node1;node2\n1;4,0;A;B\n2;3,0;B;C\n3;5,0;C;D\n4;7,0;B;E',
    'von,nach,Weg\nA,B,4\nB,C,3\nC,D,5\nB,E,7',
  ])('are read from %j', async (content) => {
    const reading = await read(content, { format: 'edges' });
    expect([fromA(reading), reading.warnings]).toEqual([[0, 4, 7, 12, 11], []]);
  });

  test('keep the shorter of two roads, and say what they do not use', async () => {
    const content = 'u,v,length,oneway\nA,B,4,no\nB,A,9,yes';
    const reading = await read(content, { format: 'edges' });
    expect(fromA(reading)).toEqual([0, 4, 4, 0]);
    expect(reading.warnings.join()).toMatch(/shortest counts.*"oneway" was not used/);
    expect(await warningsOf('road,a,b,km\nM1,X,Y,4', { format: 'edges' })).toContain('two ends');
    expect(await refusal(read('from,to,length\nA,B,4'))).toContain('--format edges');
    expect(await refusal(read(`${ROADS}\nE,,1`, { format: 'edges' }))).toContain('line 6');
  });

  test('are closed by a length that stands for no route', async () => {
    const reading = await read(`${ROADS}\nA,D,-1`, { format: 'edges', unreachable: '-1' });
    expect([fromA(reading), reading.warnings]).toEqual([[0, 4, 7, 12, 11], []]);
    expect(await refusal(read(`${ROADS}\nA,D,-1`, { format: 'edges' }))).toContain(
      '--unreachable -1',
    );
  });

  test.for([
    ['from,to,km,population\nA,B,4,900', '"population" was not used'],
    ['from,to,km\nLeeds,York,4\nyork,Hull,5', '"york" and "York" differ only by case'],
  ])('in %j get a warning', async ([content, warning]) => {
    const { warnings } = await read(content, { format: 'edges' });
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  test('may have clients and sites at only some of their ends', async () => {
    const tables = { clients: file('id,demand\nD,5\nA,2'), sites: file('id,cost\nE,9') };
    expect(await readFlat(ROADS, { format: 'edges', ...tables })).toMatchObject({
      clients: ['A', 'D'],
      demands: [2, 5],
      from: [0, 3],
      sites: ['E'],
      to: [4],
    });
  });

  test('are not seen in pairs that list a place with itself, or all pairs', async () => {
    for (const more of ['B,B,0', 'A,C,7\nA,D,9\nA,E,9\nB,D,8\nC,E,9\nD,E,9']) {
      expect(await warningsOf(`${ROADS}\n${more}`)).not.toContain('road network');
    }
  });
});

test.for([
  ['-1.56,53.8', 1],
  ['53.8,1.56', 1],
  ['51.5,-0.1', 0],
])('one far site at %s among near ones gets %d warnings', async ([position, count]) => {
  const homes = 'lat,lon\n53.78,-1.54\n53.82,-1.55\n53.77,-1.59\n53.8,-1.51';
  const keepSites = file(`id,lat,lon\nA,${position}\nB,53.8,-1.5\nC,53.8,-1.52`);
  const { warnings } = await read(homes, { keepSites });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('position of "A"')));
});

test("a segment's other numbers are offered as its length only if they measure it", async () => {
  const content = 'u,v,osmid,lanes,length,minutes\n10,11,555,2,100,3';
  expect((await read(content, { format: 'edges' })).warnings).toEqual([
    expect.stringContaining('To use "minutes" instead'),
  ]);
});
