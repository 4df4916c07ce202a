// From what a file declares to the arithmetic that turns its positions into WGS 84.
import proj4 from 'proj4';
import type { JsonObject } from '../../records.js';
import type { Position } from '../shapes.js';
import { degreesOutside, metresApart, WORLD } from './areas.js';
import type { Crs, Projection, System } from './contract.js';
import {
  type Datum,
  datumsByKey,
  type Entry,
  entriesBySignature,
  entryByCode,
  type Shift,
} from './register.js';
import { axesIn, citedCode, datumKeyIn, degreesPerUnit, isEsriWkt2, signatureOf } from './wkt.js';

type Proj = InstanceType<typeof proj4.Proj>;

const SURE_METHODS = ['longlat', 'utm', 'tmerc', 'etmerc', 'lcc', 'aea', 'laea'];
const NOWHERE: Position = [Number.NaN, Number.NaN];
const WGS84 = new proj4.Proj('EPSG:4326');
/** Between this and any other system, proj4 shifts no datum. */
const UNSHIFTED = new proj4.Proj('+proj=longlat');
/** Two datums of one name may differ by 20 cm in an axis, and writers of one by a metre. */
const SAME_AXES_METRES = { rounding: 0.01, most: 1 };
/** Both readings shift the datum alike, so more than this shows a changed parameter. */
const AGREEING_METRES = 25;

/** `sample` is a position of the file. It decides among the entries that fit a definition. */
export function systemOf({ code = '', definition }: Crs, sample: Position): System | undefined {
  const listed = listedSystem(code);
  if (listed) return listed;
  if (definition === undefined) return definedSystem(code, code);
  const text = typeof definition === 'string' ? definition : JSON.stringify(definition);
  const matched = matchedSystem(definition, text, sample);
  // A shift that the file states itself is better than none.
  const lacksShift = matched?.errorAt(matched.project(sample)) === Infinity;
  return lacksShift && /towgs84/i.test(text) ? definedSystem(definition, text, []) : matched;
}

function matchedSystem(
  definition: string | JsonObject,
  text: string,
  sample: Position,
): System | undefined {
  const entries = entriesBySignature(signatureOf(text), datumsIn(text));
  const matches = entries.flatMap((entry) => systemOfEntry(entry) ?? []);
  if (matches.length > 0) return bestOf(matches, sample);

  const defined = definedSystem(definition, text);
  const cited = listedSystem(citedCode(text) ?? '');
  if (!cited || !defined?.isSure) return cited ?? defined;
  // A definition that was edited may still cite the code that it began with.
  const isUnchanged = metresApart(cited.project(sample), defined.project(sample)) < AGREEING_METRES;
  return isUnchanged ? cited : defined;
}

/** The register's datums of the definition's name and ellipsoid. Those with shifts come first. */
function datumsIn(definition: string): Datum[] {
  const named = datumsByKey(datumKeyIn(definition));
  const axes = axesIn(definition);
  const misfit = (datum: Datum): number =>
    axes ? Math.hypot(datum.axes[0] - axes[0], datum.axes[1] - axes[1]) : 0;
  const least = Math.min(...named.map(misfit), SAME_AXES_METRES.most);
  return named
    .filter((datum) => misfit(datum) < least + SAME_AXES_METRES.rounding)
    .sort((a, b) => b.shifts.length - a.shifts.length);
}

/** Of systems that a definition cannot tell apart. It is only as exact as they agree. */
function bestOf(systems: readonly System[], sample: Position): System {
  const trials = systems.map((system) => {
    const position = system.project(sample);
    const miss = degreesOutside(system.area, position);
    return { system, position, miss, error: system.errorAt(position) };
  });
  const [best, ...rivals] = trials.sort((a, b) => a.miss - b.miss || a.error - b.error);
  const doubts = rivals
    .filter(({ miss }) => miss === best.miss)
    .map(({ position }) => Math.round(metresApart(position, best.position)));
  return { ...best.system, errorAt: (at) => Math.max(best.system.errorAt(at), ...doubts) };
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
function definedSystem(
  definition: string | JsonObject,
  text: string,
  datums: readonly Datum[] = datumsIn(text),
): System | undefined {
  const source = parsed(definition);
  if (!source || 'local' in source) return undefined;
  const isGeographic = source.names.includes('longlat');
  const isSure = SURE_METHODS.some((name) => source.names.includes(name)) && !isEsriWkt2(text);
  const traits = { isGeographic, isSure };
  const scale = degreesPerUnit(text);
  const datum = datums.at(0);
  if (!datum && 'datum_params' in source.datum) {
    const project = converter(source, WGS84, { scale });
    return { ...traits, project, errorAt: () => 0, area: WORLD };
  }
  source.datum = UNSHIFTED.datum;
  const toDatum = converter(source, UNSHIFTED, { scale });
  const shifted = withShifts(toDatum, [source.a, source.b], datum?.shifts ?? []);
  return { ...traits, ...shifted, area: datum?.area ?? WORLD };
}

/** Each position takes the best shift that holds where it lies. As in PROJ, none applies elsewhere. */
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
  const shiftAt = (position: Position): number =>
    shifts.findIndex(([area]) => degreesOutside(area, position) === 0);
  return {
    project(position) {
      const onDatum = toDatum(position);
      return steps[shiftAt(onDatum)]?.(onDatum) ?? onDatum;
    },
    errorAt: (position) => shifts[shiftAt(position)]?.[1] ?? Infinity,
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
