import { InputError } from '@roundtable/metrics';
import { fileLimits } from '../bytes/bytes.js';
import { decodeText } from '../bytes/decode.js';
import type { Context, NamedBytes } from '../reading.js';
import { parseJson } from '../tables/json/syntax.js';
import { warnOfIdleChoice } from '../tables/layers/features.js';
import { geoJsonFeatures } from '../tables/layers/geojson.js';
import { headOf, readFeatures } from '../tables/layers/index.js';
import type { Projection } from '../tables/layers/systems/contract.js';
import { checkLimit } from '../wording.js';
import { streetsOfLines } from './lines.js';
import { Extract, readOsmXml } from './osm.js';
import { readOsmPbf } from './osm-pbf.js';
import type { Travel } from './rules.js';
import type { Streets } from './streets.js';

/** `project` takes the file's own coordinates to those of the streets, if they differ. */
export async function readStreets(
  file: NamedBytes,
  travel: Travel,
  isTimed: boolean,
  context: Context,
): Promise<{ streets: Streets; project?: Projection | undefined }> {
  const { name, bytes } = file;
  const head = headOf(bytes);
  const isPbf = bytes[0] === 0 && head.slice(0, 20).includes('OSMHeader');
  if (isPbf || (/^\s*</.test(head) && /<osm[\s>]/.test(head))) {
    warnOfIdleChoice(name, context);
    const extract = new Extract(name, travel);
    try {
      if (isPbf) readOsmPbf(bytes, extract);
      else readOsmXml(decodeText(file, context), extract);
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      throw new InputError(`${name} is cut short or damaged. Fetch the extract again.`, { cause });
    }
    return { streets: extract.streets() };
  }
  let features = await readFeatures(file, context);
  if (!features && /^\s*[[{]/.test(head)) {
    checkLimit(name, bytes.length, fileLimits.jsonBytes, 'bytes of JSON');
    warnOfIdleChoice(name, context);
    features = geoJsonFeatures(name, parseJson(name, decodeText(file, context)));
  }
  if (features) return streetsOfLines(features, travel, isTimed, context);
  throw new InputError(
    `${name} is not a road network. Give --roads an OpenStreetMap extract (PBF or XML, plain or ` +
      'gzipped), or lines as GeoJSON, a shapefile, a GeoPackage, GeoParquet or KML.',
  );
}
