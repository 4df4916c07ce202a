// A plan whose cost rests on a few numbers that are unlike the rest.

import type { Reading } from '../reading.js';
import { quoteSome } from '../wording.js';
import type { Plan } from '../write/plan-tables.js';

/** What tools and people write for no route: nines, a power of ten, or the largest integer. */
const MARKER = /^(9{3,}|10{3,}|32767|65535|2147483647|4294967295)$/;
/** How many times the next value a repeated one must be: if it is spelt as a marker, and if not. */
const MARKER_GAP = 1.5;
const REPEATED_GAP = 20;
/** Values stand out if they are this many times all the others, and at most this share of them. */
const OUTLIER_GAP = 50;
const DEMAND_GAP = 1000;
const FEW = 0.1;
/** The others must be enough to show what is usual. */
const LEAST_USUAL = 3;
const NEARLY_ALL = 0.9;

/** Warnings for a plan that may answer another question than the one that was meant. */
export function doubtsAboutPlan(reading: Reading, plan: Pick<Plan, 'assignments'>): string[] {
  // A benchmark's large numbers are meant.
  if (/^(TSPLIB|UflLib|OR-Library)/.test(reading.format)) return [];
  const doubt = noRouteMarker(reading, plan) ?? farClients(reading, plan) ?? heavyClients(reading);
  return doubt ? [doubt] : [];
}

/** The plan uses a value that the table repeats, far above all its others. */
function noRouteMarker(
  { problem: { distances } }: Reading,
  { assignments }: Pick<Plan, 'assignments'>,
): string | undefined {
  if (distances.kind !== 'matrix' && distances.kind !== 'pairs') return undefined;
  const longest = assignments.reduce((most, { distance }) => Math.max(most, distance), 0);
  let repeats = 0;
  let next = 0;
  for (const value of distances.values) {
    if (value === longest) repeats++;
    else if (value > next && value < Infinity) next = value;
  }
  const isMarker = MARKER.test(String(longest).replace('.', ''));
  // A table of one set of places has each distance twice.
  const isRepeated = repeats > (isMarker ? 0 : 2);
  if (!isRepeated || next === 0 || longest < next * (isMarker ? MARKER_GAP : REPEATED_GAP)) {
    return undefined;
  }
  const clients = assignments.flatMap(({ client, distance }) =>
    distance === longest ? client : [],
  );
  return (
    `The plan serves ${quoteSome(clients, 3)} at a distance of ${longest}, where every other ` +
    `value is at most ${next}. If it stands for no route, pass --unreachable ${longest}, and ` +
    '--unserved-cost if a client may then go unserved.'
  );
}

function farClients(
  { problem: { clients, distances } }: Reading,
  { assignments }: Pick<Plan, 'assignments'>,
): string | undefined {
  const least = leastOutlier(
    Float64Array.from(assignments, ({ distance }) => distance),
    OUTLIER_GAP,
  );
  if (least === undefined) return undefined;
  const demands = new Map(clients.ids.map((id, client) => [id, clients.demands[client]]));
  const costOf = (some: Plan['assignments']): number =>
    some.reduce(
      (sum, { client, distance, share = 1 }) => sum + share * distance * (demands.get(client) ?? 0),
      0,
    );
  const far = assignments.filter(({ distance }) => distance >= least);
  if (costOf(far) <= NEARLY_ALL * costOf(assignments)) return undefined;
  const isListed = distances.kind === 'matrix' || distances.kind === 'pairs';
  const remedy = isListed
    ? `Check its unit or, if it stands for no route, pass --unreachable ${least}.`
    : 'Check the position.';
  return (
    `Nearly all the cost of travel is that of ${quoteSome(
      far.map(({ client }) => client),
      3,
    )}, ` + `at over ${OUTLIER_GAP} times the distance of any other client. ${remedy}`
  );
}

function heavyClients({ problem: { clients } }: Reading): string | undefined {
  const { ids, demands } = clients;
  const least = leastOutlier(demands, DEMAND_GAP);
  if (least === undefined) return undefined;
  const heavy = ids.filter((_, client) => demands[client] >= least);
  return (
    `The demand of ${quoteSome(heavy, 3)} is over ${DEMAND_GAP} times that of any other client, ` +
    'and decides the plan. If it is a total, in another unit or a code for unknown, correct it.'
  );
}

/** The least of a few values that are each `gap` times all the others, if there are such. */
function leastOutlier(values: Float64Array, gap: number): number | undefined {
  const sorted = values.filter((value) => value > 0).sort();
  const first = Math.max(LEAST_USUAL, sorted.length - Math.ceil(FEW * sorted.length));
  for (let at = first; at < sorted.length; at++) {
    if (sorted[at] > gap * sorted[at - 1]) return sorted[at];
  }
  return undefined;
}
