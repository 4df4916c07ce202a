import { checkProblem, InputError } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { file, flat, read, readFlat, refusal, warningsOf } from './helpers.js';

const distances = [
  [0, 900],
  [null, 700],
];
const durations = [
  [0, 60],
  [null, 50],
];
const each = <Cell>(
  cell: (distance: number | null, time: number | null, from: number, to: number) => Cell,
) =>
  distances.map((row, from) =>
    row.map((distance, to) => cell(distance, durations[from][to], from, to)),
  );
const waypoints = [8, 9].map((lon) => ({ name: 'High Street', location: [lon, 50] }));
const ends = { sources: waypoints, destinations: waypoints };
const stops = [8, 9].map((lon) => ({ lat: 50, lon }));

const ANSWERS: [service: string, answer: unknown, unit: string, hasMap: boolean][] = [
  ['OSRM', { code: 'Ok', distances, durations, ...ends }, 'metres', true],
  [
    'openrouteservice',
    { distances, durations, ...ends, metadata: { query: { units: 'km' } } },
    'km',
    true,
  ],
  [
    'openrouteservice',
    { distances, durations, ...ends, info: { query: { units: 'mi' } } },
    'miles',
    true,
  ],
  [
    'Valhalla',
    {
      sources_to_targets: each((distance, time) => ({ distance, time })),
      sources: [stops],
      targets: [stops],
      units: 'miles',
    },
    'miles',
    true,
  ],
  ['Valhalla', { sources_to_targets: { distances, durations }, units: 'kilometers' }, 'km', false],
  [
    'GraphHopper',
    { distances, times: durations, hints: [], info: { copyrights: ['GraphHopper'] } },
    'metres',
    false,
  ],
  [
    'GraphHopper',
    { status: 'finished', solution: { distances, times: durations, info: { copyrights: [] } } },
    'metres',
    false,
  ],
  [
    'HERE',
    {
      matrix: {
        numOrigins: 2,
        numDestinations: 2,
        distances: distances.flat(),
        travelTimes: durations.flat(),
      },
    },
    'metres',
    false,
  ],
  [
    'Google Distance Matrix',
    {
      origin_addresses: ['1 A St', '2 B St'],
      destination_addresses: ['3 C St', '4 D St'],
      rows: each((distance, time) =>
        distance === null
          ? { status: 'ZERO_RESULTS' }
          : {
              distance: { value: distance, text: '1 mi' },
              duration: { value: time },
              status: 'OK',
            },
      ).map((elements) => ({ elements })),
    },
    'metres',
    false,
  ],
  [
    'Google Routes',
    each((distance, time, from, to) => ({
      originIndex: from || undefined,
      destinationIndex: to,
      ...(distance === null
        ? { condition: 'ROUTE_NOT_FOUND' }
        : {
            distanceMeters: distance || undefined,
            duration: `${time}s`,
            condition: 'ROUTE_EXISTS',
          }),
    }))
      .flat()
      .reverse(),
    'metres',
    false,
  ],
];

test.each(ANSWERS)('an answer of %s', async (service, answer, unit, hasMap) => {
  const text = JSON.stringify(answer);
  const reading = await read(text);
  const format = service.endsWith('Matrix') ? service : `${service} matrix`;
  expect(reading).toMatchObject({ format, unit });
  expect(flat(reading.problem)).toMatchObject({ values: [0, 900, Infinity, 700] });
  expect(reading.problem.positions?.sites).toEqual(
    hasMap ? Float64Array.of(50, 8, 50, 9) : undefined,
  );
  expect(reading.warnings).toEqual([expect.stringContaining('--distance-column durations')]);

  const options = {
    distanceColumn: 'durations',
    clients: file('name,demand\nA,5\nB,6'),
    sites: file('name,cost\nS,7\nT,8'),
  };
  expect(await readFlat(text, options)).toMatchObject({
    clients: ['A', 'B'],
    sites: ['S', 'T'],
    demands: [5, 6],
    costs: [7, 8],
    values: [0, 60, Infinity, 50],
  });
  expect(await warningsOf(text, options)).toBe('');
});

