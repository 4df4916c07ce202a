import { InputError } from '@roundtable/metrics';
import type { Context } from '../../reading.js';
import { quote } from '../../wording.js';
import { cellOf, isObject, type JsonObject, type Layer } from '../records.js';

/** The layer that parsed JSON holds, or nothing if it is not GeoJSON. */
export async function readGeoJson(
  name: string,
  root: unknown,
  _context: Context,
): Promise<Layer | undefined> {
  const features = featuresOf(root);
  if (features.length === 0) return undefined;
  const positions = new Float64Array(2 * features.length);
  features.forEach(({ geometry }, index) => {
    const { type, coordinates } = isObject(geometry) ? geometry : ({} as JsonObject);
    const isLoneMultiPoint =
      type === 'MultiPoint' && Array.isArray(coordinates) && coordinates.length === 1;
    const position: unknown = isLoneMultiPoint ? coordinates[0] : coordinates;
    if ((type !== 'Point' && !isLoneMultiPoint) || !Array.isArray(position)) {
      const found = typeof type === 'string' && type !== 'Point' ? quote(type) : 'missing';
      throw new InputError(
        `${name}, feature ${index + 1}: the geometry is ${found}. Give each feature one Point, ` +
          'such as its centroid.',
      );
    }
    positions.set(
      [0, 1].map((axis) => Number(String(position[axis]) || Number.NaN)),
      2 * index,
    );
  });
  return { name, kind: 'GeoJSON', records: attributesOf(root), positions };
}

/** Each feature's id and properties. */
export function attributesOf(root: unknown): JsonObject[] {
  const features = featuresOf(root);
  // Exporters number features from 0, which is no id of the user's.
  const areCounted = features.every(({ id }, index) => cellOf(id).toString() === `${index}`);
  return features.map(({ id, properties }) => ({
    ...(id === undefined || areCounted ? {} : { id }),
    ...(isObject(properties) ? properties : {}),
  }));
}

/** Those of a collection, of a bare list or of an object's only list. */
function featuresOf(root: unknown): JsonObject[] {
  if (isObject(root) && root.type === 'Feature') return [root];
  const lists = isObject(root) ? Object.values(root).filter(Array.isArray) : [root];
  const items =
    isObject(root) && Array.isArray(root.features) ? root.features : lists.length === 1 && lists[0];
  if (!Array.isArray(items) || !items.every(isObject)) return [];
  return items[0]?.type === 'Feature' || isObject(items[0]?.geometry) ? items : [];
}
