// GeoJSON's geometries, and the one point that stands for each.
import { isObject } from '../records.js';

export type Position = readonly [x: number, y: number];
export type Line = readonly Position[];

/** A geometry's parts. A polygon is its outer ring and then its holes. */
export interface Shape {
  readonly points: Position[];
  readonly lines: Line[];
  readonly polygons: Line[][];
}

const NOWHERE: Position = [Number.NaN, Number.NaN];
const DEEPEST_COLLECTION = 16;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const numberOf = (value: unknown): number =>
  typeof value === 'number' ? value : Number(String(value).trim() || Number.NaN);
const positionOf = (value: unknown): Position =>
  Array.isArray(value) ? [numberOf(value[0]), numberOf(value[1])] : NOWHERE;
const lineOf = (value: unknown): Line => listOf(value).map(positionOf);

export function shapeOf(geometry: unknown): Shape {
  const shape: Shape = { points: [], lines: [], polygons: [] };
  const add = (part: unknown, depth: number): void => {
    if (!isObject(part) || typeof part.type !== 'string' || depth > DEEPEST_COLLECTION) return;
    for (const inner of listOf(part.geometries)) add(inner, depth + 1);
    const type = part.type.replace(/^Multi/, '');
    for (const member of type === part.type ? [part.coordinates] : listOf(part.coordinates)) {
      if (listOf(member).length === 0) continue;
      if (type === 'Point') shape.points.push(positionOf(member));
      else if (type === 'LineString') shape.lines.push(lineOf(member));
      else if (type === 'Polygon') shape.polygons.push(listOf(member).map(lineOf));
    }
  };
  add(geometry, 0);
  return shape;
}

/** A point of the shape's largest part, or NaN. A lone point beside other parts is their label. */
export function pointOf({ points, lines, polygons }: Shape): Position {
  if (points.length === 1) return points[0];
  const point =
    polygons.length > 0
      ? inside(most(polygons.map(unwrapped), (rings) => balance(rings).area))
      : lines.length > 0
        ? halfway(most(lines, lengthOf))
        : central(points);
  return point?.every(Number.isFinite) ? point : NOWHERE;
}

/** In degrees, an edge from 179 to -179 crosses the date line. Longitudes then run on past 180. */
function unwrapped(rings: Line[]): Line[] {
  const isNearDateLine = ([x, y]: Position): boolean =>
    Math.abs(x) > 150 && Math.abs(x) <= 180 && Math.abs(y) <= 90;
  const crosses = rings[0].some(([x]) => x > 0 && x < 180) && rings[0].every(isNearDateLine);
  return crosses ? rings.map((ring) => ring.map(([x, y]) => [x < 0 ? x + 360 : x, y])) : rings;
}

function most<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  const scores = items.map(score);
  return items[scores.reduce((best, value, at) => (value > scores[best] ? at : best), 0)];
}

const apart = (a: Position, b: Position): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

function central(points: Line): Position | undefined {
  const mean = (axis: number): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  const centre: Position = [mean(0), mean(1)];
  return most(points, (point) => -apart(point, centre));
}

function lengthOf(line: Line): number {
  return line.reduce((sum, point, at) => sum + apart(point, line[at - 1] ?? point), 0);
}

function halfway(line: Line): Position {
  let left = lengthOf(line) / 2;
  for (let at = 1; at < line.length; at++) {
    const [a, b] = [line[at - 1], line[at]];
    const share = left / apart(a, b);
    if (share <= 1) return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
    left -= apart(a, b);
  }
  return left === 0 ? line[0] : NOWHERE;
}

/** Area and centroid, summed from the first corner so that large coordinates do not cancel. */
function balance(rings: readonly Line[]): { area: number; centroid: Position } {
  const [x0, y0] = rings[0][0] ?? NOWHERE;
  let [area, sumX, sumY] = [0, 0, 0];
  rings.forEach((ring, index) => {
    let [own, x, y] = [0, 0, 0];
    ring.forEach((a, at) => {
      const b = ring[(at + 1) % ring.length];
      const triangle = ((a[0] - x0) * (b[1] - y0) - (b[0] - x0) * (a[1] - y0)) / 2;
      own += triangle;
      x += (triangle * (a[0] + b[0] - 2 * x0)) / 3;
      y += (triangle * (a[1] + b[1] - 2 * y0)) / 3;
    });
    // Files differ in which way their rings turn.
    const sign = Math.sign(own) * (index === 0 ? 1 : -1);
    area += sign * own;
    sumX += sign * x;
    sumY += sign * y;
  });
  return { area, centroid: [x0 + sumX / area, y0 + sumY / area] };
}

/** The centroid if it is inside, or else the middle of the widest stretch at its height. */
function inside(rings: readonly Line[]): Position | undefined {
  const { area, centroid } = balance(rings);
  if (Number.isNaN(area)) return undefined;
  const [x, y] = centroid;
  const crossings = rings
    .flatMap((ring) =>
      ring.flatMap((a, at) => {
        const b = ring[(at + 1) % ring.length];
        return a[1] > y === b[1] > y ? [] : a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
      }),
    )
    .sort((a, b) => a - b);
  const stretches = crossings.flatMap((from, at) => (at % 2 ? [] : [[from, crossings[at + 1]]]));
  if (stretches.length === 0) return central(rings[0]);
  if (stretches.some(([from, to]) => from < x && x < to)) return centroid;
  const [from, to] = most(stretches, ([from, to]) => to - from);
  return [(from + to) / 2, y];
}
