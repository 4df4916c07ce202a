import type { Context } from '../../reading.js';
import { cellOf, isObject, type JsonObject, type Layer } from '../records.js';
import { type Features, placesOf } from './features.js';
import { WGS84_UNLESS_TOLD } from './projection.js';
import type { Crs } from './systems/contract.js';

/** The layer that parsed JSON holds, or nothing if it is not GeoJSON. */
export async function readGeoJson(
  name: string,
  root: unknown,
  context: Context,
): Promise<Layer | undefined> {
  const features = geoJsonFeatures(name, root);
  return features && placesOf(features, context);
}

export function geoJsonFeatures(name: string, root: unknown): Features | undefined {
  const geometries = featuresOf(root).map(({ geometry }) => geometry);
  if (geometries.length === 0) return undefined;
  return { name, kind: 'GeoJSON', records: attributesOf(root), geometries, crs: crsOf(root) };
}

/** The standard has dropped `crs`, but GDAL, QGIS and ArcGIS still write it. */
function crsOf(root: unknown): Crs {
  const crs = isObject(root) ? root.crs : undefined;
  if (typeof crs === 'string') return { code: crs };
  if (!isObject(crs) || !isObject(crs.properties)) return WGS84_UNLESS_TOLD;
  const { name, code, href } = crs.properties;
  return { code: String(name ?? code ?? href) };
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
