// The twin of the rule `anywhere`: free sites become sites of the problem, and prices face all positions.
import { InputError, type PointDistances, type Problem } from '@roundtable/metrics';
import type { Result } from '../question/answer.js';
import type { Terms } from '../question/terms.js';
import { highestLoad } from './anywhere-loads.js';
import { type Findings, TOLERANCE } from './findings.js';
import { formulas } from './formulas.js';
import { pointRuler } from './points.js';
import type { Question } from './question.js';

/** Terms under which a free site would need more than a position. */
const NOT_ANYWHERE = [
  'unservedCost',
  'capacity',
  'capacitated',
  'atMost',
  'atLeast',
  'budget',
  'groupAtMost',
  'groupAtLeast',
  'handlingCost',
  'inboundCost',
  'minLoad',
] as const;

const placeIn = (coordinates: Float64Array, at: number): number[] => [
  coordinates[2 * at],
  coordinates[2 * at + 1],
];

function pointsOf(
  { distances, sites, suppliers }: Problem,
  terms: Partial<Record<keyof Terms, unknown>>,
): PointDistances {
  const { objective = 'cost', openingCost } = terms;
  const isStraight =
    distances.kind === 'points' &&
    distances.dimension === 2 &&
    (distances.geometry === 'euclidean' || distances.geometry === 'great-circle');
  const areAlike = openingCost !== undefined || new Set(sites.costs).size <= 1;
  const hasRules =
    NOT_ANYWHERE.some((key) => terms[key] !== undefined && terms[key] !== false) ||
    (suppliers ?? sites.handlingCosts ?? sites.minLoads) !== undefined;
  if (isStraight && areAlike && objective === 'cost' && !hasRules) return distances;
  throw new InputError(
    '--anywhere is for the objective cost on straight lines, with one opening cost and no other ' +
      'rule but --open and --keep. Give the terms that the solve was given.',
  );
}

/** The problem with the result's free sites after its own. Checks where each site is said to stand. */
export function withFreeSites(
  problem: Problem,
  result: Result,
  terms: Partial<Record<keyof Terms, unknown>>,
  findings: Findings,
): Problem {
  const points = pointsOf(problem, terms);
  const isGlobe = points.geometry === 'great-circle';
  const own = points.sites ?? points.clients;
  const indexes = new Map(problem.sites.ids.map((id, site) => [id, site]));
  const clientIds = new Set(problem.clients.ids);
  // A huge longitude would drown those of the clients in rounding.
  const widest = joined(points.clients, own).reduce(
    (most, at) => Math.max(most, Math.abs(at)),
    360,
  );
  const placed = result.sites.flatMap(({ id, near, x, y, lat, lon }) => {
    const place = (isGlobe ? [lat, lon] : [x, y]).map((value) => value ?? Number.NaN);
    const isOnGlobe = Math.abs(place[0]) <= 90 && Math.abs(place[1]) <= widest;
    if (place.every(Number.isFinite) && (isOnGlobe || !isGlobe)) return { id, near, place };
    const fields = isGlobe ? 'lat and lon' : 'x and y';
    findings.add('sites without a position', `Site "${id}" has no valid ${fields}.`);
    return [];
  });
  for (const { id, place } of placed) {
    const site = indexes.get(id);
    if (site === undefined && clientIds.has(id)) {
      findings.add('ids in use', `The free site "${id}" has the id of a client.`);
    } else if (site !== undefined && placeIn(own, site).some((value, at) => value !== place[at])) {
      findings.add(
        'moved sites',
        `Site "${id}" is given at ${place}, but is at ${placeIn(own, site)}.`,
      );
    }
  }
  checkNearest(problem, points, placed, findings);

  const free = placed.filter(({ id }) => !indexes.has(id));
  const ids = [...problem.sites.ids, ...free.map(({ id }) => id)];
  const { costs } = problem.sites;
  return {
    ...problem,
    sites: { ids, costs: costs && new Float64Array(ids.length).fill(costs[0]) },
    distances: {
      ...points,
      sites: joined(
        own,
        free.flatMap(({ place }) => place),
      ),
    },
  };
}

