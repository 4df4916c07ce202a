import type { Context, NamedBytes } from '../../reading.js';
import type { Layer } from '../records.js';

/** The map layer that a file holds, or nothing if it is of another kind. GeoJSON comes as JSON. */
export async function readLayer(_file: NamedBytes, _context: Context): Promise<Layer | undefined> {
  return undefined;
}
