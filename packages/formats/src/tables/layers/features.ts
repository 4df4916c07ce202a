// What every reader of map layers returns, and how its features become places.
import { InputError } from '@roundtable/metrics';
import { type Context, sheetFlag } from '../../reading.js';
import { counted, quote, quoteSome } from '../../wording.js';
import { GEOMETRY_COLUMNS, type JsonObject, type Layer } from '../records.js';
import { toDegrees } from './projection.js';
import { type Position, pointOf, shapeOf } from './shapes.js';
import type { Crs } from './systems/contract.js';

export interface Features {
  readonly name: string;
  readonly kind: string;
  readonly records: readonly JsonObject[];
  /** As in GeoJSON, one for each record. Absent for a plain table. */
  readonly geometries?: readonly unknown[] | undefined;
  /** Absent if the file does not say. */
  readonly crs?: Crs | undefined;
}

export async function placesOf(features: Features, context: Context): Promise<Layer> {
  const { name, kind, records, geometries } = features;
  if (geometries === undefined) return { name, kind, records };
  const counts = { point: 0, 'set of points': 0, line: 0, polygon: 0 };
  const points = geometries.map((geometry): Position => {
    const shape = shapeOf(geometry);
    if (shape.polygons.length > 0) counts.polygon++;
    else if (shape.lines.length > 0) counts.line++;
    else if (shape.points.length > 0) counts[shape.points.length > 1 ? 'set of points' : 'point']++;
    return pointOf(shape);
  });
  // Polygons alone are zones. Beside points they may be an outline, and a line may be a route.
  const odd = [
    counts.line > 0 && `${counted(counts.line, 'line')}, each at its middle`,
    counts['set of points'] > 0 &&
      `${counted(counts['set of points'], 'multipoint')}, each at its most central point`,
    counts.polygon > 0 &&
      counts.point > 0 &&
      `${counted(counts.polygon, 'polygon')}, each at a point inside it`,
  ].filter(Boolean);
  if (odd.length > 0) {
    context.warnings.push(
      `${name}: the places include ${odd.join(', and ')}. Remove any feature that is not a place.`,
    );
  }
  const wantsPlane = GEOMETRY_COLUMNS.some((header) => header === context.options.xColumn);
  const onGlobe = wantsPlane ? undefined : await toDegrees(features, points, context);
  const positions = new Float64Array(2 * points.length);
  for (const [at, point] of (onGlobe?.positions ?? points).entries()) positions.set(point, 2 * at);
  return { name, kind, records, positions, isPlanar: onGlobe === undefined };
}

/** The layer that the user named. A file's first layer is no likelier to be meant than its last. */
export function chooseLayer(name: string, titles: readonly string[], context: Context): number {
  const wanted = context.options.sheet;
  if (wanted === undefined && titles.length === 1) return 0;
  const named = titles.findIndex((title) => title.toLowerCase() === wanted?.toLowerCase());
  const index = named < 0 && /^\d+$/.test(wanted ?? '') ? Number(wanted) - 1 : named;
  if (index in titles) return index;
  const fault = wanted === undefined ? 'several layers' : `no layer ${quote(wanted)}`;
  throw new InputError(
    `${name} has ${fault}. Pass ${layerFlag(context)} with one of ${quoteSome(titles)}.`,
  );
}

/** For a file that has no layers to choose from. */
export function warnOfIdleChoice(name: string, context: Context): void {
  if (context.options.sheet === undefined) return;
  context.warnings.push(`${name} is a single layer, so ${layerFlag(context)} was not used.`);
}

export function layerFlag(context: Context & { layerFlag?: string }): string {
  return context.layerFlag ?? sheetFlag(context);
}

/** A row as a record of cells. Binary values are left out. */
export function recordOf(headers: readonly string[], values: readonly unknown[]): JsonObject {
  const record: Record<string, unknown> = {};
  headers.forEach((header, column) => {
    const value = values[column];
    if (ArrayBuffer.isView(value)) return;
    // An object would move a key of digits to the front. The space is trimmed from the header.
    const key = /^\d+$/.test(header) ? ` ${header}` : header;
    if (value instanceof Date) record[key] = value.toJSON();
    else record[key] = Number.isNaN(value) ? null : value;
  });
  return record;
}
