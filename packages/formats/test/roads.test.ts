import { deflateSync, gzipSync } from 'node:zlib';
import { InputError, type Problem, spaceOf } from '@roundtable/metrics';
import fc from 'fast-check';
import { PbfWriter } from 'pbf';
import { describe, expect, test } from 'vitest';
import type { ReadOptions } from '../src/index.js';
import { file, fixture, read, refusal } from './helpers.js';
import { geoJson, mangled, shp } from './layer-files.js';

type Tags = Record<string, string>;
interface Osm {
  /** Longitude and latitude, in hundredths of a degree. */
  nodes: [x: number, y: number, tags?: Tags][];
  ways: [nodes: number[], tags: Tags][];
}

/** A hundredth of a degree at the equator, in km. */
const UNIT = 1.11195;
/** Beyond 32 bits, as real ids are. */
const FIRST_ID = 2 ** 33;
const STREET = { highway: 'residential' };
const PLACES = 'id,lat,lon\nA,0,0\nB,0,0.01';

/** A way from A to B, and a street round the other three sides of the block. */
const block = (tags: Tags, middle?: Tags): Osm => ({
  nodes: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0.5, 0, middle],
  ],
  ways: [
    [[0, 4, 1], tags],
    [[1, 2, 3, 0, 99], STREET],
  ],
});

function xml({ nodes, ways }: Osm): string {
  const tagged = (tags: Tags = {}) =>
    Object.entries(tags)
      .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
      .join('');
  const refs = (ids: number[]) => ids.map((id) => `<nd ref="${FIRST_ID + id}"/>`).join('');
  return [
    '<?xml version="1.0"?><osm version="0.6">',
    ...ways.map(([ids, tags]) => `<way id="1">${refs(ids)}${tagged(tags)}</way>`),
    ...nodes
      .map(
        ([x, y, tags], id) =>
          `<node id="${FIRST_ID + id}" lon="${x / 100}" lat="${y / 100}">${tagged(tags)}</node>`,
      )
      .reverse(),
    '</osm>',
  ].join('\n');
}

function pbf({ nodes, ways }: Osm): Buffer {
  const message = (write: (out: PbfWriter) => void) => {
    const out = new PbfWriter();
    write(out);
    return out.finish();
  };
  const framed = (type: string, data: Uint8Array) => {
    const blob = message((out) => {
      out.writeVarintField(2, data.length);
      out.writeBytesField(3, deflateSync(data));
    });
    const header = message((out) => {
      out.writeStringField(1, type);
      out.writeVarintField(3, blob.length);
    });
    return [Buffer.of(0, 0, 0, header.length), header, blob];
  };
  const strings = [''];
  const indexOf = (text: string) => strings.push(text) - 1;
  const steps = (values: number[]) => values.map((value, at) => value - (values[at - 1] ?? 0));
  const dense = message((out) => {
    out.writePackedSVarint(1, steps(nodes.map((_, id) => FIRST_ID + id)));
    out.writePackedSVarint(8, steps(nodes.map(([, y]) => y * 1e5)));
    out.writePackedSVarint(9, steps(nodes.map(([x]) => x * 1e5)));
    out.writePackedVarint(
      10,
      nodes.flatMap(([, , tags = {}]) => [...Object.entries(tags).flat().map(indexOf), 0]),
    );
  });
  const group = message((out) => {
    out.writeBytesField(2, dense);
    for (const [ids, tags] of ways) {
      const way = message((inner) => {
        inner.writePackedVarint(2, Object.keys(tags).map(indexOf));
        inner.writePackedVarint(3, Object.values(tags).map(indexOf));
        inner.writePackedSVarint(8, steps(ids.map((id) => FIRST_ID + id)));
      });
      out.writeBytesField(3, way);
    }
  });
  const data = message((out) => {
    out.writeBytesField(2, group);
    out.writeBytesField(
      1,
      message((table) => {
        for (const text of strings) table.writeStringField(1, text);
      }),
    );
  });
  const header = message((out) => out.writeStringField(4, 'DenseNodes'));
  return Buffer.concat([...framed('OSMHeader', header), ...framed('OSMData', data)]);
}

