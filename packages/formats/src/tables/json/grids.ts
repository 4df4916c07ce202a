import { InputError, limits } from '@roundtable/metrics';
import { fileLimits } from '../../bytes/bytes.js';
import type { Context } from '../../reading.js';
import { checkLimit, quoteSome } from '../../wording.js';
import type { Grid } from '../grid.js';
import { attributesOf, readGeoJson } from '../layers/geojson.js';
import {
  fieldOf,
  gridOfArrays,
  gridOfLayer,
  gridOfObjects,
  isObject,
  type JsonObject,
} from '../records.js';
import { type Routes, readRoutes } from './routing.js';
import { parseJson, quoteFragileNumbers } from './syntax.js';

/** Arrays of arrays, arrays of objects, JSON Lines and GeoJSON points, each as a grid. */
export async function openJson(
  name: string,
  text: string,
  context: Context,
): Promise<{ grid: Grid; routes?: Routes }> {
  checkLimit(name, text.length, fileLimits.jsonBytes, 'bytes of JSON');
  const root = parseJson(name, text);
  const routed = readRoutes(name, root, context);
  if (routed) return routed;
  const layer = await readGeoJson(name, root, context);
  const gridOf = (json: unknown): Grid =>
    layer
      ? gridOfLayer(json === root ? layer : { ...layer, records: attributesOf(json) })
      : gridOfJson(name, json);
  const grid = gridOf(root);
  // Only a number that serves as an id is worth a second parse.
  let spelt: Grid | undefined;
  const respell = (): Grid => {
    const quoted = quoteFragileNumbers(text);
    const other = quoted === text ? grid : gridOf(parseJson(name, quoted));
    return other.width(0) === grid.width(0) ? other : grid;
  };
  const written = (row: number, column: number): string => {
    const cell = grid.cell(row, column);
    if (typeof cell === 'string') return cell;
    spelt ??= respell();
    return String(spelt.cell(row, column));
  };
  return { grid: { ...grid, written } };
}

function gridOfJson(name: string, root: unknown): Grid {
  const items = itemsOf(name, root);
  if (items.length === 0) throw new InputError(`${name} has an empty list. Add the data.`);
  const isRows = Array.isArray(items[0]);
  const stray = items.findIndex((item) => !(isRows ? Array.isArray(item) : isObject(item)));
  if (stray >= 0) {
    throw new InputError(
      `${name}, item ${stray + 1}: make every item an object, or every one an array.`,
    );
  }
  return isRows
    ? gridOfArrays(name, items as unknown[][])
    : gridOfObjects(name, items as JsonObject[]);
}

function itemsOf(name: string, root: unknown): unknown[] {
  if (!isObject(root)) return Array.isArray(root) ? root : [];
  if (Array.isArray(root.features)) return root.features;
  const lists = Object.keys(root).filter((key) => Array.isArray(root[key]));
  const entries = Object.entries(root);
  // Objects by id are the rows of a table, be their keys sites or attributes.
  if (entries.length > 0 && entries.every(([, row]) => isObject(row))) {
    const rows = entries as [string, JsonObject][];
    if (rows.length === 1 && Object.values(rows[0][1]).every(isObject))
      return itemsOf(name, rows[0][1]);
    const keys = [...new Set(rows.flatMap(([, row]) => Object.keys(row)))];
    checkLimit(name, rows.length * keys.length, limits.cells, 'matrix cells');
    const cells = rows.map(([id, row]) => [id, ...keys.map((key) => fieldOf(row, key))]);
    return [[keys.includes('id') ? 'key' : 'id', ...keys], ...cells];
  }
  if (lists.length === 1 && !('coordinates' in root)) return root[lists[0]] as unknown[];
  throw new InputError(
    `${name} has the keys ${quoteSome(Object.keys(root))}. Give one array of objects or of rows, ` +
      'or a GeoJSON FeatureCollection.',
  );
}
