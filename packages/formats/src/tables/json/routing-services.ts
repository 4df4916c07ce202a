// The services that answer with one object. Each reader returns nothing for another's answer.
import { InputError } from '@roundtable/metrics';
import { counted, grouped, quoteSome } from '../../wording.js';
import { unitNamed } from '../number-spelling.js';
import { fieldOf, isObject, type JsonObject } from '../records.js';
import { type Answer, listOf, pluck, type Rows, rowsOf } from './routing-answer.js';

const OSRM_LISTS = ['durations', 'distances', 'sources', 'destinations', 'fallback_speed_cells'];
/** A place that a service had to move further than this to reach a road is worth a warning. */
const FAR_METRES = 500;

export function answerIn(name: string, root: JsonObject): Answer | undefined {
  return (
    graphHopper(root) ?? osrm(root) ?? valhalla(root) ?? here(name, root) ?? distanceMatrix(root)
  );
}

/** The answer to a batch request holds the same under `solution`. */
function graphHopper(root: JsonObject): Answer | undefined {
  const { distances, times, info } = isObject(root.solution) ? root.solution : root;
  const copyrights = fieldOf(info, 'copyrights') ?? root.copyrights;
  if (!Array.isArray(copyrights) || !Array.isArray(distances ?? times)) return undefined;
  return {
    service: 'GraphHopper',
    distances: rowsOf(distances),
    durations: rowsOf(times),
    durationsKey: 'times',
    lengthUnit: 'metres',
  };
}

/** openrouteservice has the same shape, and echoes its unit under `metadata`, or `info` before version 5. */
function osrm(root: JsonObject): Answer | undefined {
  const lists = Object.keys(root).filter((key) => Array.isArray(root[key]));
  const isAnswer = ['code', 'sources', 'metadata'].some((key) => key in root);
  if (!isAnswer || !lists.every((key) => OSRM_LISTS.includes(key))) return undefined;
  if (!Array.isArray(listOf(root.durations ?? root.distances)[0])) return undefined;
  const about = root.metadata ?? root.info;
  const guessed = listOf(root.fallback_speed_cells).length;
  const farthest = [...listOf(root.sources), ...listOf(root.destinations)]
    .map((end) => Number(fieldOf(end, 'distance') ?? fieldOf(end, 'snapped_distance') ?? 0))
    .reduce((a, b) => Math.max(a, b), 0);
  return {
    service: about ? 'openrouteservice' : 'OSRM',
    distances: rowsOf(root.distances),
    durations: rowsOf(root.durations),
    lengthUnit: unitNamed(String(fieldOf(fieldOf(about, 'query'), 'units'))) ?? 'metres',
    origins: root.sources,
    destinations: root.destinations,
    remarks: [
      guessed > 0 &&
        `a straight line stands in for ${counted(guessed, 'pair')} without a route. To leave those out, ask without fallback_speed.`,
      farthest > FAR_METRES &&
        `the service moved places up to ${grouped(Math.round(farthest))} m to reach a road, which is not counted. Check the positions.`,
    ],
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

/** Each list holds the rows end to end. A pair with an error code has a number too, but no route. */
function here(name: string, { matrix }: JsonObject): Answer | undefined {
  if (!isObject(matrix) || !('numOrigins' in matrix)) return undefined;
  const height = Number(matrix.numOrigins);
  const width = Number(matrix.numDestinations);
  const listAt = (key: string): unknown[] => {
    const list = listOf(matrix[key]);
    const fits = Number.isInteger(height) && width >= 1 && list.length === height * width;
    if (list.length === 0 || fits) return list;
    throw new InputError(
      `${name}: ${key} does not have a value for each origin and destination. Ask again.`,
    );
  };
  const codes = listAt('errorCodes');
  const rowsAt = (key: string): Rows => {
    const values = listAt(key).map((value, pair) => (codes[pair] ? null : value));
    return Array.from({ length: values.length && height }, (_, row) =>
      values.slice(row * width, (row + 1) * width),
    );
  };
  const failed = codes.filter(Boolean);
  return {
    service: 'HERE',
    distances: rowsAt('distances'),
    durations: rowsAt('travelTimes'),
    durationsKey: 'travelTimes',
    lengthUnit: 'metres',
    remarks: [failures(failed, 'error code')],
  };
}

/** A `value` is in metres or seconds, whatever the `text` beside it says. */
function distanceMatrix(root: JsonObject): Answer | undefined {
  const elements = listOf(root.rows).map((row) => listOf(fieldOf(row, 'elements')));
  if (!('origin_addresses' in root) && !elements[0]?.length) return undefined;
  const [distances, durations, inTraffic] = ['distance', 'duration', 'duration_in_traffic'].map(
    (key) => pluck(pluck(elements, key), 'value'),
  );
  const hasTraffic = inTraffic.flat().some((value) => value !== undefined);
  const failed = pluck(elements, 'status')
    .flat()
    .filter((status) => status !== undefined && status !== 'OK' && status !== 'ZERO_RESULTS');
  return {
    service: 'Google Distance Matrix',
    distances,
    durations,
    // It is left out for a route on which the traffic is not known.
    duration_in_traffic: hasTraffic
      ? inTraffic.map((row, from) => row.map((value, to) => value ?? durations[from][to]))
      : [],
    lengthUnit: 'metres',
    origins: root.origin_addresses,
    destinations: root.destination_addresses,
    remarks: [failures(failed, 'status')],
  };
}

/** A remark on the pairs that the service could not work out, given the code of each. */
export function failures(codes: readonly unknown[], noun: string): string | false {
  const kinds = quoteSome([...new Set(codes.map(String))]);
  return (
    codes.length > 0 &&
    `took ${counted(codes.length, 'pair')} with the ${noun} ${kinds} for having no route. Check those places, and ask again.`
  );
}
