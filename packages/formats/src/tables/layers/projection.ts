import { quote } from '../../wording.js';
import type { JsonObject } from '../records.js';
import type { Position } from './shapes.js';

/** A coordinate reference system as a file declares it. */
export interface Crs {
  /** Such as `EPSG:27700`, or a URN or URL that ends in the code. */
  readonly code?: string | undefined;
  /** WKT, a PROJ string or PROJJSON. */
  readonly definition?: string | JsonObject | undefined;
}

export const WGS84: Crs = { code: 'EPSG:4326' };

/** To longitude and latitude. */
export type Projection = (position: Position) => Position;

const unchanged: Projection = (position) => position;
/** About a metre. Datums that agree this well are taken as one. */
const SAME_DEGREES = 1e-5;

const fitsDegrees = ([x, y]: Position): boolean => !(x < -180 || x > 360 || Math.abs(y) > 90);

/** The way from a layer's positions to degrees, or nothing if they can only be used as a plane. */
export async function projectionOf(
  { name, crs }: { readonly name: string; readonly crs?: Crs | undefined },
  positions: readonly Position[],
  warnings: string[],
): Promise<Projection | undefined> {
  if (/\b(4326|CRS:?84h?)$/i.test(crs?.code ?? '')) return unchanged;
  const sample = positions.find((position) => position.every(Number.isFinite));
  if (sample === undefined) return unchanged;
  const areDegrees = positions.every(fitsDegrees);
  const declared = crs && (await resolve(crs, sample));
  if (declared === undefined) {
    const title = crs?.code ?? (typeof crs?.definition === 'string' ? crs.definition : 'PROJJSON');
    const fault = crs
      ? `has the projection ${quote(title)}, which cannot be used`
      : 'declares no projection';
    const taken = areDegrees ? 'longitude and latitude' : 'x and y on a plane, in their own unit';
    warnings.push(
      `${name} ${fault}, so its coordinates were taken for ${taken}. To be sure, export it in WGS 84.`,
    );
    return areDegrees ? unchanged : undefined;
  }
  const { project, isGeographic } = declared;
  if (areDegrees && !isGeographic) {
    warnings.push(
      `${name} declares a projection, but its coordinates look like longitude and latitude and ` +
        'were taken for them. To be sure, export it in WGS 84.',
    );
    return unchanged;
  }
  const isSame = project(sample).every(
    (value, axis) => Math.abs(value - sample[axis]) < SAME_DEGREES,
  );
  return isSame ? unchanged : project;
}

/** The register's entry comes first, since a file's own definition often lacks the datum's shift. */
async function resolve(
  { code = '', definition }: Crs,
  sample: Position,
): Promise<{ project: Projection; isGeographic: boolean } | undefined> {
  const { default: proj4 } = await import('proj4');
  const number = /^\d+$|(?:EPSG|ESRI)\b.*?(\d+)$/i.exec(code);
  const key = number && `EPSG:${number[1] ?? number[0]}`;
  const listed = key && new Map((await import('proj4js-definitions')).default).get(key);
  for (const candidate of [listed, definition, key, code]) {
    if (!candidate) continue;
    try {
      const source = new proj4.Proj(candidate as string);
      const { forward } = proj4(source, new proj4.Proj('EPSG:4326'));
      const project: Projection = ([x, y]) => {
        const point = Number.isFinite(x + y) ? forward([x, y]) : undefined;
        return point && Number.isFinite(point[0] + point[1])
          ? [point[0], point[1]]
          : [Number.NaN, Number.NaN];
      };
      if (Number.isNaN(project(sample)[0])) continue;
      return { project, isGeographic: source.names.includes('longlat') };
    } catch {
      // proj4 throws for a method or a code that it does not know. The next may do.
    }
  }
  return undefined;
}
