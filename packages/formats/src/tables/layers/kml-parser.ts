// KML tag by tag. Only the placemark at hand becomes a tree: a whole file's takes many times its size.
import { limits } from '@roundtable/metrics';
import { Parser } from 'saxen';
import { checkLimit } from '../../wording.js';
import type { JsonObject } from '../records.js';
import { decodeEntities } from '../xlsx/archive.js';

/** Its placemarks, those of inner folders included, run from `start` to before `end`. */
interface Folder {
  title: string;
  readonly start: number;
  end: number;
}

interface Kml {
  /** By placemark. */
  readonly records: JsonObject[];
  readonly geometries: unknown[];
  readonly folders: Folder[];
  readonly links: number;
}

interface Element {
  /** Without its prefix, which exporters often use without declaring it. */
  readonly tag: string;
  /** The attribute `name`, of a field of data. */
  readonly key?: string | undefined;
  readonly children: Element[];
  text: string;
}

const OWN_FIELDS = ['name', 'address', 'open', 'phoneNumber'];
const DATA_TAGS = ['Data', 'SimpleData'];

export function parseKml(name: string, text: string): Kml {
  const records: JsonObject[] = [];
  const geometries: unknown[] = [];
  const folders: Folder[] = [];
  const openFolders: Folder[] = [];
  const path: Element[] = [];
  let links = 0;
  let isInPlacemark = false;
  let isWhole = false;

  const parser = new Parser();
  parser.on('openTag', (prefixed, attributes) => {
    const tag = prefixed.slice(prefixed.indexOf(':') + 1);
    const given = DATA_TAGS.includes(tag) && attributes();
    const key = given ? decodeEntities(given.name ?? '') : undefined;
    const element: Element = { tag, key, children: [], text: '' };
    if (isInPlacemark) path[path.length - 1].children.push(element);
    else if (tag === 'Placemark') isInPlacemark = true;
    else if (tag === 'NetworkLink') links++;
    else if (tag === 'Folder') {
      const folder = { title: '', start: records.length, end: records.length };
      folders.push(folder);
      openFolders.push(folder);
    }
    path.push(element);
  });
  const addText = (part: string): void => {
    const element = path.at(-1);
    if (element && (isInPlacemark || element.tag === 'name')) element.text += part;
  };
  parser.on('text', (part) => addText(decodeEntities(part)));
  parser.on('cdata', addText);
  parser.on('closeTag', () => {
    const element = path.pop() as Element;
    const folder = openFolders.at(-1);
    isWhole = path.length === 0;
    if (element.tag === 'Placemark') {
      isInPlacemark = false;
      checkLimit(name, records.push(attributesOf(element)), limits.points, 'features');
      geometries.push(geometryOf(element));
    } else if (folder && !isInPlacemark) {
      if (element.tag === 'name' && path.at(-1)?.tag === 'Folder')
        folder.title = element.text.trim();
      if (element.tag !== 'Folder') return;
      folder.end = records.length;
      openFolders.pop();
    }
  });
  parser.on('error', (cause) => {
    throw cause;
  });
  parser.parse(text);
  if (!isWhole) throw new RangeError('The document does not end.');
  return { records, geometries, folders, links };
}

function within({ children }: Element, tag: string): Element[] {
  return children.flatMap((child) => (child.tag === tag ? child : within(child, tag)));
}

function textOf(element: Element | undefined): string {
  return element ? element.text + element.children.map(textOf).join('') : '';
}

function attributesOf(placemark: Element): JsonObject {
  const child = (tag: string): Element | undefined =>
    placemark.children.find((each) => each.tag === tag);
  const fields = new Map<string, unknown>();
  for (const tag of OWN_FIELDS) if (textOf(child(tag))) fields.set(tag, textOf(child(tag)));
  for (const data of within(placemark, 'Data'))
    fields.set(data.key ?? '', textOf(within(data, 'value')[0]));
  for (const data of within(placemark, 'SimpleData')) fields.set(data.key ?? '', textOf(data));
  for (const span of within(placemark, 'TimeSpan')) {
    const [begin, end] = ['begin', 'end'].map((tag) => textOf(within(span, tag)[0]));
    fields.set('timespan', { begin, end });
  }
  for (const stamp of within(placemark, 'TimeStamp')) fields.set('timestamp', textOf(stamp));

  // ArcGIS writes the attributes only into the description, as a table of names and values.
  const description = String(fields.get('description') ?? textOf(child('description')));
  fields.delete('description');
  const rows = [
    ...description.matchAll(
      /<tr[^<>]*>\s*<t[dh][^<>]*>([^<]+)<\/t[dh]>\s*<td[^<>]*>([^<]*)<\/td>\s*<\/tr>/gi,
    ),
  ];
  const listed = rows
    .map(([, key, value]) => [key.trim(), value.replace('&lt;Null&gt;', '')])
    .filter(([key]) => !fields.has(key.toLowerCase()));
  if (rows.length === 0 && description) fields.set('description', description);
  return Object.fromEntries([...fields, ...listed]);
}

/** As in GeoJSON. Coordinates stay text, so that one that is no number makes a bad row. */
function geometryOf(element: Element): unknown {
  switch (element.tag) {
    case 'Placemark':
    case 'MultiGeometry':
    case 'MultiTrack': {
      const geometries = element.children.map(geometryOf).filter(Boolean);
      return geometries.length === 1 ? geometries[0] : { type: 'GeometryCollection', geometries };
    }
    case 'Point':
      return { type: 'Point', coordinates: positionsIn(element)[0] };
    case 'LineString':
    case 'LinearRing':
      return { type: 'LineString', coordinates: positionsIn(element) };
    case 'Polygon':
      return { type: 'Polygon', coordinates: within(element, 'LinearRing').map(positionsIn) };
    case 'Track': {
      const stops = within(element, 'coord').map(({ text }) => text.trim().split(/\s+/));
      return { type: stops.length > 1 ? 'LineString' : 'MultiPoint', coordinates: stops };
    }
    default:
      return undefined;
  }
}

/** Spaces part the positions, though people also type them after a comma. */
function positionsIn(shape: Element): string[][] {
  const text = textOf(within(shape, 'coordinates')[0]).trim().replace(/\s+/g, ' ');
  const tuples = text === '' ? [] : text.replace(/ ?, ?/g, ',').split(' ');
  return tuples.map((tuple) => tuple.split(','));
}
