import { InputError, limits } from '@roundtable/metrics';
import { parseShp } from 'shpjs';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit, counted } from '../../wording.js';
import type { JsonObject } from '../records.js';
import { readDbf } from './dbf.js';
import type { Features } from './features.js';

const HEADER_BYTES = 100;

export async function readShapefile(file: NamedBytes, context: Context): Promise<Features> {
  const { name, bytes, siblings = [] } = file;
  if (/\.shx$/i.test(name)) throw new InputError(`${name} is only an index. Give the .shp file.`);
  const sibling = (extension: string): NamedBytes | undefined =>
    siblings.find((other) => other.name.toLowerCase().endsWith(extension));
  const textOf = (extension: string): string | undefined =>
    new TextDecoder().decode(sibling(extension)?.bytes ?? new Uint8Array(0)).trim() || undefined;

  const geometries = parseShp(
    checked(file, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)),
  );
  const dbf = sibling('.dbf');
  if (dbf === undefined) {
    context.warnings.push(
      `${name} came without its .dbf, so it has no names or other attributes. Keep the two together, or zip them.`,
    );
  }
  const records: (JsonObject | undefined)[] = dbf
    ? readDbf(dbf, textOf('.cpg'), context)
    : geometries.map(() => ({}));
  if (records.length !== geometries.length) {
    throw new InputError(
      `${name} has ${counted(geometries.length, 'shape')}, but its .dbf has ` +
        `${counted(records.length, 'row')}. Export the layer again.`,
    );
  }
  const definition = textOf('.prj');
  return {
    name,
    kind: 'shapefile',
    records: records.filter((record) => record !== undefined),
    geometries: geometries.filter((_, at) => records[at] !== undefined),
    crs: definition === undefined ? undefined : { definition },
  };
}

/** The library trusts each record's length, and stops without a word where a file is cut short. */
function checked({ name, bytes }: NamedBytes, view: DataView): Uint8Array {
  const end = 2 * view.getUint32(24);
  let at = HEADER_BYTES;
  let count = 0;
  for (; at < end; count++) at += 8 + 2 * view.getUint32(at + 4);
  if (at !== end || end > bytes.length) throw new RangeError('The records do not fill the file.');
  checkLimit(name, count, limits.points, 'features');
  return bytes.subarray(0, end);
}
