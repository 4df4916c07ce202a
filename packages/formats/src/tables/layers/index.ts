import { InputError } from '@roundtable/metrics';
import { startsWith } from '../../bytes/bytes.js';
import type { Context, NamedBytes } from '../../reading.js';
import type { HeaderTest } from '../grid.js';
import type { Layer } from '../records.js';
import { type Features, placesOf, warnOfIdleChoice } from './features.js';

/** The map layer that a file holds, or nothing if it is of another kind. GeoJSON comes as JSON. */
export async function readLayer(
  file: NamedBytes,
  context: Context,
  listsPairs: HeaderTest,
): Promise<Layer | undefined> {
  const features = await readFeatures(file, context, listsPairs);
  return features && placesOf(features, context);
}

/** Each library is loaded only when its format turns up. */
export async function readFeatures(
  file: NamedBytes,
  context: Context,
  listsPairs: HeaderTest = () => false,
): Promise<Features | undefined> {
  const { name, bytes } = file;
  const head = headOf(bytes);
  const damaged =
    (kind: string) =>
    (cause: unknown): never => {
      if (cause instanceof InputError) throw cause;
      const message = `${name} is damaged, or is ${kind} of a kind that cannot be read. Export it again.`;
      throw new InputError(message, { cause });
    };
  if (startsWith(bytes, 0x50, 0x4b, 3, 4)) {
    const { layerInZip } = await import('./zip.js');
    const inner = layerInZip(file, context);
    return inner && readFeatures(inner.file, inner.context);
  }
  if (startsWith(bytes, 0, 0, 0x27, 0x0a)) {
    warnOfIdleChoice(name, context);
    const { readShapefile } = await import('./shapefile.js');
    return readShapefile(file, context).catch(damaged('a shapefile'));
  }
  if (head.startsWith('SQLite format 3')) {
    const { readGeoPackage } = await import('./geopackage.js');
    return readGeoPackage(file, context).catch(damaged('a GeoPackage'));
  }
  // A table of text may begin with these letters too, but has no control character after them.
  if (head.startsWith('PAR1') && bytes[4] < 0x20 && ![9, 10, 13].includes(bytes[4])) {
    warnOfIdleChoice(name, context);
    const { readParquet } = await import('./parquet.js');
    return readParquet(file, context, listsPairs).catch(damaged('Parquet'));
  }
  if (isKml(bytes)) {
    const { readKml } = await import('./kml.js');
    return readKml(file, context).catch(damaged('KML'));
  }
  return undefined;
}

export function isKml(bytes: Uint8Array): boolean {
  const head = headOf(bytes);
  return /^\s*</.test(head) && /<(\w+:)?kml[\s>]/.test(head);
}

/** The ASCII at the start of a file, whichever Unicode encoding it has. */
export function headOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 4096).filter((byte) => byte > 0 && byte < 128));
}
