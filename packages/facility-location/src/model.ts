import {
  type Distances,
  type Marks,
  marksOn,
  type Problem,
  type Row,
  type Space,
  spaceOf,
} from '@roundtable/metrics';
import type { Terms } from './options.js';
import { applyTerms, type SiteTerms } from './site-terms.js';

/** A problem under its terms, as the search sees it. */
export interface Model extends SiteTerms {
  readonly distances: Distances;
  readonly space: Space;
  /** Demand times cost per distance, by client. */
  readonly weights: Float64Array;
  /** K, or 0 if any number of sites will do. */
  readonly sitesWanted: number;
  readonly maxDistance: number;
  /** Client-site pairs that have no distance. */
  readonly missingPairs: number;
  /** Whether some client cannot use some site. */
  readonly hasGaps: boolean;
  /** Every plan's cost is a whole number, so a bound may be rounded up. */
  readonly isIntegral: boolean;
  /** The sites that may open, and the clients that affect the answer, each with near ones together. */
  readonly sites: Int32Array;
  readonly clients: Int32Array;
}

/** What a result needs of a problem. With private rows, the distances are not among it. */
export type Parties = Pick<Problem, 'clients' | 'sites'>;
/** What it needs of a model: all that prices a plan whose distances are known. */
export type Tariff = Pick<
  Model,
  'weights' | 'openingCosts' | 'costs' | 'kept' | 'sunkCost' | 'sitesWanted' | 'isIntegral'
>;

export function modelOf(problem: Problem, terms: Terms): Model {
  const { costPerDistance = 1, open = 0, maxDistance = Infinity } = terms;
  const siteTerms = applyTerms(problem.sites, terms);
  const weights = problem.clients.demands.map((demand) => demand * costPerDistance);
  const siteCount = siteTerms.costs.length;
  // A fresh object, so that the index cached for it cannot outlive this solve.
  const distances = { ...problem.distances };
  const space = spaceOf(distances, weights.length, siteCount);
  const missingPairs = countMissing(distances, space, weights.length, siteCount);
  const hasGaps = missingPairs > 0 || maxDistance < Infinity;

  const order = space.toSites.order ?? Int32Array.from({ length: space.n }, (_, rank) => rank);
  const everyClient = order
    .filter((rank) => rank >= space.firstClient)
    .map((rank) => rank - space.firstClient);
  // A client without demand matters only if it might be left unserved.
  const paying = everyClient.filter((client) => hasGaps || weights[client] > 0);
  return {
    ...siteTerms,
    distances,
    space,
    weights,
    maxDistance,
    missingPairs,
    hasGaps,
    sitesWanted: open,
    isIntegral:
      weights.every(Number.isInteger) &&
      siteTerms.openingCosts.every(Number.isInteger) &&
      areWhole(distances),
    sites: order.filter((rank) => rank < siteCount && siteTerms.costs[rank] < Infinity),
    clients: paying.length > 0 ? paying : everyClient.slice(0, 1),
  };
}

function countMissing(distances: Distances, space: Space, clients: number, sites: number): number {
  if (distances.kind === 'points') return 0;
  const everySite = new Float64Array(space.n);
  let missing = clients * sites;
  for (let client = 0; client < clients; client++) {
    missing -= space.toSites.row(space.firstClient + client).within(everySite, Infinity).count;
  }
  return missing;
}

function areWhole(distances: Distances): boolean {
  if (distances.kind === 'points') {
    return distances.geometry !== 'euclidean' && distances.geometry !== 'great-circle';
  }
  const values = distances.kind === 'graph' ? (distances.graph.lengths ?? []) : distances.values;
  for (let at = 0; at < values.length; at++)
    if (Math.floor(values[at]) !== values[at]) return false;
  return true;
}

export function rowOfClient({ space, maxDistance }: Model, client: number): Row {
  return space.toSites.row(space.firstClient + client, maxDistance);
}

export function siteMarks({ space }: Model, sites: Iterable<number>): Marks {
  return marksOn(space.n, sites);
}
