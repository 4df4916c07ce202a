import { InputError, limits } from '@roundtable/metrics';
import { fileLimits } from '../file-limits.js';
import { type Cell, type Grid, gridOfCells } from '../table/grid.js';
import { checkLimit, quote, quoteSome } from '../wording.js';

import { parseJson, quoteFragileNumbers } from './syntax.js';

type JsonObject = Readonly<Record<string, unknown>>;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Arrays of arrays, arrays of objects, JSON Lines and GeoJSON points, each as a grid. */
export function openJson(name: string, text: string): Grid {
  checkLimit(name, text.length, fileLimits.jsonBytes, 'bytes of JSON');
  const grid = gridOfJson(name, text);
  // Only a number that serves as an id is worth a second parse.
  let spelt: Grid | undefined;
  const respell = (): Grid => {
    const quoted = quoteFragileNumbers(text);
    const other = quoted === text ? grid : gridOfJson(name, quoted);
    return other.width(0) === grid.width(0) ? other : grid;
  };
  return {
    ...grid,
    written(row: number, column: number): string {
      const cell = grid.cell(row, column);
      if (typeof cell === 'string') return cell;
      spelt ??= respell();
      return String(spelt.cell(row, column));
    },
  };
}

function gridOfJson(name: string, text: string): Grid {
  const items = itemsOf(name, parseJson(name, text));
  if (items.length === 0) throw new InputError(`${name} has an empty list. Add the data.`);
  const isRows = Array.isArray(items[0]);
  const stray = items.findIndex((item) => !(isRows ? Array.isArray(item) : isObject(item)));
  if (stray >= 0) {
    throw new InputError(
      `${name}, item ${stray + 1}: make every item an object, or every one an array.`,
    );
  }
  if (isRows) return gridOfArrays(name, items as unknown[][]);
  const objects = items as JsonObject[];
  return objects[0].type === 'Feature' || isObject(objects[0].geometry)
    ? gridOfFeatures(name, objects)
    : gridOfObjects(name, objects);
}

function itemsOf(name: string, root: unknown): unknown[] {
  if (!isObject(root)) return Array.isArray(root) ? root : [];
  if (root.type === 'Feature') return [root];
  if (Array.isArray(root.features)) return root.features;
  const lists = Object.keys(root).filter((key) => Array.isArray(root[key]));
  if (lists.length === 1 && !('coordinates' in root)) return root[lists[0]] as unknown[];
  throw new InputError(
    `${name} has the keys ${quoteSome(Object.keys(root))}. Give one array of objects or of rows, ` +
      'or a GeoJSON FeatureCollection.',
  );
}

function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? '[...]' : '{...}';
  return String(value ?? '').trim();
}

function gridOfArrays(name: string, rows: readonly unknown[][]): Grid {
  return gridOfCells({
    name,
    kind: 'JSON',
    rows: rows.length,
    width: (row) => rows[row].length,
    cell: (row, column) => cellOf(rows[row][column]),
    place: (row, column) =>
      `${name}, row ${row + 1}${column === undefined ? '' : `, column ${column + 1}`}`,
  });
}

/** The keys are the header. Those of a nested object, such as `location.lat`, count too. */
function gridOfObjects(
  name: string,
  objects: readonly JsonObject[],
  isGeoJson: boolean = false,
): Grid {
  const paths = new Map<string, readonly [key: string, inner?: string]>();
  for (const object of objects) {
    for (const key in object) {
      const value = object[key];
      if (!isObject(value)) {
        if (!paths.has(key)) paths.set(key, [key]);
      } else {
        for (const inner in value) paths.set(`${key}.${inner}`, [key, inner]);
      }
    }
    checkLimit(name, paths.size, limits.points, 'keys');
  }
  const headers = [...paths.keys()];
  const columns = [...paths.values()];
  const own = (object: unknown, key: string): unknown =>
    isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined;
  return gridOfCells({
    name,
    kind: isGeoJson ? 'GeoJSON' : 'JSON',
    rows: objects.length + 1,
    width: () => headers.length,
    cell(row: number, column: number): Cell {
      if (column >= headers.length) return '';
      if (row === 0) return headers[column].trim();
      const [key, inner] = columns[column];
      const value = own(objects[row - 1], key);
      return cellOf(inner === undefined ? value : own(value, inner));
    },
    place: (row) => (row === 0 ? name : `${name}, ${isGeoJson ? 'feature' : 'item'} ${row}`),
  });
}

/** The headers under which a feature's position joins its properties. */
export const GEOMETRY_COLUMNS = { lon: 'coordinates[0]', lat: 'coordinates[1]' } as const;

function gridOfFeatures(name: string, features: readonly JsonObject[]): Grid {
  // Exporters number features from 0, which is no id of the user's.
  const areCounted = features.every(({ id }, index) => cellOf(id).toString() === `${index}`);
  const records = features.map(({ id, geometry, properties }, index) => {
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
    return {
      ...(id === undefined || areCounted ? {} : { id }),
      ...(isObject(properties) ? properties : {}),
      [GEOMETRY_COLUMNS.lon]: position[0],
      [GEOMETRY_COLUMNS.lat]: position[1],
    };
  });
  return gridOfObjects(name, records, true);
}
