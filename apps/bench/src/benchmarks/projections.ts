// Every projected EPSG system that PROJ knows, as a code and as an ESRI .prj, against PROJ itself.
import { spawnSync } from 'node:child_process';
import { type NamedBytes, readProblem } from '@roundtable/formats';
import { InputError } from '@roundtable/metrics';
import type { Suite } from './suite.js';

type Position = readonly [x: number, y: number];

/** The parts in use of a system's PROJJSON. */
interface Description {
  readonly bbox?: Readonly<Record<string, number>>;
  readonly usages?: readonly Description[];
  readonly coordinate_system: { readonly axis: readonly { readonly name: string }[] };
}

const MOST_METRES = 25;
const METRES_PER_DEGREE = 111_195;
/** Where the three places lie along the diagonal of a system's area of use. */
const SHARES = [0.5, 0.25, 0.75];
const OUTCOMES = [
  `Within ${MOST_METRES} m`,
  `Within ${MOST_METRES} m, with a warning`,
  'Further, with a warning',
  'Refused',
  'Further, in silence',
] as const;
type Outcome = (typeof OUTCOMES)[number];

const run = (command: string, words: string[], input = ''): string =>
  spawnSync(command, words, { input, encoding: 'utf8' }).stdout ?? '';

export async function projections(suite: Suite): Promise<void> {
  const kinds = 'projected,allow_deprecated';
  const codes = run('projinfo', ['--list-crs', kinds, '--authority', 'EPSG']).match(/^EPSG:\d+/gm);
  suite.table('Projected EPSG systems, against PROJ', ['Given as', 'Systems', ...OUTCOMES]);
  if (!codes) return suite.row(['PROJ', 'skipped: install proj-bin']);

  const outcomes: Record<string, [string, Outcome][]> = { 'a code': [], 'a .prj': [] };
  for (const code of codes) {
    const text = run('projinfo', [code, '-o', 'PROJ,WKT1:ESRI,PROJJSON', '--single-line']);
    const description: Description = JSON.parse(/^\{.*/m.exec(text)?.[0] ?? '');
    const places = placesIn(description);
    const positions = projected(code, description, places);
    if (!positions) continue;
    outcomes['a code'].push([code, await outcomeOf(geoJson(positions, code), code, places)]);
    const [prj, name] = /^PROJCS\["(.*?)".*/m.exec(text) ?? [];
    if (prj)
      outcomes['a .prj'].push([code, await outcomeOf(shapefile(positions, prj), name, places)]);
  }
  for (const [form, all] of Object.entries(outcomes)) {
    const groups = OUTCOMES.map((wanted) => all.filter(([, outcome]) => outcome === wanted));
    const silent = groups[groups.length - 1].map(([code]) => code);
    suite.row([form, all.length, ...groups.map(({ length }) => length)], silent.length === 0);
    suite.misses.push(...silent);
  }
  console.log(`\nPROJ cannot project ${codes.length - outcomes['a code'].length} more.`);
}

function placesIn({ bbox, usages }: Description): Position[] {
  const box = bbox ?? usages?.[0].bbox;
  if (!box) return [];
  const width = (box.east_longitude - box.west_longitude + 360) % 360 || 360;
  return SHARES.map((share) => [
    ((box.west_longitude + share * width + 180) % 360) - 180,
    box.south_latitude + share * (box.north_latitude - box.south_latitude),
  ]);
}

/** As GIS files hold them: where EPSG lists the northing before the easting, they do not. */
function projected(
  code: string,
  { coordinate_system: { axis } }: Description,
  places: readonly Position[],
): Position[] | undefined {
  const input = places.map(([lon, lat]) => `${lat} ${lon}\n`).join('');
  const lines = run('cs2cs', ['-f', '%.6f', 'EPSG:4326', code], input).trim().split('\n');
  const isSwapped = axis[0].name === 'Northing' && axis[1].name === 'Easting';
  const positions = lines.map((line): Position => {
    const [first, second] = line.split(/\s+/).map(Number);
    return isSwapped ? [second, first] : [first, second];
  });
  return positions.flat().every(Number.isFinite) ? positions : undefined;
}

/** A warning or a refusal counts only if it names the system. */
async function outcomeOf(
  file: NamedBytes,
  name: string,
  places: readonly Position[],
): Promise<Outcome> {
  // Messages cut a long name short.
  const namesIt = (message: string): boolean => message.includes(name.slice(0, 50));
  try {
    const { problem, warnings } = await readProblem(file);
    const { distances } = problem;
    const isOnGlobe = distances.kind === 'points' && distances.geometry === 'great-circle';
    const isNear =
      isOnGlobe &&
      places.every(([lon, lat], at) => {
        const east = ((distances.clients[2 * at + 1] - lon + 540) % 360) - 180;
        const north = distances.clients[2 * at] - lat;
        const degrees = Math.hypot(east * Math.cos((lat * Math.PI) / 180), north);
        return degrees * METRES_PER_DEGREE <= MOST_METRES;
      });
    if (warnings.some(namesIt)) return isNear ? OUTCOMES[1] : 'Further, with a warning';
    return isNear ? OUTCOMES[0] : 'Further, in silence';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return namesIt(error.message) ? 'Refused' : 'Further, in silence';
  }
}

function geoJson(positions: readonly Position[], code: string): NamedBytes {
  const features = positions.map((coordinates) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates },
  }));
  const crs = { type: 'name', properties: { name: code } };
  return { name: 'layer.geojson', bytes: Buffer.from(JSON.stringify({ crs, features })) };
}

/** A header of 100 bytes and a record of 28 for each point. Lengths count pairs of bytes. */
function shapefile(positions: readonly Position[], prj: string): NamedBytes {
  const bytes = Buffer.alloc(100 + 28 * positions.length);
  bytes.writeInt32BE(9994, 0);
  bytes.writeInt32BE(bytes.length / 2, 24);
  bytes.writeInt32LE(1, 32);
  positions.forEach(([x, y], at) => {
    const record = bytes.subarray(100 + 28 * at);
    record.writeInt32BE(at + 1, 0);
    record.writeInt32BE(10, 4);
    record.writeInt32LE(1, 8);
    record.writeDoubleLE(x, 12);
    record.writeDoubleLE(y, 20);
  });
  return { name: 'layer.shp', bytes, siblings: [{ name: 'layer.prj', bytes: Buffer.from(prj) }] };
}
