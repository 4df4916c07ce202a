// From what a file declares to the arithmetic that turns its positions into WGS 84.
import proj4 from 'proj4';
import type { JsonObject } from '../../records.js';
import type { Position } from '../shapes.js';
import { degreesOutside, WORLD } from './areas.js';
import type { Crs, Projection, System } from './contract.js';
import {
  datumsByKey,
  type Entry,
  entriesBySignature,
  entryByCode,
  type Shift,
} from './register.js';
import { citedCode, datumKeyIn, degreesPerUnit, isEsriWkt2, signatureOf } from './wkt.js';

type Proj = InstanceType<typeof proj4.Proj>;

const SURE_METHODS = ['longlat', 'utm', 'tmerc', 'etmerc', 'lcc', 'aea', 'laea'];
const NOWHERE: Position = [Number.NaN, Number.NaN];
const WGS84 = new proj4.Proj('EPSG:4326');
/** Between this and any other system, proj4 shifts no datum. */
const UNSHIFTED = new proj4.Proj('+proj=longlat');
/** About a kilometre: more than a datum's shift, and less than a changed parameter moves a place. */
const AGREEING_DEGREES = 0.01;

/** `sample` is a position of the file. It decides among the entries that fit a definition. */
export function systemOf({ code = '', definition }: Crs, sample: Position): System | undefined {
  const listed = listedSystem(code);
  if (listed) return listed;
  if (definition === undefined) return definedSystem(code, code);
  const text = typeof definition === 'string' ? definition : JSON.stringify(definition);
  const miss = ({ area, project }: System): number => degreesOutside(area, project(sample));
  const matches = entriesBySignature(signatureOf(text), datumKeyIn(text)).flatMap(
    (entry) => systemOfEntry(entry) ?? [],
  );
  if (matches.length > 0) return matches.reduce((a, b) => (miss(b) < miss(a) ? b : a));

  const defined = definedSystem(definition, text);
  const cited = listedSystem(citedCode(text) ?? '');
  if (!cited || !defined?.isSure) return cited ?? defined;
  // A definition that was edited may still cite the code that it began with.
  const [a, b] = [cited.project(sample), defined.project(sample)];
  return Math.hypot(a[0] - b[0], a[1] - b[1]) < AGREEING_DEGREES ? cited : defined;
}

function listedSystem(code: string): System | undefined {
  const number = /^\d+$|(?:EPSG|ESRI)\b.*?(\d+)$/i.exec(code);
  const entry = number && entryByCode(Number(number[1] ?? number[0]));
  return entry ? systemOfEntry(entry) : undefined;
}

function systemOfEntry({ datum, projection = 'longlat', area }: Entry): System | undefined {
  const [a, b] = datum.axes;
  // proj4's Swiss method reads only the flattening. A projection's own sphere replaces the axes.
  const earth = `a=${a} b=${b} rf=${a === b ? 0 : a / (a - b)} from_greenwich=${datum.meridian}`;
  const source = parsed(`+${earth} proj=${projection}`.replaceAll(' ', ' +'));
  if (!source) return undefined;
  const isGeographic = projection === 'longlat';
  const scale = isGeographic ? datum.degreesPerUnit : 1;
  const toDatum = converter(source, UNSHIFTED, { scale, obeysAxes: true });
  // Some programs work this method out on the ellipsoid and others on a sphere, kilometres apart.
  const isSure = !(projection.startsWith('eqc') && source.a !== source.b);
  return { ...withShifts(toDatum, datum.axes, datum.shifts), isGeographic, area, isSure };
}

/** A system that is in no register: its own parameters, and the register's shifts for its datum. */
function definedSystem(definition: string | JsonObject, text: string): System | undefined {
  const source = parsed(definition);
  if (!source || 'local' in source) return undefined;
  const isGeographic = source.names.includes('longlat');
  const isSure = SURE_METHODS.some((name) => source.names.includes(name)) && !isEsriWkt2(text);
  const traits = { isGeographic, isSure };
  const scale = degreesPerUnit(text);
  const datum = datumsByKey(datumKeyIn(text)).find(({ axes }) => Math.abs(axes[0] - source.a) < 1);
  if (!datum && 'datum_params' in source.datum) {
    const project = converter(source, WGS84, { scale });
    return { ...traits, project, errorAt: () => 0, area: WORLD };
  }
  source.datum = UNSHIFTED.datum;
  const toDatum = converter(source, UNSHIFTED, { scale });
  const shifted = withShifts(toDatum, [source.a, source.b], datum?.shifts ?? []);
  return { ...traits, ...shifted, area: datum?.area ?? WORLD };
}

/** Each position takes the best shift that holds where it lies, or else the nearest. */
function withShifts(
  toDatum: Projection,
  [a, b]: readonly [number, number],
  shifts: readonly Shift[],
): Pick<System, 'project' | 'errorAt'> {
  if (shifts.length === 0) {
    // The datums of the satellite age share one size, and agree within metres. A sphere has no datum.
    const isAsWgs84 = Math.abs(a - WGS84.a) < 1 || a === b;
    return { project: toDatum, errorAt: () => (isAsWgs84 ? 0 : Infinity) };
  }
  const steps = shifts.map(([, , parameters]) =>
    converter(new proj4.Proj(`+proj=longlat +a=${a} +b=${b} +towgs84=${parameters}`), WGS84),
  );
  return {
    project(position) {
      const onDatum = toDatum(position);
      const misses = shifts.map(([area]) => degreesOutside(area, onDatum));
      return steps[misses.indexOf(Math.min(...misses))]?.(onDatum) ?? NOWHERE;
    },
    errorAt: (position) =>
      shifts.find(([area]) => degreesOutside(area, position) === 0)?.[1] ?? Infinity,
  };
}

/** proj4 throws for a method or a code that it does not know. */
function parsed(definition: string | JsonObject): Proj | undefined {
  try {
    return new proj4.Proj(definition as string);
  } catch {
    return undefined;
  }
}

/** Files hold the easting first whatever their definition says, so only the register's axes count. */
function converter(source: Proj, target: Proj, { scale = 1, obeysAxes = false } = {}): Projection {
  const { forward } = proj4(source, target);
  return ([x, y]) => {
    try {
      const [lon, lat] = forward([scale * x, scale * y], obeysAxes);
      // A meridian other than Greenwich's can carry a longitude past the date line.
      return Number.isFinite(lon + lat) ? [lon < -180 ? lon + 360 : lon, lat] : NOWHERE;
    } catch {
      return NOWHERE;
    }
  };
}
