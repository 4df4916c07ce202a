// A limit on distance that is most likely in another unit than the distances.

import { marksOn, type PointDistances, type Problem, spaceOf } from '@roundtable/metrics';
import type { Reading } from '../reading.js';
import { grouped } from '../wording.js';

/** Units differ by 60 times or more, and a limit is seldom under a tenth of the longest distance. */
const FAR_BEYOND = 5;
const KM_PER_DEGREE = 111.2;
const SMALLER_UNITS: Readonly<Record<string, readonly [name: string, symbol: string]>> = {
  km: ['metres', 'm'],
  miles: ['metres', 'm'],
  minutes: ['seconds', 's'],
  hours: ['minutes', 'min'],
};

/** `given` is the limit as it was typed after `flag`, and `limit` the same in the problem's unit. */
export function doubtsAboutLimit(
  { problem, unit }: Reading,
  given: number | string,
  limit: number,
  flag: string = '--max-distance ',
): string[] {
  const longest = longestAtMost(problem);
  if (!(longest > 0 && limit > FAR_BEYOND * longest && limit < Infinity)) return [];
  const suffix = unit ? ` ${unit}` : '';
  const size = longest < 10 ? Number(longest.toPrecision(2)) : grouped(Math.ceil(longest));
  const smaller = Number(given) === limit ? SMALLER_UNITS[unit ?? ''] : undefined;
  const remedy = smaller
    ? `If you meant ${smaller[0]}, pass ${flag}${given}${smaller[1]}.`
    : 'Check that it is in the unit of the distances.';
  return [
    `A limit of ${limit}${suffix} is far beyond every distance, since none is above about ` +
      `${size}${suffix}, and so it rules nothing out. ${remedy}`,
  ];
}

/** The same for the clients' own limits, of which the shortest says most. */
export function doubtsAboutReaches({ problem, unit }: Reading, reaches: Float64Array): string[] {
  const shortest = reaches
    .filter((reach) => !Number.isNaN(reach))
    .reduce((least, reach) => Math.min(least, reach), Infinity);
  const longest = longestAtMost(problem);
  if (!(longest > 0 && shortest > FAR_BEYOND * longest && shortest < Infinity)) return [];
  return [
    `Even the shortest reach, ${shortest}${unit ? ` ${unit}` : ''}, is far beyond every distance, and ` +
      'so none rules anything out. If they are in another unit, write it in the header, as in "reach (m)".',
  ];
}

/** The longest distance of a table. For points and graphs, a bound that takes one pass. */
function longestAtMost({ distances }: Problem): number {
  if (distances.kind === 'points') return diagonalOf(distances);
  if (distances.kind !== 'graph') return longestOf(distances.values);
  // No two places are further apart than the way through a third.
  const { clients, sites, graph } = distances;
  const all = (): Int32Array => Int32Array.from({ length: graph.n }, (_, vertex) => vertex);
  const ends = clients ? Int32Array.from([...clients, ...(sites ?? [])]) : all();
  const star = spaceOf({ ...distances, clients: ends.subarray(0, 1), sites: ends }, 1, ends.length);
  const hits = star.toSites.row(star.firstClient).within(marksOn(star.n, ends.keys()), Infinity);
  return 2 * longestOf(hits.distances.subarray(0, hits.count));
}

function longestOf(values: Float64Array): number {
  let longest = 0;
  for (const value of values) if (value > longest && value < Infinity) longest = value;
  return longest;
}

function diagonalOf({ clients, sites, dimension, geometry }: PointDistances): number {
  const lows = new Float64Array(dimension).fill(Infinity);
  const highs = new Float64Array(dimension).fill(-Infinity);
  for (const points of sites ? [clients, sites] : [clients]) {
    for (let at = 0; at < points.length; at++) {
      lows[at % dimension] = Math.min(lows[at % dimension], points[at]);
      highs[at % dimension] = Math.max(highs[at % dimension], points[at]);
    }
  }
  const diagonal = Math.sqrt(highs.reduce((sum, high, axis) => sum + (high - lows[axis]) ** 2, 0));
  return geometry === 'great-circle' || geometry === 'GEO' ? KM_PER_DEGREE * diagonal : diagonal;
}
