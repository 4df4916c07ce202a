// A map layer's lines as streets.
import { InputError } from '@roundtable/metrics';
import type { Features } from '../tables/layers/features.js';
import { type Projection, projectionOf } from '../tables/layers/projection.js';
import { type Position, shapeOf } from '../tables/layers/shapes.js';
import { cellOf, type JsonObject } from '../tables/records.js';
import { counted, quoteSome } from '../wording.js';
import { OSM_CREDIT } from './osm.js';
import { isRoadClass, KM_PER_MILE, kmPerHour, passageOf, type Travel } from './rules.js';
import { type Passage, Streets } from './streets.js';

/** Points that agree to about a centimetre are one node. */
const GRAIN = { degrees: 1e-7, metres: 0.01 };
const ONE_WAY: Readonly<Record<string, RegExp>> = {
  yes: /^(yes|y|true|1|ft)$/,
  '-1': /^(-1|tf)$/,
  no: /^(no|n|false|0|b|both)$/,
};
/** Columns that may say which way or how fast, in a form that is not read. */
const SUGGESTS_RULES = /one.?way|^dir$|direction|speed|minutes|^time|travel.?time/;
const SPEED_KEYS = ['speed', 'speed_kph', 'speed_kmh', 'speed_mph'];
const READ_KEYS = /^(oneway|maxspeed)(:|$)/;

export async function streetsOfLines(
  features: Features,
  travel: Travel,
  isTimed: boolean,
  warnings: string[],
): Promise<{ streets: Streets; project: Projection | undefined }> {
  const { name, records, geometries = [] } = features;
  const lines = geometries.map((geometry) => shapeOf(geometry).lines);
  const starts = lines.flatMap((parts) => parts.map((line) => line[0]));
  if (starts.length === 0)
    throw new InputError(`${name} has no lines. Give --roads a layer of roads.`);
  const project = await projectionOf(features, starts, warnings);
  if (!project) warnings.push(`${name}: that unit was taken for metres.`);

  const { passages, isFromOsm } = passagesOf(name, records, travel, isTimed, warnings);
  const streets = new Streets(name, !project, isFromOsm ? OSM_CREDIT : undefined);
  const grain = project ? GRAIN.degrees : GRAIN.metres;
  const nodes = new Map<string, number>();
  const nodeAt = (position: Position, feature: number): number => {
    const [x, y] = project?.(position) ?? position;
    if (!Number.isFinite(x + y) || (project && Math.abs(y) > 90)) {
      throw new InputError(
        `${name}, feature ${feature + 1}: ${position.join(', ')} is not on the globe. Export the roads in WGS 84.`,
      );
    }
    const key = `${Math.round(x / grain)} ${Math.round(y / grain)}`;
    const node = nodes.get(key) ?? streets.addNode(x, y);
    nodes.set(key, node);
    return node;
  };
  passages.forEach((passage, feature) => {
    if (!passage) return;
    for (const line of lines[feature]) {
      const path = line.map((position) => nodeAt(position, feature));
      for (let at = 1; at < path.length; at++) streets.addSegment(path[at - 1], path[at], passage);
    }
  });
  return { streets, project };
}

function passagesOf(
  name: string,
  records: readonly JsonObject[],
  travel: Travel,
  isTimed: boolean,
  warnings: string[],
): { passages: (Passage | undefined)[]; isFromOsm: boolean } {
  const isFromOsm = records.some((record) => isRoadClass(tagsOf(record).get('highway') ?? ''));
  const [unknown, unread] = [new Set<string>(), new Set<string>()];
  // In Geofabrik's files F is forward, T is against the line and B is both ways.
  const isGeofabrik = records.some(({ fclass, oneway }) => fclass !== undefined || oneway === 'B');
  let unpaced = 0;
  const passages = records.map((record) => {
    const tags = tagsOf(record);
    if (!isFromOsm) tags.set('highway', 'road');
    const given = tags.get('oneway');
    if (given !== undefined) {
      const word = (isGeofabrik && { f: 'ft', t: 'tf' }[given]) || given;
      const meaning = Object.keys(ONE_WAY).find((key) => ONE_WAY[key].test(word));
      if (meaning) tags.set('oneway', meaning);
      else if (!/^(reversible|alternating)$/.test(word)) unknown.add(given);
    }
    for (const key of tags.keys()) {
      if (SUGGESTS_RULES.test(key) && !READ_KEYS.test(key) && !SPEED_KEYS.includes(key))
        unread.add(key);
    }
    const passage = passageOf(tags, travel);
    if (!passage || travel !== 'car') return passage;
    const key = SPEED_KEYS.find((each) => tags.has(each)) ?? '';
    const speed = kmPerHour(tags.get(key)) * (key === 'speed_mph' ? KM_PER_MILE : 1);
    if (speed > 0)
      return { ...passage, forward: passage.forward && speed, backward: passage.backward && speed };
    if (!isFromOsm && !kmPerHour(tags.get('maxspeed'))) unpaced++;
    return passage;
  });
  if (unknown.size > 0 && travel !== 'foot') {
    warnings.push(
      `${name}: roads whose oneway is ${quoteSome([...unknown])} were taken as two-way. Write yes, no or -1.`,
    );
  }
  if (unread.size > 0 && !isFromOsm) {
    warnings.push(
      `${name}: did not use ${quoteSome([...unread])}. The columns that count are oneway, speed and maxspeed.`,
    );
  }
  if (unpaced > 0 && isTimed) {
    warnings.push(
      `${name}: took 30 km/h for ${counted(unpaced, 'road')} without a speed. Give a column named speed.`,
    );
  }
  return { passages, isFromOsm };
}

function tagsOf(record: JsonObject): Map<string, string> {
  const tags = new Map<string, string>();
  for (const [key, value] of Object.entries(record)) {
    // OSMnx lists the values of the ways that it has joined.
    const text = String(cellOf(Array.isArray(value) ? value[0] : value)).replace(
      /^\['([^']*)'.*/,
      '$1',
    );
    if (text !== '') tags.set(key.toLowerCase().replace(/^one.way$/, 'oneway'), text.toLowerCase());
  }
  // GDAL gathers most tags in one column, and Geofabrik has its own name for the class.
  for (const [, key, value] of (tags.get('other_tags') ?? '').matchAll(/"([^"]+)"=>"([^"]*)"/g))
    tags.set(key, value);
  const [, highway, grade] = /^(.*?)(?:_(grade\d))?$/s.exec(tags.get('fclass') ?? '') ?? [];
  if (highway && !tags.has('highway')) tags.set('highway', highway);
  if (grade) tags.set('tracktype', grade);
  return tags;
}