const lines = ({ nodes, ways }: Osm) =>
  geoJson(
    ways.map(([ids, tags]) => [
      {
        type: 'LineString',
        coordinates: ids
          .filter((id) => nodes[id])
          .map((id) => [nodes[id][0] / 100, nodes[id][1] / 100]),
      },
      tags,
    ]),
  );

function tableOf({ distances, clients, sites }: Problem): number[][] {
  const space = spaceOf(distances, clients.ids.length, sites.ids.length);
  return clients.ids.map((_, client) => {
    const hits = space.toSites
      .row(space.firstClient + client)
      .within(new Float64Array(space.n), Infinity);
    return [...hits.distances.subarray(0, hits.count)];
  });
}

const along = (roads: string | Uint8Array, options?: ReadOptions, places = PLACES) =>
  read(places, { roads: file(roads, 'roads'), ...options });

async function thereAndBack(roads: string | Uint8Array, options?: ReadOptions, places?: string) {
  const table = tableOf((await along(roads, options, places)).problem);
  return [table[0][1], table[1][0]].map((distance) => Math.round((100 * distance) / UNIT) / 100);
}

describe('who may go which way', () => {
  test.each<[Tags, string, number[]]>([
    [STREET, 'car', [1, 1]],
    [{ ...STREET, oneway: 'yes' }, 'car', [1, 3]],
    [{ ...STREET, oneway: '-1' }, 'bike', [3, 1]],
    [{ ...STREET, oneway: 'yes' }, 'foot', [1, 1]],
    [{ ...STREET, oneway: 'yes', 'oneway:bicycle': 'no' }, 'bike', [1, 1]],
    [{ ...STREET, oneway: 'yes', cycleway: 'opposite_lane' }, 'bike', [1, 1]],
    [{ ...STREET, oneway: 'reversible' }, 'car', [3, 3]],
    [{ ...STREET, junction: 'roundabout' }, 'car', [1, 3]],
    [{ ...STREET, 'motor_vehicle:forward': 'no' }, 'car', [3, 1]],
    [{ ...STREET, access: 'private' }, 'foot', [3, 3]],
    [{ ...STREET, access: 'no', motorcar: 'destination' }, 'car', [1, 1]],
    [{ ...STREET, motor_vehicle: 'no' }, 'bike', [1, 1]],
    [{ highway: 'motorway' }, 'car', [1, 3]],
    [{ highway: 'motorway' }, 'foot', [3, 3]],
    [{ highway: 'footway', access: 'yes' }, 'car', [3, 3]],
    [{ highway: 'footway' }, 'foot', [1, 1]],
    [{ highway: 'construction' }, 'foot', [3, 3]],
    [{ route: 'ferry', foot: 'yes' }, 'car', [3, 3]],
    [{ route: 'ferry', foot: 'yes', hgv: 'yes' }, 'car', [1, 1]],
    [{ route: 'shuttle_train' }, 'car', [1, 1]],
    [{ ...STREET, access: 'psv' }, 'car', [3, 3]],
    [{ ...STREET, access: 'psv' }, 'foot', [1, 1]],
    [{ ...STREET, motor_vehicle: 'bus;destination' }, 'car', [1, 1]],
    [{ ...STREET, 'oneway:motor_vehicle': 'yes' }, 'car', [1, 3]],
    [{ ...STREET, 'oneway:motor_vehicle': 'yes' }, 'bike', [1, 1]],
    [{ ...STREET, oneway: 'yes', 'oneway:vehicle': '-1' }, 'bike', [3, 1]],
    [{ highway: 'steps', oneway: 'yes' }, 'foot', [1, 3]],
    [{ ...STREET, impassable: 'yes' }, 'car', [3, 3]],
    [{ ...STREET, status: 'impassable' }, 'foot', [3, 3]],
    [{ ...STREET, smoothness: 'impassable' }, 'car', [3, 3]],
    [{ highway: 'construction', foot: 'yes' }, 'foot', [3, 3]],
    [{ highway: 'trunk', motorroad: 'yes', sidewalk: 'left' }, 'foot', [1, 1]],
    [{ man_made: 'pier' }, 'foot', [1, 1]],
    [{ man_made: 'pier' }, 'car', [3, 3]],
    [{ railway: 'platform' }, 'bike', [1, 1]],
    [{ highway: 'track' }, 'car', [3, 3]],
    [{ highway: 'track', motor_vehicle: 'yes' }, 'car', [1, 1]],
    [{ highway: 'track' }, 'bike', [1, 1]],
  ])('%o by %s', async (tags, travel, expected) => {
    for (const write of [xml, pbf, lines]) {
      expect(await thereAndBack(write(block(tags)), { travel })).toEqual(expected);
    }
  });

  test.each([xml, pbf])('a bollard stops a car and not a bike (%#)', async (write) => {
    const roads = write(block(STREET, { barrier: 'bollard' }));
    expect(await thereAndBack(roads)).toEqual([3, 3]);
    expect(await thereAndBack(roads, { travel: 'bike' })).toEqual([1, 1]);
  });

  test.each<[Tags, number]>([
    [{ barrier: 'chain' }, 3],
    [{ barrier: 'yes' }, 3],
    [{ barrier: 'kerb', kerb: 'raised' }, 3],
    [{ barrier: 'gate', locked: 'yes' }, 3],
    [{ barrier: 'lift_gate' }, 1],
    [{ barrier: 'toll_booth' }, 1],
    [{ barrier: 'chain', motorcar: 'yes' }, 1],
  ])('a car at %o', async (barrier, length) => {
    expect(await thereAndBack(xml(block(STREET, barrier)))).toEqual([length, length]);
  });

  test.each([
    ['F', [1, 3]],
    ['T', [3, 1]],
    ['B', [1, 1]],
  ])("Geofabrik's %s", async (oneway, expected) => {
    expect(await thereAndBack(lines(block({ fclass: 'primary', oneway })))).toEqual(expected);
  });
});