test('an empty address leaves the others their names', async () => {
  const rows = [{ distance: { value: 9 } }, { status: 'NOT_FOUND' }].map((one) => ({
    elements: [one],
  }));
  const answer = { origin_addresses: ['Hull', ''], destination_addresses: ['York'], rows };
  const { problem, warnings } = await read(JSON.stringify(answer));
  expect(flat(problem)).toMatchObject({ clients: ['Hull', 'origin 2'], sites: ['York'] });
  expect(warnings.join()).toContain('an address is empty');
});

test('times in traffic are offered, and used when asked for', async () => {
  const element = { distance: { value: 900 }, duration: { value: 60 } };
  const rows = [{ elements: [{ ...element, duration_in_traffic: { value: 95 } }] }];
  const text = JSON.stringify({ origin_addresses: ['A'], destination_addresses: ['S'], rows });
  expect(await warningsOf(text)).toContain('--distance-column duration_in_traffic');
  const reading = await read(text, { distanceColumn: 'duration_in_traffic' });
  expect([reading.unit, flat(reading.problem).values]).toEqual(['seconds', [95]]);
});

test('a route whose traffic is not known takes its usual time', async () => {
  const elements = [
    { duration: { value: 60 }, duration_in_traffic: { value: 95 } },
    { duration: { value: 70 } },
  ];
  const text = JSON.stringify({ rows: [{ elements }] });
  expect(await readFlat(text, { distanceColumn: 'duration_in_traffic' })).toMatchObject({
    values: [95, 70],
  });
});

test.each<[unknown, number[], RegExp]>([
  [
    {
      matrix: { numOrigins: 1, numDestinations: 3, travelTimes: [5, 0, 7], errorCodes: [0, 1, 3] },
    },
    [5, Infinity, Infinity],
    /2 pairs with the error code "1", "3"/,
  ],
  [
    { rows: [{ elements: [{ distance: { value: 5 } }, { status: 'NOT_FOUND' }] }] },
    [5, Infinity],
    /1 pair with the status "NOT_FOUND"/,
  ],
  [
    { code: 'Ok', durations: [[5, 6]], fallback_speed_cells: [[0, 1]] },
    [5, 6],
    /straight line.*1 pair/,
  ],
  [{ code: 'Ok', durations: [[5, 6]], sources: [{ distance: 1800.4 }] }, [5, 6], /up to 1,800 m/],
])('what a service doubts is passed on (%#)', async (answer, values, warning) => {
  expect(await readFlat(JSON.stringify(answer))).toMatchObject({ values });
  expect(await warningsOf(JSON.stringify(answer))).toMatch(warning);
});

describe("Google's elements", () => {
  const beside = (element: object, first: object = { distanceMeters: 5, duration: '9s' }) =>
    JSON.stringify([first, { destinationIndex: 1, ...element }]);
  const METRES = { distanceColumn: 'distances' };

  test.each<[object, number]>([
    [{ status: {} }, Infinity],
    [{ condition: 2, distanceMeters: 0 }, Infinity],
    [{ condition: 0, distanceMeters: 0 }, Infinity],
    [{ status: { code: 4 }, distanceMeters: 3 }, Infinity],
    [{ condition: 1 }, 0],
    [{ duration: '0s' }, 0],
  ])('%j', async (element, value) => {
    expect(await readFlat(beside(element), METRES)).toMatchObject({ values: [5, value] });
  });

  test('a duration may be an object', async () => {
    const text = beside({ duration: { seconds: '7', nanos: 5e8 } });
    expect(await readFlat(text, { distanceColumn: 'durations' })).toMatchObject({
      values: [9, 7.5],
    });
  });

  test('with only distances, 0 and no route look alike until the condition is asked for', async () => {
    const first = { distanceMeters: 5 };
    expect(await warningsOf(beside({}, first))).toMatch(/1 pair without a distance.*Add condition/);
    expect(await warningsOf(beside({ condition: 'ROUTE_EXISTS' }, first))).toBe('');
  });

  test('under other names, a pair without a route is refused until it is removed', async () => {
    const pairs = [5, 0].map((metres, site) => ({
      origin_index: 0,
      destination_index: site,
      distance_meters: metres,
      condition: 1 + site,
    }));
    expect(await refusal(read(JSON.stringify(pairs)))).toMatch(/without a route.*Remove them/);
    expect(await readFlat(JSON.stringify(pairs.slice(0, 1)))).toMatchObject({ values: [5] });
  });

  test('batches are refused until their places are numbered through', async () => {
    const batch = (originIndex: number, metres: number) =>
      [0, 1].map((destinationIndex) => ({ originIndex, destinationIndex, distanceMeters: metres }));
    for (const batches of [
      [batch(0, 5), batch(0, 6)],
      [...batch(0, 5), ...batch(0, 6)],
    ]) {
      expect(await refusal(read(JSON.stringify(batches)))).toMatch(
        /item 3.*add to each originIndex/,
      );
    }
    const joined = JSON.stringify([batch(0, 5), batch(1, 6)]);
    expect(await readFlat(joined)).toMatchObject({ values: [5, 5, 6, 6] });
    const cutShort = [...batch(0, 5), batch(1, 6)[0]];
    expect(await warningsOf(JSON.stringify(cutShort))).toMatch(/lacks 1 pair/);
    expect(await refusal(read(JSON.stringify([...cutShort, { error: {} }])))).toMatch(/breaks off/);
  });
});

