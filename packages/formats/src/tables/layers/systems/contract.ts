import type { JsonObject } from '../../records.js';
import type { Position } from '../shapes.js';
import type { Area } from './areas.js';

/** A coordinate reference system as a file declares it. */
export interface Crs {
  /** Such as `EPSG:27700`, or a URN or URL that ends in the code. */
  readonly code?: string | undefined;
  /** WKT, a PROJ string or PROJJSON. */
  readonly definition?: string | JsonObject | undefined;
}

/** To longitude and latitude in WGS 84, or to NaN. */
export type Projection = (position: Position) => Position;

export interface System {
  readonly project: Projection;
  /** By how many metres the datum's shift may miss at a longitude and latitude. */
  errorAt(position: Position): number;
  readonly isGeographic: boolean;
  /** Where it is meant to be used. */
  readonly area: Area;
  /** Its method and parameters can be read in only one way. */
  readonly isSure: boolean;
}