test('minutes take the fastest route', async () => {
  const minutes = async (tags: Tags, travel?: string, write = xml) => {
    const { problem, unit } = await along(write(block(tags)), { measure: 'minutes', travel });
    expect(unit).toBe('minutes');
    return tableOf(problem)[0][1] / UNIT;
  };
  expect(await minutes({ ...STREET, maxspeed: '50' })).toBeCloseTo(60 / 40);
  expect(await minutes({ ...STREET, maxspeed: '50 mph' })).toBeCloseTo(60 / 64.37);
  expect(await minutes({ ...STREET, maxspeed: '5' })).toBeCloseTo((3 * 60) / 25);
  expect(await minutes(STREET, 'foot')).toBeCloseTo(12);
  expect(await minutes({ ...STREET, speed: '120' }, 'car', lines)).toBeCloseTo(0.5);
});

test.each<[Tags, number]>([
  [{ maxspeed: 'DE:rural' }, 100],
  [{ maxspeed: 'FR:rural' }, 80],
  [{ maxspeed: 'IT:rural' }, 90],
  [{ maxspeed: 'DE:zone30' }, 30],
  [{ maxspeed: 'GB:zone20' }, 32.19],
  [{ maxspeed: 'none' }, 140],
  [{ maxspeed: '60;40' }, 60],
  [{ maxspeed: 'signals', 'source:maxspeed': 'RU:urban' }, 60],
  [{ maxspeed: '100', 'maxspeed:advisory': '70' }, 70],
])('the limit of %o', async (tags, limit) => {
  for (const write of [xml, lines]) {
    const { problem } = await along(write(block({ ...STREET, ...tags })), { measure: 'minutes' });
    expect(tableOf(problem)[0][1]).toBeCloseTo((60 * UNIT) / (0.8 * limit));
  }
});

