import { InputError, limits } from '@roundtable/metrics';
import { checkLimit } from '../wording.js';
import { type Cell, type Grid, gridOfCells, labelAt } from './grid.js';

export type JsonObject = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function fieldOf(object: unknown, key: string): unknown {
  return isObject(object) && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? '[...]' : '{...}';
  return String(value ?? '').trim();
}

/** The keys are the header. Those of a nested object, such as `location.lat`, count too. */
export function gridOfObjects(
  name: string,
  objects: readonly JsonObject[],
  kind: string = 'JSON',
  noun: string = 'item',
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
  return gridOfCells({
    name,
    kind,
    rows: objects.length + 1,
    width: () => headers.length,
    cell(row: number, column: number): Cell {
      if (column >= headers.length) return '';
      if (row === 0) return headers[column].trim();
      const [key, inner] = columns[column];
      const value = fieldOf(objects[row - 1], key);
      return cellOf(inner === undefined ? value : fieldOf(value, inner));
    },
    place: (row) => (row === 0 ? name : `${name}, ${noun} ${row}`),
  });
}

/** What a reader of map layers returns: a feature is one place. */
export interface Layer {
  readonly name: string;
  /** For people: `GeoJSON`, `shapefile`. */
  readonly kind: string;
  /** Each feature's attributes. */
  readonly records: readonly JsonObject[];
  /**
   * Longitude and latitude, or x and y, for each feature; NaN for one that has no position. Absent
   * for a table without geometry, which may then hold any layout.
   */
  readonly positions?: Float64Array | undefined;
  /** The positions are x and y on a plane, not degrees. */
  readonly isPlanar?: boolean | undefined;
}

/** The headers under which a feature's position joins its attributes. */
export const GEOMETRY_COLUMNS = ['coordinates[0]', 'coordinates[1]'] as const;

export function gridOfLayer({ name, kind, records, positions, isPlanar }: Layer): Grid {
  if (records.length === 0) throw new InputError(`${name} has no features. Add the data.`);
  if (positions === undefined) return gridOfObjects(name, records, kind, 'row');
  return withGeometry(gridOfObjects(name, records, kind, 'feature'), positions, isPlanar);
}

/** Adds the `GEOMETRY_COLUMNS` to a grid whose first row is its header. */
export function withGeometry(grid: Grid, positions: Float64Array, isPlanar?: boolean): Grid {
  const first = grid.width(0);
  const cell = (row: number, column: number): Cell => {
    if (column < first) return grid.cell(row, column);
    if (column > first + 1) return grid.cell(row, column - 2);
    if (row === 0) return GEOMETRY_COLUMNS[column - first];
    const value = positions[2 * (row - 1) + column - first];
    return Number.isNaN(value) ? '' : value;
  };
  return gridOfCells({
    ...grid,
    geometry: isPlanar ? 'plane' : 'degrees',
    width: (row) => Math.max(first, grid.width(row)) + 2,
    cell,
    written: (row, column) =>
      column < first ? labelAt(grid, row, column) : `${cell(row, column)}`,
    place: (row, column = first) => grid.place(row, column < first ? column : undefined),
  });
}

export function gridOfArrays(
  name: string,
  rows: readonly (readonly unknown[])[],
  kind: string = 'JSON',
): Grid {
  return gridOfCells({
    name,
    kind,
    rows: rows.length,
    width: (row) => rows[row].length,
    cell: (row, column) => cellOf(rows[row][column]),
    place: (row, column) =>
      `${name}, row ${row + 1}${column === undefined ? '' : `, column ${column + 1}`}`,
  });
}
