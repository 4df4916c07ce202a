import { distanceIn } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { readChoices } from '../src/index.js';
import { follow } from './advice.js';
import { file, flat, read, readFlat, refusal, warningsOf } from './helpers.js';

describe('a unit', () => {
  test.for([
    ['lat,lon\n50,8', '800m', 0.8],
    ['x (ft),y (ft)\n1,2', '1mi', 5280],
    ['Distance (km),N,S\nA,1,2', '2 mi', 3.218688],
    ['origin,destination,minutes\nA,N,5', '1.1h', 66],
    ['vertex,neighbour,length (m)\nA,B,5\nB,,', '2km', 2000],
    ['{"code":"Ok","durations":[[0,5],[5,0]]}', '15min', 900],
    ['x,y\n1,2', '7', 7],
  ])('of %j makes %s into %d', async ([content, given, expected]) => {
    expect(distanceIn((await read(content)).problem, given)).toBe(expected);
  });

  test.for(['S.No,N,W\nA,1,2', "Driver's town,N,W\nA,1,2", 'from,to,distance (cost/km)\nA,N,5'])(
    'is not seen in %j',
    async (content) => {
      expect((await read(content)).unit).toBeUndefined();
    },
  );

  test.for([
    ['Customer(s)', undefined],
    ['Drive time (m)', undefined],
    ['min_distance', undefined],
    ['dist_min', undefined],
    ['Distance (100 m)', undefined],
    ['Distance in thousands of km', undefined],
    ['Speed (km/h)', undefined],
    ['Time(s)', 'seconds'],
    ['Distance (min)', 'minutes'],
    ['time_min', 'minutes'],
    ['min_distance_km', 'km'],
    ['Time at 08:00 (min)', 'minutes'],
  ])('of the header %s is %s', async ([header, unit]) => {
    const reading = await read(`from,to,${header}\nA,N,5`, { distanceColumn: header });
    expect(reading.unit).toBe(unit);
  });

  test('that a scale may have changed is asked for', async () => {
    const content = 'from,to,minutes\nA,N,5';
    expect(await warningsOf(content, { distanceScale: 60 })).toMatch(/minutes.*--distance-unit/);
    const reading = await read(content, { distanceScale: 60, distanceUnit: 's' });
    expect([distanceIn(reading.problem, '5min'), reading.warnings]).toEqual([300, []]);
  });

  test.for(readChoices.distanceUnit)('that the file lacks can be named as %s', async (symbol) => {
    const { problem } = await read('x,y\n1,2');
    expect(() => distanceIn(problem, `3${symbol}`)).toThrow(
      /--distance-unit: (m, km, ft, mi|s, min, h)\./,
    );
    const named = await read('x,y\n1,2', { distanceUnit: symbol });
    expect(distanceIn(named.problem, `3${symbol}`)).toBe(3);
  });

  test('of another kind is refused, and one that is overridden or idle is named', async () => {
    const { problem } = await read('lat,lon\n50,8');
    expect(() => distanceIn(problem, '5min')).toThrow('a time, but the distances are in km');
    expect(() => distanceIn(problem, '5 furlongs')).toThrow('one of the units');
    expect(await warningsOf('lat,lon\n50,8', { distanceUnit: 'mi' })).toContain('was not used');
    expect(await warningsOf('from,to,km\nA,N,5', { distanceUnit: 'mi' })).toContain('overrides');
  });
});

test.for(['x (m),y (km)', 'x (m),y (m),z (ft)'])(
  'the axes %s are said to differ',
  async (header) => {
    const row = header.replace(/[^,]+/g, '500');
    expect(await warningsOf(`${header}\n${row}`)).toContain('differ in their unit');
  },
);

