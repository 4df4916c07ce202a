import { InputError } from '@roundtable/metrics';
import { type Folder, kmlWithFolders, type Root } from '@tmcw/togeojson';
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import { decodeText } from '../../bytes/decode.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit, counted, quoteSome } from '../../wording.js';
import { isObject, type JsonObject } from '../records.js';
import { chooseLayer, type Features, layerFlag, warnOfIdleChoice } from './features.js';
import { WGS84 } from './projection.js';

/** A document's tree takes some thirty times its size on the heap. */
const MOST_BYTES = 50_000_000;
/** These would turn into attributes or places. With a schema, a blank number would become 0. */
const IGNORED = [
  'Style',
  'StyleMap',
  'styleUrl',
  'visibility',
  'Schema',
  'GroundOverlay',
  'NetworkLink',
];

export async function readKml(file: NamedBytes, context: Context): Promise<Features> {
  const { name } = file;
  checkLimit(name, file.bytes.length, MOST_BYTES, 'bytes of KML');
  // Exporters use prefixes that they never declare, and the library looks for tags without one.
  const text = decodeText(file, context)
    .trim()
    .replace(/(<\/?)kml:/g, '$1')
    .replace(/\sxsi:schemaLocation="[^"]*"/g, '');
  const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, 'text/xml');
  const links = document.getElementsByTagName('NetworkLink').length;
  if (links > 0) {
    context.warnings.push(
      `${name}: left out ${counted(links, 'link')} to other files. Export the data itself.`,
    );
  }
  for (const tag of IGNORED) {
    for (const element of [...document.getElementsByTagName(tag)])
      element.parentNode?.removeChild(element);
  }

  const root = kmlWithFolders(document);
  const folders = foldersIn(root).filter((folder) => placemarksIn(folder).length > 0);
  const titles = folders.map(({ meta }) => String(meta.name ?? ''));
  const isChosen = context.options.sheet !== undefined && folders.length > 0;
  if (!isChosen) warnOfIdleChoice(name, context);
  const placemarks = placemarksIn(isChosen ? folders[chooseLayer(name, titles, context)] : root);
  if (placemarks.length === 0)
    throw new InputError(`${name} has no placemarks. Export the places themselves.`);
  if (!isChosen && folders.some((folder) => placemarksIn(folder).length < placemarks.length)) {
    context.warnings.push(
      `${name}: the folders ${quoteSome(titles)} were read as one layer. To take one, pass ${layerFlag(context)}.`,
    );
  }
  const records = placemarks.map(({ properties }) =>
    attributesOf(isObject(properties) ? properties : {}),
  );
  return {
    name,
    kind: 'KML',
    records,
    geometries: placemarks.map(({ geometry }) => geometry),
    crs: WGS84,
  };
}

function foldersIn({ children }: Root | Folder): Folder[] {
  return children.flatMap((child) => (child.type === 'folder' ? [child, ...foldersIn(child)] : []));
}

function placemarksIn({ children }: Root | Folder): { properties: unknown; geometry: unknown }[] {
  return children.flatMap((child) => (child.type === 'folder' ? placemarksIn(child) : [child]));
}

/** ArcGIS writes the attributes only into the description, as a table of names and values. */
function attributesOf({ description, coordinateProperties, ...rest }: JsonObject): JsonObject {
  const html = String((isObject(description) ? description.value : description) ?? '');
  const rows = [
    ...html.matchAll(
      /<tr[^<>]*>\s*<t[dh][^<>]*>([^<]+)<\/t[dh]>\s*<td[^<>]*>([^<]*)<\/td>\s*<\/tr>/gi,
    ),
  ];
  if (rows.length === 0) return description === undefined ? rest : { ...rest, description: html };
  const listed = rows
    .map(([, key, value]) => [key.trim(), value.replace('&lt;Null&gt;', '')])
    .filter(([key]) => !Object.hasOwn(rest, key.toLowerCase()));
  return { ...rest, ...Object.fromEntries(listed) };
}