test.each([
  ['00:07', 7],
  ['6', 6],
  ['0:05:30', 5.5],
  ['PT3M', 3],
  ['soon', (60 * UNIT) / 15],
])('a ferry whose duration is %s', async (duration, minutes) => {
  for (const write of [xml, pbf, lines]) {
    const roads = write(block({ route: 'ferry', duration }));
    expect(tableOf((await along(roads, { measure: 'minutes' })).problem)[0][1]).toBeCloseTo(
      minutes,
    );
  }
});

test('a track leads both ways to the places on it, and is no short cut for others', async () => {
  const places = `${PLACES}\nFarm,0,0.004\nBarn,0,0.007`;
  const { problem } = await along(xml(block({ highway: 'track' })), {}, places);
  const expected = [
    [0, 3, 0.4, 0.7],
    [3, 0, 0.6, 0.3],
    [0.4, 0.6, 0, 0.3],
    [0.7, 0.3, 0.3, 0],
  ];
  expect(tableOf(problem)).toEqual(
    expected.map((row) => row.map((length) => expect.closeTo(length * UNIT))),
  );
});

test('a hamlet is reached over its track, and so is a network of nothing else', async () => {
  const osm = block(STREET);
  osm.nodes.push([2, 0], [2.5, 0]);
  osm.ways.push([[1, 5], { highway: 'track' }], [[5, 6], STREET]);
  const places = 'id,lat,lon\nA,0,0\nHamlet,0,0.025';
  for (const roads of [xml(osm), xml(osm).replaceAll('residential', 'track')]) {
    expect(await thereAndBack(roads, {}, places)).toEqual([2.5, 2.5]);
  }
});

test('from the sites, one-way streets count the other way', async () => {
  const roads = xml(block({ ...STREET, oneway: 'yes' }));
  expect(await thereAndBack(roads, { direction: 'to-sites' })).toEqual([1, 3]);
  expect(await thereAndBack(roads, { direction: 'from-sites' })).toEqual([3, 1]);
});

test('a place on an island is named, until it has a ferry', async () => {
  const osm = block(STREET);
  osm.nodes.push([0, -0.4], [0.5, -0.4]);
  osm.ways.push([[5, 6], STREET]);
  const places = 'id,lat,lon\nA,0,0\nIsle,-0.004,0';
  expect((await along(xml(osm), {}, places)).warnings.join()).toMatch(
    /"Isle" do not connect.*ferry/,
  );
  osm.ways.push([[0, 5], { route: 'ferry' }]);
  expect((await along(xml(osm), {}, places)).warnings).toEqual([]);
  expect(await thereAndBack(xml(osm), {}, places)).toEqual([0.4, 0.4]);
});

describe('the columns of a layer', () => {
  const layer = (direct: object, detour: object) => {
    const osm = block(direct as Tags);
    osm.ways[1][1] = detour as Tags;
    return lines(osm);
  };
  const overture = (rules: object) => ({ subtype: 'road', class: 'residential', ...rules });
  const denied = (when: object | null) => ({
    access_restrictions: [{ access_type: 'denied', when, between: null }],
  });

  test.each<[object, object, number[], RegExp]>([
    [{ FCLASS: 'Local' }, { FCLASS: 'Primary' }, [1, 1], /"local".*open to all/],
    [{ FCLASS: 'Motorway' }, { FCLASS: 'Local' }, [1, 1], /"local"/],
    [{ fclass: 'busway', osm_id: 1 }, { fclass: 'primary', osm_id: 2 }, [3, 3], /^$/],
    [{ type: 'Railway' }, { type: 'Street' }, [3, 3], /left out 1 line/],
    [{ highway: '' }, STREET, [3, 3], /left out 1 line/],
    [{ subtype: 'rail', class: 'standard_gauge' }, overture({}), [3, 3], /left out 1 line/],
    [overture({ class: 'footway' }), overture({}), [3, 3], /^$/],
    [overture(denied({ heading: 'backward', mode: null })), overture({}), [1, 3], /^$/],
    [overture(denied({ mode: ['motor_vehicle'] })), overture({}), [3, 3], /^$/],
    [overture(denied({ mode: ['hgv'] })), overture({}), [1, 1], /^$/],
    [overture({ access_restrictions: '[{"access_type":"denied"}]' }), overture({}), [3, 3], /^$/],
    [
      overture({ access_restrictions: [{ access_type: 'denied', between: [0, 0.5] }] }),
      overture({}),
      [1, 1],
      /only a part of 1 road/,
    ],
  ])('%j beside %j', async (direct, detour, expected, warning) => {
    const roads = layer(direct, detour);
    expect(await thereAndBack(roads)).toEqual(expected);
    expect((await along(roads)).warnings.join()).toMatch(warning);
  });

  test("no place joins a tunnel that is marked in Geofabrik's way", async () => {
    const places = 'id,lat,lon\nA,0,0\nHouse,0,0.002';
    const roads = (tunnel: string) => layer({ fclass: 'primary', tunnel }, { fclass: 'primary' });
    expect(await thereAndBack(roads('F'), {}, places)).toEqual([0.2, 0.2]);
    expect(await thereAndBack(roads('T'), {}, places)).toEqual([0, 0]);
  });
});

