import { readProblem } from '@roundtable/formats';
import { spaceOf } from '@roundtable/metrics';
import { facloc, once, sideBySide } from './measure.js';
import { percent, type Suite, timed, times } from './suite.js';

/** From, to and metres by car, as GraphHopper's own tests expect them. */
const MONACO_ROUTES = [
  ['43.730729,7.42135', '43.727697,7.419199', 2580],
  ['43.727687,7.418737', '43.74958,7.436566', 3588],
  ['43.728677,7.41016', '43.739213,7.4277', 2561],
  ['43.733802,7.413433', '43.739662,7.424355', 2230],
  ['43.730949,7.412338', '43.739643,7.424542', 2100],
] as const;
const MOST = { difference: 0.1, slowdown: 5, megabytes: 2000 };
/** A square of this many junctions a side has a million edges. */
const SIDE = 708;

export async function roads(suite: Suite): Promise<void> {
  suite.table('Routes in Monaco', ['From', 'To', 'Metres', 'GraphHopper', 'Difference']);
  const monaco = suite.publicFile('roads/monaco.osm.gz');
  for (const [from, to, expected] of monaco ? MONACO_ROUTES : []) {
    const [client, sites] = [from, to].map((place, at) =>
      suite.write(`end-${at}.csv`, `lat,lon\n${place}`),
    );
    const { problem } = await readProblem(client, { sites, roads: monaco });
    const route = spaceOf(problem.distances, 1, 1).toSites.row(1).nearest(new Float64Array(2));
    const metres = 1000 * (route?.distance ?? Infinity);
    const difference = metres / expected - 1;
    suite.row(
      [from, to, Math.round(metres), expected, percent(difference)],
      Math.abs(difference) <= MOST.difference,
    );
  }

  suite.table('A city by road', ['Work', 'By road', 'In straight lines', 'Ratio', 'Target']);
  const [cells, streets] = ['poa_hexgrid.csv', 'poa_osm.pbf'].map((name) =>
    suite.publicFile(`roads/${name}`),
  );
  if (!cells || !streets) return;
  const words = ['solve', cells, '--open', 10];
  const [byRoad, straight] = sideBySide(
    [facloc(...words, '--roads', streets), facloc(...words)],
    suite.runs,
  );
  const ratio = byRoad.seconds / straight.seconds;
  suite.row(
    ['Porto Alegre, 10 sites', timed(byRoad), timed(straight), times(ratio), `${MOST.slowdown}×`],
    ratio <= MOST.slowdown,
  );
}

export function millionRoads(suite: Suite): void {
  suite.table('A million roads', ['Work', 'Process', 'Gap', 'Target']);
  const [clients, sites] = [10_000, 500].map((count) => {
    const rows = Array.from({ length: count }, (_, at) =>
      [0, 1].map((axis) => (scatter(2 * (count + at) + axis) * (SIDE - 1)) / 1000),
    );
    return suite.write(`places-${count}.csv`, ['lat,lon', ...rows].join('\n'));
  });
  const town = suite.write('town.osm', gridTown());
  const run = once(
    facloc('solve', clients, '--sites', sites, '--roads', town, '--open', 50, '--json'),
  );
  suite.row(
    [
      '10,000 clients, 50 of 500 sites',
      timed(run),
      percent(JSON.parse(run.output).gap),
      `${MOST.megabytes} MB`,
    ],
    run.megabytes <= MOST.megabytes,
  );
}

/** A fixed number from 0 to 1 for each whole number, without pattern. */
function scatter(index: number): number {
  return Math.abs(1e4 * Math.sin(index * index)) % 1;
}

/** Crooked streets about 110 m apart. Of every four, two are one-way, in opposite directions. */
function gridTown(): string {
  const line = Array.from({ length: SIDE }, (_, at) => at);
  const nodes = Array.from({ length: SIDE * SIDE }, (_, id) => {
    const [lat, lon] = [Math.floor(id / SIDE), id % SIDE].map((step, axis) =>
      ((step + scatter(2 * id + axis) / 2) / 1000).toFixed(7),
    );
    return `<node id="${id}" lat="${lat}" lon="${lon}"/>`;
  });
  const ways = line.flatMap((street) =>
    [line.map((at) => street * SIDE + at), line.map((at) => at * SIDE + street)].map(
      (ids) =>
        `<way>${ids.map((id) => `<nd ref="${id}"/>`).join('')}<tag k="highway" v="residential"/>` +
        `<tag k="oneway" v="${['no', 'yes', '-1', 'no'][street % 4]}"/></way>`,
    ),
  );
  return ['<osm version="0.6">', ...nodes, ...ways, '</osm>'].join('\n');
}
