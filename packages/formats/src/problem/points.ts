import { InputError, limits, type PointDistances, type Problem } from '@roundtable/metrics';
import type { Role } from '../reading.js';
import { readAmounts, readIds, warnOfCapacity } from '../roles/attributes.js';
import { isNamedFor, suggests } from '../roles/column-names.js';
import { warnIfMatrix } from '../roles/matrix/lookalikes.js';
import type { Table } from '../roles/table.js';
import { checkLimit, quote, quoteSome } from '../wording.js';

/** Beyond this, squared distances overflow. */
const LARGEST_COORDINATE = 1e150;

export function readPoints(table: Table): Problem {
  const distances = readCoordinates(table);
  const demands = readAmounts(table, 'demand') ?? new Float64Array(table.size).fill(1);
  const costs = readAmounts(table, 'cost');
  warnOfCapacity(table);
  const ids = readIds(table);
  return { clients: { ids, demands }, sites: { ids, costs }, distances };
}

function readCoordinates(table: Table): PointDistances {
  checkLimit(table.grid.name, table.size, limits.points, 'points');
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
  if (!hasPlane) {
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

function readDegrees(table: Table, lat: number, lon: number): PointDistances {
  const latitudes = table.numbers(lat, { noun: 'latitude', signed: true, degrees: true });
  const longitudes = table.numbers(lon, { noun: 'longitude', signed: true, degrees: true });
  const [latHeader, lonHeader] = [lat, lon].map((column) => quote(table.names[column].text));
  const ifProjected = `For projected coordinates, pass --x-column ${lonHeader} --y-column ${latHeader}.`;
  const badLatitude = latitudes.findIndex((degrees) => Math.abs(degrees) > 90);
  if (badLatitude >= 0) {
    throw new InputError(
      `${table.place(badLatitude, lat)}: the latitude ${latitudes[badLatitude]} is beyond ±90. ` +
        `If latitude and longitude are swapped, pass --lat-column ${lonHeader} --lon-column ` +
        `${latHeader}. ${ifProjected}`,
    );
  }
  // Pacific data often runs from 0 to 360.
  const badLongitude = longitudes.findIndex((degrees) => degrees < -180 || degrees > 360);
  if (badLongitude >= 0) {
    throw new InputError(
      `${table.place(badLongitude, lon)}: the longitude ${longitudes[badLongitude]} is outside ` +
        `-180 to 360. ${ifProjected}`,
    );
  }
  const clients = interleave([latitudes, longitudes]);
  return { kind: 'points', geometry: 'great-circle', dimension: 2, clients };
}

function readPlane(table: Table, columns: readonly number[]): PointDistances {
  const axes = columns.map((column) => {
    const values = table.numbers(column, { noun: 'coordinate', signed: true });
    const record = values.findIndex((value) => Math.abs(value) > LARGEST_COORDINATE);
    if (record < 0) return values;
    throw new InputError(
      `${table.place(record, column)}: ${values[record]} is too large. Use a larger unit.`,
    );
  });
  if (axes.length === 2 && !table.context.matched.has('x') && lookLikeDegrees(axes)) {
    table.warn(
      'x and y look like degrees, but distances are measured on a plane. For kilometres on the ' +
        'globe, name the longitude with --lon-column and the latitude with --lat-column.',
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

function interleave(axes: readonly Float64Array[]): Float64Array {
  const coordinates = new Float64Array(axes.length * axes[0].length);
  axes.forEach((values, axis) => {
    for (let at = 0; at < values.length; at++) coordinates[at * axes.length + axis] = values[at];
  });
  return coordinates;
}