test('an extract may keep its positions in its ways', async () => {
  // Written by osmium's add-locations-to-ways.
  expect(
    await thereAndBack(fixture('locations-on-ways.osm.pbf'), {}, 'id,lat,lon\nA,0,10\nB,0.01,10'),
  ).toEqual([1, 1]);
});

test('a history and a download that broke off are refused', async () => {
  const ending = (text: string) => xml(block(STREET)).replace('</osm>', `${text}</osm>`);
  const versions = '<way id="7" version="1"/><way id="7" version="2" visible="false"/>';
  expect(await refusal(along(ending(versions)))).toMatch(/versions of way 7.*time-filter/);
  const remark = '<remark> runtime error: Query timed out </remark>';
  expect(await refusal(along(ending(remark)))).toMatch(/incomplete.*timed out/);
});

test('places join a street between its nodes, in its direction', async () => {
  const places = 'id,lat,lon\nA,-0.0001,0.001\nB,0.0002,0.004';
  const roads = gzipSync(xml(block({ ...STREET, oneway: 'yes' })));
  expect(await thereAndBack(roads, {}, places)).toEqual([0.3, 3.7]);
});

test('a place beside a cut-off road joins the connected network, with a warning', async () => {
  const osm = block(STREET);
  osm.nodes.push([2, 0], [3.1, 0]);
  osm.ways.push([[5, 6], STREET]);
  const { problem, warnings } = await along(xml(osm), { sites: file('id,lat,lon\nFar,0,0.02') });
  expect(tableOf(problem)).toEqual([[expect.closeTo(UNIT)], [0]]);
  expect(warnings.join()).toMatch(/78% of the roads.*"Far", at 1,112 m/);
});

test.each(['yes', '-1'])('a place on a one-way dead end (%s) keeps its road', async (oneway) => {
  const osm = block({ ...STREET, oneway: 'yes' });
  osm.nodes.push([1.2, 0], [1.6, 0]);
  osm.ways.push([[1, 5, 6], { ...STREET, oneway }]);
  const places = 'id,lat,lon\nA,0,0\nEnd,0,0.015';
  expect(await thereAndBack(xml(osm), {}, places)).toEqual([1.5, 3.5]);
  expect((await along(xml(osm), {}, places)).warnings.join()).toMatch(/both to and from "End"/);
});

test('the roads for the map are clipped, simplified and credited', async () => {
  const osm = block(STREET);
  osm.nodes.push([50, 50], [50.5, 50]);
  osm.ways.push([[5, 6], STREET]);
  const { roads, positions } = (await along(xml(osm), {}, 'id,lat,lon\nA,0,0\nB,0.01,0.01'))
    .problem;
  expect([...(roads?.points ?? [])]).toEqual([0, 0, 0, 0.01, 0.01, 0.01, 0.01, 0, 0, 0]);
  expect(roads?.credit).toMatch(/OpenStreetMap/);
  expect([...(positions?.sites ?? [])]).toEqual([0, 0, 0.01, 0.01]);
});

