// A line's attributes as OpenStreetMap's tags, from the forms in which its data is passed on.
import { cellOf, fieldOf, isObject, type JsonObject } from '../tables/records.js';

/** Overture's modes of travel, where OpenStreetMap has another word. */
const MODE_KEYS: Readonly<Record<string, string>> = { car: 'motorcar', truck: 'hgv' };
/** Set on a line with a rule that was not applied, since it holds for only a stretch. */
export const PARTIAL_RULE = 'partial rule';

export function tagsOf(record: JsonObject): Map<string, string> {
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
  if (/^(t|true|y|1)$/.test(tags.get('tunnel') ?? '')) tags.set('tunnel', 'yes');
  if (isOverture(tags)) addOvertureTags(record, tags);
  return tags;
}

function isOverture(tags: ReadonlyMap<string, string>): boolean {
  const subtype = tags.get('subtype');
  return subtype === 'road' ? tags.has('class') : subtype === 'water' && tags.has('connectors');
}

/** Overture Maps keeps lists of rules, of which the last that applies counts. */
function addOvertureTags(record: JsonObject, tags: Map<string, string>): void {
  if (tags.get('subtype') === 'water') tags.set('route', 'ferry');
  else tags.set('highway', tags.get('class')?.replace('unknown', 'road') ?? 'road');

  for (const { access_type: type, between, when } of rulesIn(record.access_restrictions)) {
    const { heading, mode, using, recognized, during, vehicle } = isObject(when) ? when : {};
    if (during || vehicle) continue;
    if (between) {
      tags.set(PARTIAL_RULE, 'yes');
      continue;
    }
    const isForSome = recognized || (using && !/destination|customer/.test(String(using)));
    const value = type === 'denied' || isForSome ? 'no' : using ? 'destination' : 'yes';
    // A rule for one direction that names nobody makes a one-way street, which spares walkers.
    const modes: unknown[] = Array.isArray(mode) ? mode : [heading ? 'vehicle' : 'access'];
    for (const key of modes.map((each) => MODE_KEYS[String(each)] ?? each))
      tags.set(heading ? `${key}:${heading}` : `${key}`, value);
  }
  for (const { max_speed: limit, between, when } of rulesIn(record.speed_limits)) {
    if (between) tags.set(PARTIAL_RULE, 'yes');
    else if (limit && !when)
      tags.set('maxspeed', `${fieldOf(limit, 'value')} ${fieldOf(limit, 'unit')}`);
  }
  for (const { values, between } of rulesIn(record.road_flags)) {
    if (!between && /is_tunnel/.test(String(values))) tags.set('tunnel', 'yes');
  }
  // It has no implied rules: a one-way street always says so.
  tags.set('oneway', 'no');
  tags.delete('speed_limits');
}

/** A format without lists holds them as JSON. */
function rulesIn(value: unknown): JsonObject[] {
  try {
    const rules: unknown = typeof value === 'string' ? JSON.parse(value) : value;
    return Array.isArray(rules) ? rules.filter(isObject) : [];
  } catch {
    return [];
  }
}
