import { InputError, limits, type PointDistances, type Positions } from '@roundtable/metrics';
import type { Role } from '../reading.js';
import { tableInDegrees } from '../tables/layers/projection.js';
import { GEOMETRY_COLUMNS } from '../tables/records.js';
import { checkLimit, quote, quoteSome } from '../wording.js';
import { isNamedFor, suggests } from './column-names.js';
import { warnIfMatrix } from './matrix/lookalikes.js';
import { Table } from './table.js';

/** Two coordinates to a place. */
export interface Points {
  readonly geometry: Positions['geometry'];
  readonly coordinates: Float64Array;
}

/** Beyond this, squared distances overflow. */
const LARGEST_COORDINATE = 1e150;

export function readCoordinates(table: Table): PointDistances {
  checkLimit(table.grid.name, table.size, limits.points, 'points');
  const [x] = GEOMETRY_COLUMNS;
  const { xColumn, lonColumn } = table.context.options;
  const geometry =
    table.grid.geometry && (xColumn ?? lonColumn) === x ? table.headers.lastIndexOf(x) : -1;
  for (let record = 0; record < table.size && geometry >= 0; record++) {
    if (table.text(record, geometry) !== '') continue;
    table.reject(record, geometry, 'the position is missing, or cannot be read. Give it a point.');
  }
  const has = (role: Role, test: typeof suggests): boolean =>
    table.free((name) => test(role, name)).length > 0;
  const isChosen = (roles: Role[]): boolean =>
    roles.some((role) => table.chosen(role) !== undefined);
  const geographic = (): PointDistances =>
    readDegrees(table, table.require('lat'), table.require('lon'));

  if (isChosen(['lat', 'lon'])) return geographic();
  if (isChosen(['x', 'y'])) return readPlane(table, [table.require('x'), table.require('y')]);
  const hasPlane = has('x', isNamedFor) && has('y', isNamedFor);
  if (has('lat', isNamedFor) && has('lon', isNamedFor)) {
    if (hasPlane) table.warn('latitude and longitude are used. For x and y, pass --x-column x.');
    return geographic();
  }
  if (!hasPlane && has('lat', suggests) && has('lon', suggests)) return geographic();

  const numbered = hasPlane || has('y', suggests) ? [] : numberedAxes(table);
  if (numbered.length > 0) return readPlane(table, numbered);
  if (!has('x', suggests) && !has('y', suggests)) return geographic();
  const axes = [table.require('x'), table.require('y')];
  if (!hasPlane && !table.context.namedSystem) {
    const headers = quoteSome(axes.map((column) => table.names[column].text));
    table.warn(`${headers} were taken for x and y. If they are sites, pass --format matrix.`);
  }
  const z = table.only('z', table.free(({ key }) => key === 'z').slice(0, 1));
  if (z !== undefined) axes.push(z);
  if (hasPlane) warnIfMatrix(table, axes);
  return readPlane(table, axes);
}

/** The columns x1, x2 and so on, as far as they go. */
function numberedAxes(table: Table): number[] {
  const axes: number[] = [];
  const columns = new Map(table.names.map(({ key }, column) => [key, column]));
  for (let axis = 1; columns.has(`x${axis}`); axis++) {
    const column = columns.get(`x${axis}`) as number;
    table.only(`x${axis}`, [column]);
    axes.push(column);
  }
  return axes;
}

export function readDegrees(table: Table, lat: number, lon: number): PointDistances {
  const latitudes = table.numbers(lat, { noun: 'latitude', signed: true, degrees: 'NS' });
  const longitudes = table.numbers(lon, { noun: 'longitude', signed: true, degrees: 'EW' });
  const [latHeader, lonHeader] = [lat, lon].map((column) => quote(table.names[column].text));
  const ifProjected = `For projected coordinates, pass --x-column ${lonHeader} --y-column ${latHeader}.`;
  const ifSwapped = `If latitude and longitude are swapped, pass --lat-column ${lonHeader} --lon-column ${latHeader}.`;
  latitudes.forEach((degrees, record) => {
    if (Math.abs(degrees) > 90) {
      table.reject(
        record,
        lat,
        `the latitude ${degrees} is beyond ±90. ${ifSwapped} ${ifProjected}`,
      );
    }
    // Pacific data often runs from 0 to 360.
    if (longitudes[record] < -180 || longitudes[record] > 360) {
      table.reject(
        record,
        lon,
        `the longitude ${longitudes[record]} is outside -180 to 360. ${ifProjected}`,
      );
    }
  });
  const clients = interleave([latitudes, longitudes]);
  return { kind: 'points', geometry: 'great-circle', dimension: 2, clients };
}