test('a failed request, and a matrix among lists that would be lost, are refused', async () => {
  expect(
    await refusal(read('{"origin_addresses":[],"rows":[],"status":"REQUEST_DENIED"}')),
  ).toContain('no routes');
  expect(await refusal(read('{"code":1,"distances":[[0]],"demands":[4]}'))).toContain(
    'has the keys',
  );
});

test.each([
  'InputID,TargetID,Distance\nA,S,1\nA,T,2\nB,S,3\nB,T,4',
  'origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\nA,S,0,1,0,1\nA,T,1,1,0,2\nB,S,2,0,1,3\nB,T,0,4,0,4',
  'ObjectID,OriginOID,DestinationOID,DestinationRank,Total_Time,OriginName,DestinationName\n1,1,1,1,1,A,S\n2,1,2,2,2,A,T\n3,2,1,1,3,B,S\n4,2,2,2,4,B,T',
  'OID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes\n1,a,A,S,1,1\n2,b,A,T,2,2\n3,c,B,S,1,3\n4,d,B,T,2,4',
  'fromId,toId,travel_time\nA,S,1\nA,T,2\nB,S,3\nB,T,4',
  '"","from_id","to_id","travel_time_p50"\n"1",A,S,1\n"2",A,T,2\n"3",B,S,3\n"4",B,T,4',
])('the export %j', async (text) => {
  expect(await readFlat(text)).toMatchObject({
    clients: ['A', 'B'],
    sites: ['S', 'T'],
    values: [1, 2, 3, 4],
  });
  expect(await warningsOf(text)).toBe('');
});

test.runIf(isThorough)(
  'damaged answers, positions and tables give a sound problem or an InputError',
  async () => {
    const samples = [
      ...ANSWERS.map(([, answer]) => JSON.stringify(answer)),
      'id,where,n\nA,"50.5, -8.25",1\nB,50°30′N 8°15′W,2\nC,POINT (8 50),3',
      '| Depot | A | B | cost |\n|---|---|---|---|\n| S | 1 | 2 | 3 |\n| T | 4 | 5 | 6 |\n| demand | 7 | 8 | |',
      'from,to,minutes,lat,lon\nA,B,1,50,8\nA,C,2,50,8\nB,C,3,51,9',
      ',id,A,B,C\n0,A,,,\n1,B,5,,\n2,C,7,2,',
    ];
    const token = fc.constantFrom(
      '',
      'null',
      '-1',
      '1e9',
      '[]',
      '{}',
      '""',
      ',',
      '\n',
      'A',
      '0',
      '|',
    );
    const edits = fc.array(fc.tuple(fc.nat(), token), { minLength: 1, maxLength: 3 });
    const table = fc.constantFrom(
      undefined,
      file('id,demand\nA,1\nB,2'),
      file('lat,lon\n1,2\n3,4'),
    );
    const options = fc.record(
      { transpose: fc.boolean(), skipBadRows: fc.boolean(), clients: table, sites: table },
      { requiredKeys: [] },
    );
    let readings = 0;
    const property = fc.asyncProperty(
      fc.constantFrom(...samples),
      edits,
      options,
      async (sample, changes, given) => {
        const words = sample.split(/([\w.]+|\[[^[\]]*\])/);
        for (const [at, word] of changes) words[at % words.length] = word;
        try {
          checkProblem((await read(words.join(''), given)).problem);
          readings++;
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect((error as Error).stack).not.toContain('checkProblem');
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 1500 });
    expect(readings).toBeGreaterThan(100);
  },
);
