// Turns declared coordinates into degrees, and checks that they land where their system is used.
import { InputError } from '@roundtable/metrics';
import type { Context, Reading, ReadOptions } from '../../reading.js';
import { counted, quote } from '../../wording.js';
import type { Position } from './shapes.js';
import { degreesOutside, describeArea, widthOf } from './systems/areas.js';
import type { Crs, Projection, System } from './systems/contract.js';

export const WGS84: Crs = { code: 'EPSG:4326' };
/** What a format means by silence. Not every writer knows that, so `--crs` may say otherwise. */
export const WGS84_UNLESS_TOLD: Crs = { ...WGS84 };

export interface OnGlobe {
  /** The given positions as longitude and latitude. */
  readonly positions: readonly Position[];
  /** For further positions of the same file. */
  readonly project: Projection;
}

/** Zones are used beyond their edges: by as much again as they are wide, within these bounds. */
const MARGIN_DEGREES = { least: 1, most: 6 };
/** No place this near to a system's area means that the system is the wrong one. */
const ELSEWHERE_DEGREES = 40;
/** A datum's shift that may miss by more is worth a warning. */
const ROUGH_METRES = 25;
const TO_BE_SURE = 'To be sure, export it in WGS 84.';
const CHECK_FLAG = 'Check --crs, and that x is the easting and y the northing.';

const unchanged: Projection = (position) => position;
const isKnown = ([x, y]: Position): boolean => Number.isFinite(x + y);
const fitsDegrees = ([x, y]: Position): boolean => !(x < -180 || x > 360 || Math.abs(y) > 90);

/** A layer's positions in degrees, or nothing if they can only be used as a plane. */
export async function toDegrees(
  { name, crs }: { readonly name: string; readonly crs?: Crs | undefined },
  positions: readonly Position[],
  context: Context,
): Promise<OnGlobe | undefined> {
  const { warnings, namedSystem } = context;
  const asGiven = { positions, project: unchanged };
  const areDegrees = positions.every(fitsDegrees);
  const sample = positions.find(isKnown);
  if (sample === undefined) return asGiven;
  if (crs === WGS84_UNLESS_TOLD && !areDegrees && namedSystem) {
    return inNamedSystem(name, positions, namedSystem, context);
  }
  if (/\b(4326|CRS:?84h?)$/i.test(crs?.code ?? '')) return asGiven;

  const system = crs && (await import('./systems/system.js')).systemOf(crs, sample);
  const remedy = 'Correct the system that the file declares, or export it in WGS 84.';
  if (crs && system && (areDegrees || positions.some((each) => isKnown(system.project(each))))) {
    return checked(name, titleOf(crs), system, positions, remedy, warnings);
  }
  if (namedSystem && (namedSystem.isGeographic || !areDegrees)) {
    return inNamedSystem(name, positions, namedSystem, context);
  }
  const fault = crs
    ? `has the projection ${titleOf(crs)}, which cannot be used`
    : 'declares no projection';
  const taken = areDegrees ? 'longitude and latitude' : 'x and y on a plane, in their own unit';
  warnings.push(
    `${name} ${fault}, so its coordinates were taken for ${taken}. To be sure, export it in WGS 84, or name its system with --crs.`,
  );
  return areDegrees ? asGiven : undefined;
}

/** The system that `--crs` names, by its code or as a PROJ string. */
export async function loadNamedSystem(given: string | undefined): Promise<System | undefined> {
  if (given === undefined) return undefined;
  const system = (await import('./systems/system.js')).systemOf({ code: given.trim() }, [0, 0]);
  if (system) return system;
  throw new InputError(
    `--crs ${quote(given)} is unknown, or cannot be used. Give a code such as EPSG:27700, or export the file in WGS 84.`,
  );
}

/** A table's x and y as latitude and longitude in turn, or nothing without `--crs`. */
export function tableInDegrees(
  name: string,
  [xs, ys]: readonly Float64Array[],
  context: Context,
): Float64Array | undefined {
  if (!context.namedSystem) return undefined;
  const given = Array.from(xs, (x, row): Position => [x, ys[row]]);
  const { positions } = inNamedSystem(name, given, context.namedSystem, context);
  const lost = positions.findIndex((position) => !isKnown(position) || !fitsDegrees(position));
  if (lost < 0) return Float64Array.from(positions.flatMap(([lon, lat]) => [lat, lon]));
  throw new InputError(`${name}: ${given[lost].join(', ')} is not on the globe. ${CHECK_FLAG}`);
}

/** The reading, with a warning if none of its files needed `--crs`. */
export function warnOfIdleSystem(reading: Reading, { crs }: ReadOptions): Reading {
  const isUsed = Object.keys(reading.columns).some((role) => role.endsWith('crs'));
  if (crs === undefined || isUsed) return reading;
  const warning =
    '--crs was not used: no table has x and y, and no layer lacks a system of its own.';
  return { ...reading, warnings: [...reading.warnings, warning] };
}

function inNamedSystem(
  name: string,
  positions: readonly Position[],
  system: System,
  { options: { crs = '' }, columns, warnings }: Context,
): OnGlobe {
  columns.crs = crs;
  return checked(name, quote(crs), system, positions, CHECK_FLAG, warnings);
}

function titleOf({ code, definition }: Crs): string {
  const text = typeof definition === 'string' ? definition : JSON.stringify(definition?.name);
  return quote(code ?? /"(.*?)"/.exec(text)?.[1] ?? text ?? 'PROJJSON');
}

function checked(
  name: string,
  title: string,
  { project, area, errorAt, isGeographic, isSure }: System,
  given: readonly Position[],
  remedy: string,
  warnings: string[],
): OnGlobe {
  if (!isGeographic && given.every(fitsDegrees)) {
    warnings.push(
      `${name} is said to be in ${title}, but its coordinates look like longitude and latitude ` +
        `and were taken for them. ${TO_BE_SURE}`,
    );
    return { positions: given, project: unchanged };
  }
  const positions = given.map(project);
  const landed = positions.filter(isKnown);
  // Degrees mean nearly the same on every datum, wherever that is meant to be used.
  const misses = isGeographic ? [] : landed.map((position) => degreesOutside(area, position));
  const side = Math.min(widthOf(area), area[3] - area[1]);
  const margin = Math.min(Math.max(side, MARGIN_DEGREES.least), MARGIN_DEGREES.most);
  const strays = landed.filter((_, at) => misses[at] > margin);
  if (strays.length > 0) {
    const [lon, lat] = strays[0].map((degrees) => degrees.toFixed(2));
    const message =
      `${name}: ${title} is meant for ${describeArea(area)}, but puts ` +
      `${counted(strays.length, 'position')} far outside, the first at latitude ${lat}, longitude ${lon}. ${remedy}`;
    if (misses.every((miss) => miss > ELSEWHERE_DEGREES)) throw new InputError(message);
    warnings.push(message);
    return { positions, project };
  }
  const error = landed.reduce((most, position) => Math.max(most, errorAt(position)), 0);
  if (!isSure) {
    warnings.push(
      `${name}: ${title} has a method that programs read in different ways, so positions may be far off. ${TO_BE_SURE}`,
    );
  } else if (error > ROUGH_METRES) {
    const size = Number.isFinite(error) ? `${error} m` : 'some hundreds of metres';
    warnings.push(
      `${name}: the datum of ${title} has no exact shift to WGS 84 here, so positions may be off by ${size}. ${TO_BE_SURE}`,
    );
  }
  return { positions, project };
}
