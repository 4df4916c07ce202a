// EPSG's and ESRI's coordinate systems, as `scripts/make-register.js` has stored them.
import type { Area } from './areas.js';
import { REGISTER } from './register-data.js';

/** A way to WGS 84 that holds in one area: its stated accuracy, and PROJ's `towgs84`. */
export type Shift = readonly [area: Area, metres: number, parameters: readonly number[]];

/** A system of latitude and longitude. */
export interface Datum {
  readonly code: number;
  /** Its names, as from `datumKey`. */
  readonly keys: readonly string[];
  readonly axes: readonly [major: number, minor: number];
  /** East of Greenwich, in degrees. */
  readonly meridian: number;
  readonly degreesPerUnit: number;
  readonly area: Area;
  /** The best first. */
  readonly shifts: readonly Shift[];
}

export interface Entry {
  readonly datum: Datum;
  /** PROJ's parameters without the datum's. Absent for latitude and longitude. */
  readonly projection?: string;
  /** Where it is meant to be used. */
  readonly area: Area;
}

type DatumRow = [number, string[], [number, number], number, number, Area, Shift[]];
type ProjectionRow = [signature: string, projection: string, ...uses: [number, number, ...Area][]];

const stored: {
  datums: DatumRow[];
  projections: ProjectionRow[];
  /** Systems with heights, each with the code of its horizontal part. */
  aliases: [code: number, horizontal: number][];
} = JSON.parse(REGISTER);

const datums = stored.datums.map(
  ([code, keys, axes, meridian, degreesPerUnit, area, shifts]): Datum => ({
    code,
    keys,
    axes,
    meridian,
    degreesPerUnit,
    area,
    shifts,
  }),
);

function entriesOf([, projection, ...uses]: ProjectionRow): (Entry & { code: number })[] {
  return uses.map(([code, datumCode, ...area]) => {
    const datum = datums.find((each) => each.code === datumCode) as Datum;
    return { code, datum, projection, area };
  });
}

export function entryByCode(given: number): Entry | undefined {
  const code = stored.aliases.find(([alias]) => alias === given)?.[1] ?? given;
  const datum = datums.find((each) => each.code === code);
  if (datum) return { datum, area: datum.area };
  const row = stored.projections.find(([, , ...uses]) => uses.some(([each]) => each === code));
  return row && entriesOf(row).find((entry) => entry.code === code);
}

/** Several systems may differ only in where they are used, or in what a .prj file cannot say. */
export function entriesBySignature(signature: string, datumKey: string): Entry[] {
  return stored.projections
    .filter(([each]) => each === signature)
    .flatMap(entriesOf)
    .filter(({ datum }) => datum.keys.includes(datumKey));
}

export function datumsByKey(datumKey: string): Datum[] {
  return datums.filter(({ keys }) => keys.includes(datumKey));
}
