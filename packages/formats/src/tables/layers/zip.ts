import { InputError } from '@roundtable/metrics';
import { type UnzipFileFilter, unzipSync } from 'fflate';
import { fileLimits, startsWith } from '../../bytes/bytes.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit } from '../../wording.js';
import { chooseLayer } from './features.js';

const LAYER = /\.(shp|kml|gpkg)$/i;
const SIBLING = /\.(dbf|prj|cpg|gpkg-wal)$/i;
/** macOS adds a shadow of every file. */
const SHADOW = /(^|[\\/])(__MACOSX[\\/]|\._)/;
/** A list of links is short, so a longer file is not unpacked to see whether it is one. */
const MOST_INDEX_BYTES = 1_000_000;

const stemOf = (path: string): string => path.replace(/\.[\w-]+$/, '');

/** A zipped shapefile, GeoPackage or KML. Any other archive is left to the reader of workbooks. */
export function layerInZip(
  { name, bytes }: NamedBytes,
  context: Context,
): { file: NamedBytes; context: Context } | undefined {
  const paths: string[] = [];
  try {
    unzipSync(bytes, { filter: (entry) => paths.push(entry.name) < 0 });
  } catch {
    return undefined;
  }
  const found = paths.filter((path) => LAYER.test(path) && !SHADOW.test(path));
  if (found.length === 0 || paths.includes('[Content_Types].xml')) return undefined;
  const mustChoose = found.length > 1 && context.options.sheet === undefined;
  const layers = mustChoose ? found.filter((path) => !isIndex(bytes, path)) : found;
  // A lone KML or GeoPackage has layers of its own to choose from.
  const choosesHere = layers.length > 1 || /\.shp$/i.test(layers[0]);
  const bare = layers.map((path) => stemOf(path).replace(/^.*[\\/]/, ''));
  const titles = new Set(bare).size === bare.length ? bare : layers;
  const chosen = layers[choosesHere ? chooseLayer(name, titles, context) : 0];

  let unpacked = 0;
  // fflate unpacks into a buffer of the declared size and no further, so that is the bound.
  const filter: UnzipFileFilter = ({ name: path, size, originalSize }) => {
    const isSibling =
      SIBLING.test(path) && stemOf(path).toLowerCase() === stemOf(chosen).toLowerCase();
    if (path !== chosen && !isSibling) return false;
    unpacked += Math.max(size, originalSize);
    checkLimit(name, unpacked, fileLimits.unpackedBytes, 'unpacked bytes');
    return true;
  };
  try {
    const { [chosen]: main, ...others } = unzipSync(bytes, { filter });
    if (startsWith(main, 0x50, 0x4b)) throw new Error('An archive within the archive.');
    const siblings = Object.entries(others).map(([path, part]) => ({ name: path, bytes: part }));
    const options = choosesHere ? { ...context.options, sheet: undefined } : context.options;
    return { file: { name, bytes: main, siblings }, context: { ...context, options } };
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${name} is a damaged archive, or has a password. Unpack it first.`, {
      cause,
    });
  }
}

/** GDAL puts each layer of a KMZ in a file of its own, and only links to them in `doc.kml`. */
function isIndex(archive: Uint8Array, path: string): boolean {
  if (path !== 'doc.kml') return false;
  const filter: UnzipFileFilter = ({ name, originalSize }) =>
    name === path && originalSize <= MOST_INDEX_BYTES;
  try {
    const text = new TextDecoder().decode(unzipSync(archive, { filter })[path]);
    return text.includes('NetworkLink') && !text.includes('Placemark');
  } catch {
    return false;
  }
}
