// Google's `computeRouteMatrix`: a list of elements in any order. It is protocol buffers as JSON,
// so a field is left out if it is 0 or was not asked for, and an enum is a name or a number.
import { InputError, limits } from '@roundtable/metrics';
import { checkLimit, counted } from '../../wording.js';
import { fieldOf, isObject } from '../records.js';
import { type Answer, listOf, type Rows } from './routing-answer.js';
import { failures } from './routing-services.js';

const VALUE_KEYS = ['distanceMeters', 'duration', 'staticDuration'];
const CONDITIONS = new Map<unknown, boolean>([
  ['ROUTE_EXISTS', true],
  [1, true],
  ['ROUTE_NOT_FOUND', false],
  [2, false],
]);

const codeOf = (element: unknown): unknown => fieldOf(fieldOf(element, 'status'), 'code');
const hasFailed = (element: unknown): boolean =>
  Boolean(codeOf(element)) || CONDITIONS.get(fieldOf(element, 'condition')) === false;

export function routeMatrix(name: string, root: unknown): Answer | undefined {
  const elements = listOf(root).some(Array.isArray) ? batchesIn(root) : listOf(root);
  const isAskedFor = (key: string): boolean =>
    elements.some((element) => fieldOf(element, key) !== undefined);
  // With the names of Python's `to_dict` it is a plain list of pairs, which is right unless one failed.
  if (
    elements.some((element) => fieldOf(element, 'origin_index') !== undefined && hasFailed(element))
  ) {
    throw new InputError(
      `${name}: this answer of Google Routes has pairs without a route, which would count as 0. Remove them, or save it with the service's own names, such as originIndex.`,
    );
  }
  if (!['originIndex', 'destinationIndex'].some(isAskedFor)) return undefined;
  if (!VALUE_KEYS.some(isAskedFor)) return undefined;
  const table = tableOf(name, elements);
  const isSquare = table.length === table[0].length;

  // Without the condition, an element that has no values is of length 0, or has no route.
  const hasRoute = (element: unknown): boolean =>
    CONDITIONS.has(fieldOf(element, 'condition')) ||
    VALUE_KEYS.some((key) => fieldOf(element, key));
  // A duration is written even when it is 0, so then only the second remains.
  const hasTimes = VALUE_KEYS.slice(1).some(isAskedFor);
  let unclear = 0;
  const routes = table.map((row, origin) =>
    row.map((element, destination) => {
      if (element === undefined || hasFailed(element)) return undefined;
      if (hasRoute(element)) return element;
      if (hasTimes) return undefined;
      if (isSquare && origin === destination) return element;
      unclear++;
      return undefined;
    }),
  );
  const [distances, durations, staticDurations] = VALUE_KEYS.map(
    (key): Rows =>
      isAskedFor(key)
        ? routes.map((row) => row.map((route) => route && numberIn(fieldOf(route, key))))
        : [],
  );
  const missing = table.flat().filter((element) => element === undefined).length;
  return {
    service: 'Google Routes',
    distances,
    durations,
    static_duration: staticDurations,
    lengthUnit: 'metres',
    remarks: [
      failures(elements.map(codeOf).filter(Boolean), 'status'),
      missing > 0 &&
        `the answer lacks ${counted(missing, 'pair')}, taken for having no route. If it was cut short, ask again.`,
      unclear > 0 &&
        `took ${counted(unclear, 'pair')} without a distance for having no route, though 0 is written alike. Add condition to the field mask, and ask again.`,
    ],
  };
}

/** Several answers in one list. A plain matrix has rows too, but no objects in them. */
function batchesIn(root: unknown): unknown[] {
  return isObject(listOf(listOf(root)[0])[0]) ? listOf(root).flat() : [];
}

/** Each element in its row and column. */
function tableOf(name: string, elements: readonly unknown[]): unknown[][] {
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
  const table = Array.from({ length: height }, () => Array<unknown>(width).fill(undefined));
  for (const [at, element] of elements.entries()) {
    if (fieldOf(element, 'error') !== undefined) {
      throw new InputError(`${name}, item ${at + 1}: the answer breaks off here. Ask again.`);
    }
    const earlier = table[origins[at]][destinations[at]];
    if (earlier !== undefined && JSON.stringify(earlier) !== JSON.stringify(element)) {
      throw new InputError(
        `${name}, item ${at + 1}: origin ${origins[at]} and destination ${destinations[at]} came before. ` +
          'Each request counts from 0, so add to each originIndex and destinationIndex the number of places in earlier requests.',
      );
    }
    table[origins[at]][destinations[at]] = element;
  }
  return table;
}

/** A duration is `120s`, or from Google's own clients `{ seconds: '120' }`. */
function numberIn(value: unknown): unknown {
  if (isObject(value)) return Number(value.seconds ?? 0) + Number(value.nanos ?? 0) / 1e9;
  const text = String(value ?? 0);
  return /^[\d.]+s?$/.test(text) ? Number.parseFloat(text) : text;
}
