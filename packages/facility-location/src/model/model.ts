import {
  type Distances,
  type Marks,
  marksOn,
  type Problem,
  type Row,
  type Space,
  spaceOf,
} from '@roundtable/metrics';
import type { Terms } from '../options.js';
import type { Objective } from '../result/result.js';
import { type Capacity, capacityOf, leastToHold } from './capacity.js';
import { outOfReach, reachOf } from './reach.js';
import { applyTerms, checkTerms, type SiteTerms } from './site-terms.js';

/** All that it takes to name and cost a plan. With private rows, the caller has no more. */
export interface CostModel extends SiteTerms {
  readonly clientIds: readonly string[];
  readonly siteIds: readonly string[];
  readonly demands: Float64Array;
  /** Demand times cost per distance, by client. */
  readonly weights: Float64Array;
  /** K, or 0 if any number of sites will do. */
  readonly sitesWanted: number;
  /** Every plan's cost is a whole number, so a bound may be rounded up. */
  readonly isIntegral: boolean;
  /** Only `worst` changes how a plan is costed. The others are in the costs and weights. */
  readonly objective: Objective;
  /** By client: what it costs to leave it unserved. Without them, all must be served. */
  readonly penalties?: Float64Array | undefined;
  readonly capacity?: Capacity | undefined;
  /** It takes this many sites to hold the load of all clients. */
  readonly leastOpen?: number;
}

/** A problem under its terms, as the search sees it. */
export interface Model extends CostModel {
  readonly distances: Distances;
  readonly space: Space;
  readonly maxDistance: number;
  /** Client-site pairs that have no distance. */
  readonly missingPairs: number;
  /** Whether some client cannot use some site. */
  readonly hasGaps: boolean;
  /** The sites that may open, and the clients that affect the answer, each with near ones together. */
  readonly sites: Int32Array;
  readonly clients: Int32Array;
}

export const hasDistances = (model: CostModel): model is Model => 'space' in model;

/** Whether a plan is just its sites, and costs the sum of what each client pays at the nearest. */
export const isBySum = ({ objective, capacity }: CostModel): boolean =>
  objective !== 'worst' && !capacity;

export function costModelOf(
  { clients, sites }: Pick<Problem, 'clients' | 'sites'>,
  terms: Terms,
  areDistancesWhole: boolean,
): CostModel {
  const { costPerDistance = 1, open = 0, unservedCost } = terms;
  checkTerms(sites.ids, terms);
  const siteTerms = applyTerms(sites, terms);
  const weights = clients.demands.map((demand) => demand * costPerDistance);
  const penalties =
    unservedCost === undefined ? undefined : clients.demands.map((demand) => demand * unservedCost);
  return {
    ...siteTerms,
    objective: 'cost',
    penalties,
    clientIds: clients.ids,
    siteIds: sites.ids,
    demands: clients.demands,
    weights,
    sitesWanted: open,
    isIntegral:
      areDistancesWhole &&
      !terms.split &&
      (penalties?.every(Number.isInteger) ?? true) &&
      weights.every(Number.isInteger) &&
      siteTerms.openingCosts.every(Number.isInteger),
  };
}

/**
 * Throws if the terms are at fault, or some client has no site at all that it may use. A `sibling`,
 * which is a model of the same problem, lends its index.
 */
export function modelOf(problem: Problem, terms: Terms, sibling?: Model): Model {
  const maxDistance = reachOf(terms, problem.distances);
  const costModel = costModelOf(problem, terms, areWhole(problem.distances));
  const { weights, costs } = costModel;
  const siteCount = costs.length;
  // A fresh object, so that the index cached for it cannot outlive this solve.
  const distances = sibling?.distances ?? { ...problem.distances };
  const space = spaceOf(distances, weights.length, siteCount);
  const missingPairs =
    sibling?.missingPairs ?? countMissing(distances, space, weights.length, siteCount);
  const hasGaps = missingPairs > 0 || maxDistance < Infinity;

  const order = space.toSites.order ?? Int32Array.from({ length: space.n }, (_, rank) => rank);
  const everyClient = order
    .filter((rank) => rank >= space.firstClient)
    .map((rank) => rank - space.firstClient);
  const capacity = capacityOf(problem, terms);
  const { objective = 'cost' } = terms;
  // In the paper's problem, a client without demand matters only if it might be left unserved.
  const allMatter = hasGaps || capacity || costModel.penalties || objective !== 'cost';
  const paying = everyClient.filter((client) => allMatter || weights[client] > 0);
  const model = {
    ...costModel,
    capacity,
    distances,
    space,
    maxDistance,
    missingPairs,
    hasGaps,
    sites: order.filter((rank) => rank < siteCount && costs[rank] < Infinity),
    clients: paying.length > 0 ? paying : everyClient.slice(0, 1),
  };
  if (model.penalties || objective === 'coverage') return model;
  const allowed = siteMarks(model, model.sites);
  const stranded = model.clientIds.filter(
    (_, client) => hasGaps && !rowOfClient(model, client).nearest(allowed),
  );
  if (stranded.length > 0) throw outOfReach(stranded, terms);
  return capacity ? { ...model, leastOpen: leastToHold(model, capacity) } : model;
}

function countMissing(distances: Distances, space: Space, clients: number, sites: number): number {
  if (distances.kind === 'points') return 0;
  if (space.missingPairs !== undefined) return space.missingPairs;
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

/** Whether rows are searches, of points or of a large graph, so that a full row is costly. */
export const isSearched = ({ space }: Model): boolean => space.toSites.order !== undefined;

export function rowOfClient({ space, maxDistance }: Model, client: number): Row {
  return space.toSites.row(space.firstClient + client, maxDistance);
}

export function siteMarks({ space }: Model, sites: Iterable<number>): Marks {
  return marksOn(space.n, sites);
}

/** The same clients and reach, with every site at 1 and travel free. */
export function countingSites(model: Model): Model {
  const costs = model.costs.map((cost) => (cost < Infinity ? 1 : Infinity));
  for (const site of model.kept) costs[site] = 0;
  return {
    ...model,
    objective: 'fewest',
    costs,
    openingCosts: costs.map(() => 1),
    sunkCost: model.kept.length,
    weights: model.weights.map(() => 0),
    sitesWanted: 0,
    isIntegral: true,
  };
}
