// The saved answers of routing services, each as a matrix with a row per origin.

import { InputError } from '@roundtable/metrics';
import type { Context } from '../../reading.js';
import type { Grid } from '../grid.js';
import { isNumeric } from '../number-spelling.js';
import { cellOf, fieldOf, gridOfArrays, isObject } from '../records.js';
import { routeMatrix } from './google-routes.js';
import { type Answer, listOf, MEASURES, type Measure } from './routing-answer.js';
import { answerIn } from './routing-services.js';

export interface Routes {
  readonly unit: string;
  /** The grid has a header and a column of ids, which the service chose. */
  readonly hasLabels: boolean;
  /** Latitude and longitude of each row and each column. */
  readonly origins?: Float64Array | undefined;
  readonly destinations?: Float64Array | undefined;
}

export function readRoutes(
  name: string,
  root: unknown,
  context: Context,
): { grid: Grid; routes: Routes } | undefined {
  const answer = isObject(root) ? answerIn(name, root) : routeMatrix(name, root);
  if (answer === undefined) return undefined;
  const measure = chooseMeasure(name, answer, context);
  for (const remark of answer.remarks ?? [])
    if (remark) context.warnings.push(`${name}: ${remark}`);
  const [origins, destinations] = [answer.origins, answer.destinations].map((list) =>
    listOf(list).flat(),
  );
  // A blank would not do: a table's blank columns are dropped, and a blank half is mirrored.
  const values = (answer[measure] ?? []).map((row) => row.map((value) => value ?? 'inf'));
  const fits = origins.length === values.length && destinations.length === values[0].length;
  const hasLabels = fits && [...origins, ...destinations].every((end) => typeof end === 'string');
  const labelOf = (address: unknown, at: number, end: string): unknown => {
    if (address !== '') return address;
    const label = `${end} ${at + 1}`;
    context.warnings.push(`${name}: an address is empty, so its place is called "${label}".`);
    return label;
  };
  const rows = hasLabels
    ? [
        ['id', ...destinations.map((address, at) => labelOf(address, at, 'destination'))],
        ...values.map((row, at) => [labelOf(origins[at], at, 'origin'), ...row]),
      ]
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
  const given = context.options.distanceColumn;
  const wanted = given !== undefined && given === answer.durationsKey ? 'durations' : given;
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
