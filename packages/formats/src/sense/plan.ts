// A plan whose cost rests on a few numbers that are unlike the rest.

import type { Reading } from '../reading.js';
import { quoteSome } from '../wording.js';
import type { Plan } from '../write/plan-tables.js';

type Assigned = Pick<Plan, 'assignments'>;

/** What tools and people write for no route: nines, a power of ten, or the largest integer. */
const MARKER = /^(9{3,}(\.9+)?|10{4,}|32767|65535|2147483\.?647|4294967\.?295)$/;
/** How many times all usual distances a value must be: as a marker, if repeated, and otherwise. */
const MARKER_GAP = 2;
const REPEATED_GAP = 20;
const HUGE_GAP = 1000;
/** Values stand out if they are this many times all the others, and at most this share of them. */
const OUTLIER_GAP = 50;
const DEMAND_GAP = 1000;
const FEW = 0.1;
/** The others must be enough to show what is usual. */
const LEAST_USUAL = 3;
const NEARLY_ALL = 0.9;

/** Warnings for a plan that may answer another question than the one that was meant. */
export function doubtsAboutPlan(reading: Reading, plan: Assigned): string[] {
  // A benchmark's large numbers are meant.
  if (/^(TSPLIB|UflLib|OR-Library)/.test(reading.format)) return [];
  const doubt = noRouteMarker(reading, plan) ?? farClients(reading, plan) ?? heavyClients(reading);
  return doubt ? [doubt] : [];
}

/** The solver's warnings that bear on this input, and then the doubts about its plan. */
export function warningsAboutPlan(
  reading: Reading,
  plan: Assigned & { readonly warnings: readonly string[] },
): string[] {
  // A table of covers holds no distances, so they cannot be faulted for being no metric.
  const isIdle = (warning: string): boolean =>
    reading.maxDistance === 0 && warning.includes('approximation factor does not apply');
  return [...plan.warnings.filter((text) => !isIdle(text)), ...doubtsAboutPlan(reading, plan)];
}

/** The plan uses a value that is far above a table's real distances. */
function noRouteMarker(reading: Reading, plan: Assigned): string | undefined {
  const { distances } = reading.problem;
  if (distances.kind !== 'matrix' && distances.kind !== 'pairs') return undefined;
  const assignments = withFileValues(reading, plan);
  const longest = assignments.reduce((most, { distance }) => Math.max(most, distance), 0);
  if (!standsApart(longest, reading.fileValues ?? distances.values)) return undefined;
  const clients = assignments.filter(({ distance }) => distance === longest);
  return (
    `The plan serves ${clientsOf(clients)} at a distance of ${longest}, far above the table's ` +
    `usual ones. ${ifNoRoute(longest)}`
  );
}

/** Each assignment at the value that the file has for it, before any scale or division. */
function withFileValues(reading: Reading, { assignments }: Assigned): Plan['assignments'] {
  const { clients, sites, distances } = reading.problem;
  if (reading.fileValues === undefined) return assignments;
  const sitesOf = new Map(clients.ids.map((id): [string, string[]] => [id, []]));
  for (const { client, site } of assignments) sitesOf.get(client)?.push(site);
  const width = sites.ids.length;
  const isPairs = distances.kind === 'pairs';
  const used: Plan['assignments'][number][] = [];
  reading.fileValues.forEach((distance, at) => {
    const client = clients.ids[isPairs ? distances.clients[at] : Math.floor(at / width)];
    const site = sites.ids[isPairs ? distances.sites[at] : at % width];
    if (sitesOf.get(client)?.includes(site)) used.push({ client, site, distance });
  });
  return used;
}

function standsApart(longest: number, values: Float64Array): boolean {
  let repeats = 0;
  let next = 0;
  // The values that are tiny beside the longest, less those that are not.
  let balance = 0;
  for (const value of values) {
    if (value === 0 || value === Infinity) continue;
    balance += value * HUGE_GAP < longest ? 1 : -1;
    if (value === longest) repeats++;
    else if (value > next) next = value;
  }
  if (balance > 0) return true;
  if (next === 0) return false;
  if (MARKER.test(String(longest))) return longest > MARKER_GAP * next;
  // A table of one set of places has each distance twice.
  return repeats > 2 && longest > REPEATED_GAP * next;
}

function ifNoRoute(value: number | string): string {
  return (
    `If it stands for no route, pass --unreachable ${value}, and --unserved-cost if a client ` +
    'may then go unserved.'
  );
}

function clientsOf(assignments: Plan['assignments']): string {
  return quoteSome([...new Set(assignments.map(({ client }) => client))], 3);
}

function farClients(reading: Reading, { assignments }: Assigned): string | undefined {
  const { clients, distances, roads } = reading.problem;
  const trips = Float64Array.from(assignments, ({ distance }) => distance);
  const least = leastOutlier(trips, OUTLIER_GAP);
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
  const value = reading.fileValues ? "with the file's value" : least;
  const suspect = distances.kind === 'graph' && !roads ? 'lengths on the way' : 'position';
  const remedy = isListed ? `Check the value. ${ifNoRoute(value)}` : `Check the ${suspect}.`;
  return (
    `Nearly all the cost of travel is that of ${clientsOf(far)}, at over ${OUTLIER_GAP} times ` +
    `the distance of any other client. ${remedy}`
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