describe('a scale', () => {
  test.for([
    ['$000', 1100],
    ["'000s", 1100],
    ['in thousands', 1100],
    ['k€', 1100],
    ['kEUR', 1100],
    ['x1,000', 1100],
    ['£m', 1_100_000],
    ['EUR million', 1_100_000],
    ['$bn', 1_100_000_000],
  ])('of %s is quoted, and can be applied', async ([note, cost]) => {
    const { problem } = await follow(`x\ty\tCost (${note})\n0\t0\t1.1`, /"Cost \(.*scale/);
    expect(flat(problem).costs).toEqual([cost]);
  });

  test.for([
    ['x,y,Population (000s)\n0,0,2', { demands: [2000] }],
    ['id,N,S\nA,1,2\nFixed cost ($000),3,4', { costs: [3000, 4000] }],
    ['from,to,Distance (thousands)\nA,N,2', { values: [2000] }],
  ])('in %j too', async ([content, expected]) => {
    expect(flat((await follow(content, /states a scale/)).problem)).toMatchObject(expected);
  });

  test('leaves the default capacity as it is', async () => {
    const content = 'x,y,Capacity (000)\n0,0,2\n1,1,';
    const { problem } = await follow(content, /states a scale/, { defaultCapacity: 50 });
    expect([...problem.sites.capacities]).toEqual([2000, 50]);
  });

  test.for([
    'Cost (EUR)',
    'Cost (2000)',
    'Cost (USD, 2010)',
    'Cost (per site)',
    'Cost (w/o tax)',
    'Cost (per 2020 census)',
    'Cost (2020/21)',
  ])('is not seen in %s', async (header) => {
    expect(await warningsOf(`x\ty\t${header}\n0\t0\t1`)).toBe('');
  });

  test('that has nothing to multiply is named, and one of 0 is refused', async () => {
    expect(await warningsOf('x,y\n0,0', { costScale: 2 })).toContain('was not used');
    expect(await warningsOf('x,y,capacity\n0,0,5', { capacityScale: 2 })).toContain(
      '--capacity-scale counts only with --capacitated',
    );
    expect(await refusal(read('x,y\n0,0', { costScale: 0 }))).toContain('above 0');
  });
});

test('a rate is quoted', async () => {
  await follow('x,y,Demand (per week)\n0,0,2', /"Demand \(per week\)" states a rate/);
  expect(await warningsOf('x,y,Cost (€/t)\n0,0,2')).toMatch(/"Cost \(€\/t\)".*--opening-cost/);
  expect(await warningsOf('x,y,Cost (€/t)\n0,0,2', { openingCost: 1 })).not.toContain('rate');
});

describe('total costs', () => {
  test.for([
    'origin,destination,total_cost,demand\nA,N,100,50\nB,N,900,5',
    'Freight cost,demand,N\nA,50,100\nB,5,900',
  ])('in %j become costs per unit, beside the same demands', async (content) => {
    const { problem } = await follow(content, /multiplied by each/);
    expect(flat(problem)).toMatchObject({ demands: [50, 5], values: [2, 180] });
  });

  test('are paid by a client without demand too, which takes no capacity', async () => {
    const { problem, warnings } = await read('id,demand,N\nA,0,7\nB,2,8', {
      format: 'matrix',
      totalCosts: true,
    });
    expect(flat(problem)).toMatchObject({ demands: [1, 2], values: [7, 4] });
    expect([[...problem.clients.loads], warnings.length]).toEqual([[0, 2], 1]);
  });

  test('have a unit only if the user names it', async () => {
    const content = 'from,to,km,demand\nA,N,100,50';
    expect((await read(content, { totalCosts: true })).unit).toBeUndefined();
    const { problem } = await read(content, { totalCosts: true, distanceUnit: 'km' });
    expect(distanceIn(problem, '500m')).toBe(0.5);
  });

  test("are not seen in QGIS's routes, and need a table", async () => {
    const routes = 'origin_id,destination_id,network_cost,total_cost\nA,N,4,5\nB,N,6,7\nA,S,8,9';
    expect(await warningsOf(routes, { clients: file('id,demand\nA,9\nB,1') })).toBe('');
    expect(await refusal(read('x,y\n0,0', { totalCosts: true }))).toContain('needs a matrix');
  });
});

describe('covers', () => {
  test.for([
    ['id,demand,N,S\nA,5,1,0\nB,6,0,1', { values: [0, Infinity, Infinity, 0] }],
    [',A,B\nA,1,\nB,1,1', { values: [0, Infinity, 0, 0] }],
    ['from,to,distance\nA,N,1\nA,S,0\nB,N,0\nB,S,1', { from: [0, 1], to: [0, 1], values: [0, 0] }],
  ])('in %j are offered, and read', async ([content, expected]) => {
    const reading = await follow(content, /is 0 or 1/);
    expect(flat(reading.problem)).toMatchObject(expected);
    expect(reading.maxDistance).toBe(0);
  });

  test.for([
    ['client,site,covered\nA,N,TRUE\nB,N,FALSE\nB,S,TRUE', { from: [0, 1], to: [0, 1] }],
    ['id,N,S\nA,TRUE,FALSE\nB,False,True', { values: [0, Infinity, Infinity, 0] }],
    ['id,N,S\nNO,yes,no\nSE,No,Yes', { clients: ['NO', 'SE'], values: [0, Infinity, Infinity, 0] }],
    [
      'id,W,X\nA,x,\nX,,X',
      { clients: ['A', 'X'], sites: ['W', 'X'], values: [0, Infinity, Infinity, 0] },
    ],
    ['client,site\nA,N\nB,N\nB,S', { from: [0, 1, 1], to: [0, 0, 1], values: [0, 0, 0] }],
  ])('in %j may be words', async ([content, expected]) => {
    expect(await readFlat(content, { format: 'covers' })).toMatchObject(expected);
  });

  test.for([
    [',A,B\nA,0,1\nB,1,0', true],
    ['from,to\nA,B\nB,A', true],
    [',A,B\nA,1,1\nB,1,0', false],
    ['from,to\n1,2\n2,1', false],
  ] as const)('in %j leave out each place itself: %s', async ([content, isLeftOut]) => {
    const warnings = await warningsOf(content, { format: 'covers' });
    expect(warnings.includes('none covers itself')).toBe(isLeftOut);
  });

  test('have no totals and no scale, so a demand of 0 stays 0', async () => {
    const options = { format: 'covers', totalCosts: true, distanceScale: 2 };
    const { problem, warnings } = await read('id,demand,N,S\nA,0,1,0\nB,6,0,1', options);
    expect(flat(problem).demands).toEqual([0, 6]);
    expect(warnings.join()).toMatch(/--total-costs was not used.*--distance-scale was not used/);
  });

  test('are offered for TRUE in place of a distance', async () => {
    expect(await refusal(read('from,to,distance\nA,N,TRUE'))).toContain('pass --format covers');
  });

  test('are not completed like distances, and hold nothing else', async () => {
    const format = 'covers';
    const { values } = await readFlat(',A,B\nA,,1\nB,1,', { format });
    expect(values).toEqual([Infinity, 0, 0, Infinity]);
    expect(await refusal(read('id,N,S\nA,1,2', { format }))).toContain('takes 1 or 0, not 2');
  });
});
