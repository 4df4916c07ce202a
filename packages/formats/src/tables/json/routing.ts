// The saved answers of routing services, each as a matrix with a row per origin.

import { InputError, limits } from '@roundtable/metrics';
import type { Context } from '../../reading.js';
import { checkLimit } from '../../wording.js';
import type { Grid } from '../grid.js';
import { isNumeric, unitNamed } from '../number-spelling.js';
import { cellOf, fieldOf, gridOfArrays, isObject, type JsonObject } from '../records.js';

export interface Routes {
  readonly unit: string;
  /** The grid has a header and a column of ids, which the service chose. */
  readonly hasLabels: boolean;
  /** Latitude and longitude of each row and each column. */
  readonly origins?: Float64Array | undefined;
  readonly destinations?: Float64Array | undefined;
}

const MEASURES = ['distances', 'durations', 'duration_in_traffic'] as const;
type Measure = (typeof MEASURES)[number];
type Rows = readonly (readonly unknown[])[];

interface Answer {
  readonly service: string;
  readonly distances: Rows;
  readonly durations: Rows;
  readonly duration_in_traffic?: Rows;
  readonly lengthUnit: string;
  /** Addresses, or objects with a position. */
  readonly origins?: unknown;
  readonly destinations?: unknown;
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const rowsOf = (value: unknown): Rows => listOf(value).map(listOf);
const pluck = (rows: Rows, key: string): Rows =>
  rows.map((row) => row.map((cell) => fieldOf(cell, key)));
const OSRM_LISTS = ['durations', 'distances', 'sources', 'destinations', 'fallback_speed_cells'];

export function readRoutes(
  name: string,
  root: unknown,
  context: Context,
): { grid: Grid; routes: Routes } | undefined {
  const answer = isObject(root)
    ? (osrm(root) ?? valhalla(root) ?? distanceMatrix(root))
    : routeMatrix(name, root);
  if (answer === undefined) return undefined;
  const measure = chooseMeasure(name, answer, context);
  const [origins, destinations] = [answer.origins, answer.destinations].map((list) =>
    listOf(list).flat(),
  );
  const values = answer[measure] ?? [];
  const fits = origins.length === values.length && destinations.length === values[0].length;
  const hasLabels =
    fits && [...origins, ...destinations].every((end) => typeof end === 'string' && end !== '');
  const rows = hasLabels
    ? [['id', ...destinations], ...values.map((row, at) => [origins[at], ...row])]
    : values;
  return {
    grid: gridOfArrays(name, rows, answer.service),
    routes: {
      unit: measure === 'distances' ? answer.lengthUnit : 'seconds',
      hasLabels,
      ...(fits && { origins: positionsOf(origins), destinations: positionsOf(destinations) }),
    },
  };
}

function chooseMeasure(name: string, answer: Answer, context: Context): Measure {
  const held = MEASURES.filter((measure) =>
    answer[measure]?.some((row) => row.some((cell) => isNumeric(cellOf(cell)))),
  );
  if (held.length === 0) {
    throw new InputError(`${name}: this answer of ${answer.service} holds no routes. Ask again.`);
  }
  const wanted = context.options.distanceColumn;
  const chosen = held.find((measure) =>
    [measure, measure.slice(0, -1)].includes(wanted ?? measure),
  );
  if (chosen === undefined) {
    throw new InputError(`${name}: --distance-column takes ${held.join(' or ')} here.`);
  }
  const others = held.filter((measure) => measure !== chosen);
  if (wanted === undefined && others.length > 0) {
    const flags = [...others, chosen].map((measure) => `--distance-column ${measure}`);
    context.warnings.push(
      `${name}: the ${chosen} are used, not the ${others.join(' or ')}. To choose, pass ${flags.join(' or ')}.`,
    );
  }
  context.matched.add('distance');
  context.columns.distance = chosen;
  return chosen;
}

function positionsOf(ends: readonly unknown[]): Float64Array | undefined {
  const degrees = ends.flatMap((end) => {
    const [lon = fieldOf(end, 'lon'), lat = fieldOf(end, 'lat')] = listOf(fieldOf(end, 'location'));
    return [lat, lon];
  });
  return degrees.every((value) => typeof value === 'number')
    ? Float64Array.from(degrees)
    : undefined;
}

/** openrouteservice has the same shape, and echoes its unit under `metadata`, or `info` before version 5. */
function osrm(root: JsonObject): Answer | undefined {
  const lists = Object.keys(root).filter((key) => Array.isArray(root[key]));
  const isAnswer = ['code', 'sources', 'metadata'].some((key) => key in root);
  if (!isAnswer || !lists.every((key) => OSRM_LISTS.includes(key))) return undefined;
  if (!Array.isArray(listOf(root.durations ?? root.distances)[0])) return undefined;
  const about = root.metadata ?? root.info;
  return {
    service: about ? 'openrouteservice' : 'OSRM',
    distances: rowsOf(root.distances),
    durations: rowsOf(root.durations),
    lengthUnit: unitNamed(String(fieldOf(fieldOf(about, 'query'), 'units'))) ?? 'metres',
    origins: root.sources,
    destinations: root.destinations,
  };
}

/** The verbose answer has an object per pair, and the concise one two matrices. */
function valhalla({
  sources_to_targets: table,
  sources,
  targets,
  units,
}: JsonObject): Answer | undefined {
  if (table === undefined) return undefined;
  return {
    service: 'Valhalla',
    distances: isObject(table) ? rowsOf(table.distances) : pluck(rowsOf(table), 'distance'),
    durations: isObject(table) ? rowsOf(table.durations) : pluck(rowsOf(table), 'time'),
    lengthUnit: unitNamed(String(units)) ?? 'km',
    origins: sources,
    destinations: targets,
  };
}

/** A `value` is in metres or seconds, whatever the `text` beside it says. */
function distanceMatrix(root: JsonObject): Answer | undefined {
  const elements = listOf(root.rows).map((row) => listOf(fieldOf(row, 'elements')));
  if (!('origin_addresses' in root) && !elements[0]?.length) return undefined;
  return {
    service: 'Google Distance Matrix',
    distances: pluck(pluck(elements, 'distance'), 'value'),
    durations: pluck(pluck(elements, 'duration'), 'value'),
    duration_in_traffic: pluck(pluck(elements, 'duration_in_traffic'), 'value'),
    lengthUnit: 'metres',
    origins: root.origin_addresses,
    destinations: root.destination_addresses,
  };
}

/** Elements come in any order, and a field that is 0 may be left out. */
function routeMatrix(name: string, root: unknown): Answer | undefined {
  const elements = listOf(root);
  const any = (...keys: string[]): boolean =>
    elements.some((element) => keys.some((key) => fieldOf(element, key) !== undefined));
  if (!any('originIndex', 'destinationIndex') || !any('distanceMeters', 'duration'))
    return undefined;
  const [origins, destinations] = ['originIndex', 'destinationIndex'].map((key) =>
    elements.map((element, at) => {
      const index = fieldOf(element, key) ?? 0;
      if (typeof index === 'number' && Number.isInteger(index) && index >= 0) return index;
      throw new InputError(`${name}, item ${at + 1}: make ${key} a whole number from 0 up.`);
    }),
  );
  const [height, width] = [origins, destinations].map(
    (ends) => ends.reduce((a, b) => Math.max(a, b)) + 1,
  );
  checkLimit(name, Math.max(height, width), elements.length, 'places');
  checkLimit(name, height * width, limits.cells, 'matrix cells');
  const [distances, durations] = ['distanceMeters', 'duration'].map((key) => {
    const rows = Array.from({ length: any(key) ? height : 0 }, () => Array<unknown>(width));
    for (const [at, element] of rows.length > 0 ? elements.entries() : []) {
      const hasFailed =
        fieldOf(element, 'condition') === 'ROUTE_NOT_FOUND' ||
        fieldOf(fieldOf(element, 'status'), 'code');
      const text = String(fieldOf(element, key) ?? 0);
      if (!hasFailed)
        rows[origins[at]][destinations[at]] = /^[\d.]+s?$/.test(text)
          ? Number.parseFloat(text)
          : text;
    }
    return rows;
  });
  return { service: 'Google Routes', distances, durations, lengthUnit: 'metres' };
}
