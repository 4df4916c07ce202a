import { InputError } from '@roundtable/metrics';
import { fileLimits } from '../../bytes/bytes.js';
import { decodeText } from '../../bytes/decode.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit, counted, quoteSome } from '../../wording.js';
import { chooseLayer, type Features, layerFlag, warnOfIdleChoice } from './features.js';
import { parseKml } from './kml-parser.js';
import { WGS84 } from './projection.js';

export async function readKml(file: NamedBytes, context: Context): Promise<Features> {
  const { name } = file;
  checkLimit(name, file.bytes.length, fileLimits.unpackedBytes, 'bytes of KML');
  const { records, geometries, links, ...parsed } = parseKml(name, decodeText(file, context));
  if (links > 0) {
    context.warnings.push(
      `${name}: left out ${counted(links, 'link')} to other files. Export the data itself.`,
    );
  }
  if (records.length === 0)
    throw new InputError(`${name} has no placemarks. Export the places themselves.`);

  const folders = parsed.folders.filter(({ start, end }) => end > start);
  const titles = folders.map(({ title }) => title);
  const layer = { name, kind: 'KML', crs: WGS84 };
  if (context.options.sheet !== undefined && folders.length > 0) {
    const { start, end } = folders[chooseLayer(name, titles, context)];
    return {
      ...layer,
      records: records.slice(start, end),
      geometries: geometries.slice(start, end),
    };
  }
  warnOfIdleChoice(name, context);
  if (folders.some(({ start, end }) => end - start < records.length)) {
    context.warnings.push(
      `${name}: the folders ${quoteSome(titles)} were read as one layer. To take one, pass ${layerFlag(context)}.`,
    );
  }
  return { ...layer, records, geometries };
}
