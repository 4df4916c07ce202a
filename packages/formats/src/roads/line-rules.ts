// Who may use each line of a layer, whose columns may be OpenStreetMap's or the user's own.
import type { JsonObject } from '../tables/records.js';
import { counted, quoteSome } from '../wording.js';
import { PARTIAL_RULE, tagsOf } from './line-tags.js';
import { classOf, isRoadClass, passageOf, type Travel, UNBUILT } from './rules.js';
import { KM_PER_MILE, kmPerHour, type Tags } from './speeds.js';
import type { Passage } from './streets.js';

const ONE_WAY: Readonly<Record<string, RegExp>> = {
  yes: /^(yes|y|true|1|ft)$/,
  '-1': /^(-1|tf)$/,
  no: /^(no|n|false|0|b|both)$/,
};
/** Columns that may say which way or how fast, in a form that is not read. */
const SUGGESTS_RULES = /one.?way|^dir$|direction|speed|minutes|^time|travel.?time/;
const SPEED_KEYS = ['speed', 'speed_kph', 'speed_kmh', 'speed_mph'];
const READ_KEYS = /^(oneway|maxspeed)(:|$)/;
/** With one of these columns, every class is OpenStreetMap's, even one that is no road. */
const OSM_IDS = ['osm_id', 'osmid', '@id', 'other_tags'];
const CLASS_KEYS = ['highway', 'railway', 'waterway', 'subtype', 'class', 'type', 'kind'];
const NO_ROAD =
  /^(rail(way|road)?|light_rail|tram|subway|river|stream|canal|raceway|busway|bus_guideway|escape|elevator|via_ferrata)$/;

export function passagesOf(
  name: string,
  records: readonly JsonObject[],
  travel: Travel,
  isTimed: boolean,
  warnings: string[],
): { passages: (Passage | undefined)[]; isFromOsm: boolean } {
  const vocabulary = vocabularyOf(records);
  const isFromOsm = vocabulary === 'extract' || vocabulary === 'osm';
  const unknown = new Set<string>();
  const unread = new Set<string>();
  const ownClasses = new Set<string>();
  const counts = { unpaced: 0, leftOut: 0, partial: 0 };
  // In Geofabrik's files F is forward, T is against the line and B is both ways.
  const isGeofabrik = records.some(({ fclass, oneway }) => fclass !== undefined || oneway === 'B');
  const passages = records.map((record) => {
    const tags = tagsOf(record);
    if (tags.has(PARTIAL_RULE)) counts.partial++;
    const highway = classOf(tags);
    const isLeftOut = isNoRoad(tags) || (highway === '' && vocabulary !== 'none');
    const isOwn = vocabulary === 'none' || (vocabulary === 'mixed' && !isKnownClass(highway));
    if (isLeftOut) {
      if (vocabulary !== 'extract') counts.leftOut++;
      return undefined;
    }
    if (isOwn) tags.set('highway', 'road');
    if (isOwn && vocabulary === 'mixed') ownClasses.add(highway);
    // One line may stand for both sides of what the user calls a motorway.
    if (vocabulary === 'mixed' && !tags.has('oneway')) tags.set('oneway', 'no');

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
    if (isOwn && !kmPerHour(tags.get('maxspeed'))) counts.unpaced++;
    return passage;
  });

  const remarks = [
    unknown.size > 0 &&
      travel !== 'foot' &&
      `roads whose oneway is ${quoteSome([...unknown])} were taken as two-way. Write yes, no or -1.`,
    unread.size > 0 &&
      !isFromOsm &&
      `did not use ${quoteSome([...unread])}. The columns that count are oneway, speed and maxspeed.`,
    ownClasses.size > 0 &&
      `roads of the class ${quoteSome([...ownClasses])}, which is not OpenStreetMap's, were taken as open to all. Remove any that are not.`,
    counts.leftOut > 0 &&
      `left out ${counted(counts.leftOut, 'line')} whose class is blank or no road, such as a railway. Give any that is a road a class such as residential.`,
    counts.partial > 0 &&
      `did not apply the rules that hold for only a part of ${counted(counts.partial, 'road')}. Split the roads where their rules change.`,
    counts.unpaced > 0 &&
      isTimed &&
      `took 30 km/h for ${counted(counts.unpaced, 'road')} without a speed. Give a column named speed.`,
  ];
  for (const remark of remarks) if (remark) warnings.push(`${name}: ${remark}`);
  return { passages, isFromOsm };
}

const isKnownClass = (highway: string): boolean => highway === 'ferry' || isRoadClass(highway);

function isNoRoad(tags: Tags): boolean {
  // A street with tram lines has both a road's class and a railway's.
  if (isKnownClass(classOf(tags))) return false;
  return UNBUILT.test(classOf(tags)) || CLASS_KEYS.some((key) => NO_ROAD.test(tags.get(key) ?? ''));
}

/**
 * Whose classes a layer has: those of an `extract` with its ids, only those of `osm`, `none` of
 * them, or `mixed` ones, since a user's own classes may share a word such as `Primary`.
 */
function vocabularyOf(records: readonly JsonObject[]): 'extract' | 'osm' | 'mixed' | 'none' {
  let hasKnown = false;
  let hasOthers = false;
  for (const record of records) {
    const tags = tagsOf(record);
    const highway = tags.get('highway');
    if (highway === undefined) continue;
    const hasId = OSM_IDS.some((key) => tags.has(key)) || tags.get('id')?.startsWith('way/');
    if (!isRoadClass(highway)) hasOthers ||= !isNoRoad(tags);
    else if (hasId) return 'extract';
    else hasKnown = true;
  }
  if (!hasKnown) return 'none';
  return hasOthers ? 'mixed' : 'osm';
}