test("places with x and y share the roads' coordinates", async () => {
  const corner = [
    [500_000, 0],
    [503_000, 0],
    [503_000, 4000],
  ];
  const places = 'id,x,y\nA,500000,0\nB,503000,4000';
  const projected = geoJson([[{ type: 'LineString', coordinates: corner }]], 'EPSG:32632');
  for (const roads of [projected, shp([corner])]) {
    expect(tableOf((await along(roads, {}, places)).problem)[0][1]).toBeCloseTo(7, 1);
  }
});

test('what a layer says and is not understood is named', async () => {
  const { warnings } = await along(
    lines(block({ oneway: 'maybe' })).replaceAll('highway', 'direction'),
    { measure: 'minutes' },
  );
  expect(warnings.join()).toMatch(/"maybe".*"direction".*2 roads without a speed/);
});

test('input that cannot be routed is refused', async () => {
  const roads = xml(block(STREET));
  expect(await refusal(along(roads, {}, 'id,lat,lon\nA,50,8'))).toMatch(/not within 20 km/);
  expect(await refusal(along(roads, {}, 'id,a,b\na,0,1\nb,1,0'))).toMatch(/needs a list of places/);
  expect(await refusal(along(roads.replaceAll('residential', 'path')))).toMatch(/by car/);
  expect(await refusal(along(roads.replace('</osm>', '')))).toMatch(/cut short/);
  expect(await refusal(along(pbf(block(STREET)).subarray(0, -1)))).toMatch(/cut short/);
  expect(await refusal(along(PLACES))).toMatch(/not a road network/);
  expect(await refusal(read(PLACES, { travel: 'foot' }))).toMatch(/Add --roads/);
});

test('routes in a random town agree with Floyd and Warshall', async () => {
  const SIDE = 6;
  const all = Array.from({ length: SIDE * SIDE }, (_, at) => at);
  const nodes = all.map((at): [number, number] => [at % SIDE, Math.floor(at / SIDE)]);
  // Every row and the first column are two-way, so that all is connected.
  const kinds = fc.array(fc.constantFrom('yes', '-1', 'no', 'reversible'), {
    minLength: 36,
    maxLength: 36,
  });
  const property = fc.asyncProperty(
    kinds,
    fc.subarray(all, { minLength: 2, maxLength: 5 }),
    async (oneways, chosen) => {
      const ways: Osm['ways'] = [];
      const paths = all.map((u) => all.map((v) => (u === v ? 0 : Infinity)));
      const join = (u: number, v: number, oneway: string) => {
        ways.push([[u, v], { ...STREET, oneway }]);
        if (oneway === 'no' || oneway === 'yes') paths[u][v] = UNIT;
        if (oneway === 'no' || oneway === '-1') paths[v][u] = UNIT;
      };
      for (const at of all) {
        if (at % SIDE > 0) join(at - 1, at, 'no');
        if (at >= SIDE) join(at - SIDE, at, at % SIDE > 0 ? oneways[at] : 'no');
      }
      for (const via of all) {
        for (const row of paths)
          for (const v of all) row[v] = Math.min(row[v], row[via] + paths[via][v]);
      }
      const places = chosen.map((at) => `p${at},${nodes[at][1] / 100},${nodes[at][0] / 100}`);
      const { problem } = await along(
        pbf({ nodes, ways }),
        {},
        ['id,lat,lon', ...places].join('\n'),
      );
      expect(tableOf(problem)).toEqual(
        chosen.map((u) => chosen.map((v) => expect.closeTo(paths[u][v], 3))),
      );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([xml, pbf, lines])('a damaged file is read or refused (%#)', async (write) => {
  const bytes = Buffer.from(write(block(STREET, { barrier: 'gate' })));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(127)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(edits, async (changes) => {
    const outcome = await along(mangled(bytes, changes)).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(tableOf(outcome.problem).flat()).toHaveLength(4);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 100) });
});