export function readPlane(table: Table, columns: readonly number[]): PointDistances {
  const axes = columns.map((column) => {
    const values = table.numbers(column, { noun: 'coordinate', signed: true });
    const record = values.findIndex((value) => Math.abs(value) > LARGEST_COORDINATE);
    if (record < 0) return values;
    throw new InputError(
      `${table.place(record, column)}: ${values[record]} is too large. Use a larger unit.`,
    );
  });
  const hasHeight = table.roles.get(columns[2]) === 'z';
  const isFlat = axes.length === 2 || hasHeight;
  const clients = isFlat && tableInDegrees(table.grid.name, axes, table.context);
  if (clients) return { kind: 'points', geometry: 'great-circle', dimension: 2, clients };
  if (isFlat && !table.context.matched.has('x') && lookLikeDegrees(axes.slice(0, 2))) {
    const [x, y] = columns.map((column) => quote(table.headers[column]));
    table.warn(
      `x and y look like degrees, but distances are measured ${hasHeight ? 'in a space where z counts as much as they do' : 'on a plane'}. ` +
        `For kilometres on the globe, pass --lon-column ${x} --lat-column ${y}.`,
    );
  }
  return {
    kind: 'points',
    geometry: 'euclidean',
    dimension: axes.length,
    clients: interleave(axes),
  };
}

/** Fractions within the range of degrees, unless they fill a square from the origin. */
function lookLikeDegrees(axes: readonly Float64Array[]): boolean {
  const least = axes.map((axis) => axis.reduce((a, b) => Math.min(a, b)));
  const sizes = axes.map((axis) => axis.reduce((a, b) => Math.max(a, Math.abs(b)), 0));
  const largest = Math.max(...sizes);
  if (largest > 180 || largest <= 10 || Math.min(...sizes) > 90) return false;
  if (least.every((value) => value >= 0 && value < largest / 5)) return false;
  return axes.every((axis) => !axis.every(Number.isInteger));
}

export function interleave(axes: readonly Float64Array[]): Float64Array {
  const coordinates = new Float64Array(axes.length * axes[0].length);
  axes.forEach((values, axis) => {
    for (let at = 0; at < values.length; at++) coordinates[at * axes.length + axis] = values[at];
  });
  return coordinates;
}

/** Positions that serve only the map are not worth an error. */
export function readForMap(
  table: Table,
  read: (table: Table) => PointDistances,
): Points | undefined {
  const context = { ...table.context, badRows: undefined, seen: {}, warnings: [] };
  try {
    const copy = new Table(table.grid, table.headerRow, context, table.headers);
    for (const [column, role] of table.roles) copy.roles.set(column, role);
    const { geometry, dimension, clients } = read(copy);
    for (const [column, role] of copy.roles) table.roles.set(column, role);
    const coordinates = clients.filter((_, at) => at % dimension < 2);
    return { geometry: geometry === 'euclidean' ? geometry : 'great-circle', coordinates };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    table.context.warnings.push(`${error.message} Until then, these places have no map.`);
    return undefined;
  }
}

/** The chosen items of an array that has `size` numbers to an item. */
export function pick(
  values: Float64Array,
  chosen: ArrayLike<number>,
  size: number = 1,
): Float64Array {
  return new Float64Array(chosen.length * size).map(
    (_, at) => values[chosen[Math.floor(at / size)] * size + (at % size)],
  );
}

export function pointsAt(
  points: Points | undefined,
  chosen: ArrayLike<number>,
): Points | undefined {
  return points && { ...points, coordinates: pick(points.coordinates, chosen, 2) };
}