function joined(first: Float64Array, second: ArrayLike<number>): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function checkNearest(
  { clients, sites }: Problem,
  points: PointDistances,
  placed: readonly { id: string; near: string | undefined; place: number[] }[],
  findings: Findings,
): void {
  if (placed.length === 0) return;
  const ids = [...clients.ids, ...sites.ids];
  const ruler = pointRuler({
    ...points,
    clients: Float64Array.from(placed.flatMap(({ place }) => place)),
    sites: joined(points.clients, points.sites ?? points.clients),
  });
  const search = ruler.among([...ids.keys()]);
  const named = new Map(placed.map(({ near }): [string | undefined, number[]] => [near, []]));
  for (const [place, id] of ids.entries()) named.get(id)?.push(place);
  for (const [at, { id, near }] of placed.entries()) {
    const way = Math.min(...(named.get(near) ?? []).map((place) => ruler.distance(at, place)));
    let isNearest = way < Infinity;
    if (isNearest) {
      search(at, way, (_, distance) => {
        if (distance < way - 2 * ruler.doubt(way)) isNearest = false;
      });
    }
    if (isNearest) continue;
    findings.add('wrong nearest places', `"${near}" is not the nearest place to site "${id}".`);
  }
}

/**
 * What the prices prove for all positions. A price counts up to what its client pays at a kept site.
 * With K, every free site is charged the highest load of any position. Without, the prices are
 * scaled down until that load is within the opening cost. The check may end just above `claimed`.
 */
export function provenAnywhere(
  { distances }: Problem,
  { weights, costs, kept, count, ruler }: Question,
  prices: readonly number[],
  claimed: number,
  sites: number,
): number {
  const { geometry, clients } = distances as PointDistances;
  const [cost] = costs;
  const search = kept.size > 0 ? ruler.among([...kept]) : undefined;
  const bidders = prices.flatMap((price, client) => {
    const weight = weights[client];
    let reach = weight > 0 && Number.isFinite(price) ? price / weight : 0;
    if (!(reach > 0)) return [];
    search?.(client, reach, (_, distance) => {
      reach = Math.min(reach, distance);
    });
    return { place: placeIn(clients, client), weight, reach };
  });
  const earned = bidders.reduce((sum, { weight, reach }) => sum + weight * reach, 0);
  const free = count === undefined ? 0 : Math.max(0, count - kept.size);
  const opening = (kept.size + free) * cost;
  const least = Math.max(cost, opening);
  const perSum = (prices.length + 8) * 2 ** -53;
  const highestIf = (load: number): number =>
    highestLoad(bidders, formulas[geometry], geometry === 'great-circle', {
      claimed: load * (1 - 4 * perSum),
      sites,
    });

  if (!(claimed > least)) return least;
  let bound = opening + earned * (1 - 2 * perSum);
  if (count === undefined) {
    const highest = highestIf((cost * (bound - opening)) / (claimed - opening));
    if (!(highest <= cost)) bound = opening + ((bound - opening) * cost) / highest;
  } else if (free > 0) bound -= free * highestIf((bound - claimed) / free);
  return Math.max(least, bound) || 0;
}

/** Nothing that was said on the way may go beyond the bound that is proven for all positions. */
export function checkEarlierBounds(result: Result, findings: Findings): void {
  const { steps, convergence, protocol, certificate } = result;
  const bounds = [...steps, ...convergence, result].map(({ lowerBound }) => lowerBound);
  const beyond = [...bounds, protocol.alphaBound, protocol.lemmaBound].find(
    (bound) => !(bound <= certificate.bound * (1 + TOLERANCE)),
  );
  if (beyond === undefined) return;
  findings.add(
    'bounds',
    `The result has a bound of ${beyond}, but for all positions its certificate claims only ${certificate.bound}.`,
  );
}
