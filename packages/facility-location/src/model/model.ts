import {
  type Distances,
  type Marks,
  marksOn,
  type Problem,
  type Row,
  type Space,
  spaceOf,
} from '@roundtable/metrics';
import { figure, InfeasibleError } from '../errors.js';
import type { Costs, Places } from '../question/costs.js';
import { objectiveOf, objectives } from '../question/objectives/index.js';
import { checkedCostsUnder } from '../question/rules/index.js';
import { outOfReach } from '../question/rules/reach.js';
import type { Terms } from '../question/terms.js';
import { leastToHold } from './capacity.js';
import { settledLimits } from './limits.js';
import { underTariff, withinReaches } from './views.js';

/** All that it takes to name and cost a plan. With private rows, the caller has no more. */
export interface CostModel extends Costs {
  readonly clientIds: readonly string[];
  readonly siteIds: readonly string[];
  /** These three only label a result. */
  readonly groups?: Problem['sites']['groups'];
  readonly suppliers?: Problem['suppliers'];
  readonly unit?: Problem['unit'];
  /** The costs before the objective changed them. A result reports these too. */
  readonly stated: Costs;
  /** Every plan's cost is a whole number, so a bound may be rounded up. */
  readonly isIntegral: boolean;
  /** It takes this many sites to hold the load of all clients. */
  readonly leastOpen?: number;
}

/** A problem under its terms, as the search sees it. */
export interface Model extends CostModel {
  readonly distances: Distances;
  readonly space: Space;
  /** The distances themselves, where `space` is a view of them under own reaches or a tariff. */
  readonly routes?: Space | undefined;
  /** Client-site pairs that have no distance. */
  readonly missingPairs: number;
  /** Whether some client cannot use some site. */
  readonly hasGaps: boolean;
  /** The sites that may open, and the clients that affect the answer, each with near ones together. */
  readonly sites: Int32Array;
  readonly clients: Int32Array;
  /** For a relaxation with service levels: where in `clients` their copies begin. */
  readonly firstCopy?: number;
  /** Its clients are cells of the real ones. */
  readonly isLevel?: true;
}

export const hasDistances = (model: CostModel): model is Model => 'space' in model;

/** Whether a plan is just its sites, and costs the sum of what each client pays at the nearest. */
export const isBySum = ({ travel, capacity }: CostModel): boolean =>
  travel !== 'longest' && !capacity;

/** Whether it has a rule that cells and renumbered points know nothing of. */
export const hasRules = ({ limits, routes, capacity }: Model): boolean =>
  limits !== undefined || routes !== undefined || capacity?.floors !== undefined;

export function costModelOf(places: Places, terms: Terms, areDistancesWhole: boolean): CostModel {
  const stated = checkedCostsUnder(places, terms);
  const recosted = { ...stated, ...objectiveOf(terms).recost(stated) };
  const costs = { ...recosted, ...settledLimits(recosted) };
  const { travel, capacity, penalties, weights, openingCosts } = costs;
  // A part of a client pays a part of its costs, unless it has none.
  const paysInParts = capacity?.isSplit && (travel !== 'free' || penalties);
  const isIntegral =
    (travel === 'free' || (travel === 'summed' && areDistancesWhole)) &&
    !paysInParts &&
    !costs.tariff &&
    [weights, openingCosts, penalties].every((amounts) => amounts?.every(Number.isInteger) ?? true);
  const { clients, sites, suppliers, unit } = places;
  const labels = {
    clientIds: clients.ids,
    siteIds: sites.ids,
    groups: sites.groups,
    suppliers,
    unit,
  };
  return { ...costs, ...labels, stated, isIntegral };
}

/**
 * Throws if the terms are at fault, or some client has no site at all that it may use. A `sibling`,
 * which is a model of the same problem, lends its index.
 */
export function modelOf(problem: Problem, terms: Terms, sibling?: Model): Model {
  const costModel = costModelOf(problem, terms, areWhole(problem.distances));
  const clientCount = costModel.weights.length;
  const siteCount = costModel.costs.length;
  // A fresh object, so that the index cached for it cannot outlive this solve.
  const distances = sibling?.distances ?? { ...problem.distances };
  const space = spaceOf(distances, clientCount, siteCount);
  const missingPairs =
    sibling?.missingPairs ?? countMissing(distances, space, clientCount, siteCount);
  const model = viewed(modelOn(costModel, distances, space, missingPairs));
  const { penalties, capacity, hasGaps, limits, coverTimes = 1 } = model;
  if (penalties) return model;
  const allowed = allowedMarks(model);
  const stranded = model.clientIds.filter(
    (_, client) => hasGaps && !isCovered(rowOfClient(model, client), allowed, coverTimes),
  );
  if (stranded.length > 0) throw outOfReach(stranded, terms, model);
  checkService(model);
  if (!capacity) return model;
  const leastOpen = leastToHold(model, capacity, terms);
  return {
    ...model,
    leastOpen,
    limits: limits && { ...limits, least: Math.max(limits.least, leastOpen) },
  };
}

export const isCovered = (row: Row, open: Marks, times: number): boolean =>
  times > 1 ? row.kthDistance(open, times) < Infinity : row.nearest(open) !== undefined;

/** Throws if a service level is out of reach with every site open. */
function checkService(model: Model): void {
  const { service = [], demands } = model;
  const total = demands.reduce((sum, demand) => sum + demand, 0);
  for (const { stated, within, spare } of service) {
    const near = { ...model, maxDistance: Math.min(model.maxDistance, within) };
    const beyond = demands.reduce(
      (sum, demand, client) =>
        rowOfClient(near, client).nearest(allowedMarks(model)) ? sum : sum + demand,
      0,
    );
    if (beyond <= spare) continue;
    throw new InfeasibleError(
      `--service ${stated.share}@${stated.within} cannot be met: with every site open, a demand of ` +
        `${figure(beyond)} of ${figure(total)} is further away. Lower the share, raise the distance, or add sites.`,
    );
  }
}

/** Under a tariff, a client's weight is its demand, and its "distance" what a unit of that pays. */
function viewed(model: Model): Model {
  const { space: routes, reaches, tariff, maxDistance, demands } = model;
  if (!reaches && !tariff) return model;
  const space = reaches ? withinReaches(routes, reaches) : routes;
  if (!tariff) return { ...model, routes, space };
  const charged = underTariff(space, tariff, maxDistance);
  return { ...model, routes, space: charged, weights: demands, maxDistance: Infinity };
}

/** The same model where every client reaches every site that it has a route to. */
export function withoutReach(model: Model): Model {
  const { routes = model.space } = model;
  const lifted = { reaches: undefined, coverTimes: undefined, maxDistance: Infinity };
  return viewed({ ...model, ...lifted, space: routes, routes: undefined });
}

/** A relaxation of the model, over the distances themselves. Least loads go with the capacities. */
export function withoutRules(model: Model): Model {
  const { routes = model.space, tariff, stated, missingPairs } = model;
  const { weights, maxDistance } = tariff ? stated : model;
  return {
    ...withoutCapacities(model),
    space: routes,
    routes: undefined,
    limits: undefined,
    reaches: undefined,
    tariff: undefined,
    service: undefined,
    coverTimes: undefined,
    weights,
    maxDistance,
    hasGaps: missingPairs > 0 || maxDistance < Infinity,
  };
}

/** These costs over these distances, unchecked. */
export function modelOn(
  costModel: CostModel,
  distances: Distances,
  space: Space,
  missingPairs: number,
): Model {
  const { weights, costs, maxDistance, capacity, penalties, travel } = costModel;
  const hasGaps = missingPairs > 0 || maxDistance < Infinity || costModel.reaches !== undefined;
  const order = space.toSites.order ?? Int32Array.from({ length: space.n }, (_, rank) => rank);
  const everyClient = order
    .filter((rank) => rank >= space.firstClient)
    .map((rank) => rank - space.firstClient);
  // In the paper's problem, a client without demand matters only if it might be left unserved.
  const allMatter = hasGaps || capacity || penalties || travel !== 'summed';
  const stakes = costModel.tariff || costModel.service ? costModel.demands : weights;
  const paying = everyClient.filter((client) => allMatter || stakes[client] > 0);
  return {
    ...costModel,
    distances,
    space,
    missingPairs,
    hasGaps,
    sites: order.filter((rank) => rank < costs.length && costs[rank] < Infinity),
    clients: paying.length > 0 ? paying : everyClient.slice(0, 1),
  };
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

const marksOfLists = new WeakMap<Int32Array, Marks>();

/** Marks on all sites that may open. They are kept, since an index of many takes a while to build. */
export function allowedMarks(model: Model): Marks {
  const marks = marksOfLists.get(model.sites) ?? siteMarks(model, model.sites);
  marksOfLists.set(model.sites, marks);
  return marks;
}

/** The same clients and reach, with every site at 1 and travel free. */
export function countingSites(model: Model): Model {
  return { ...model, ...objectives.fewest.recost(model), isIntegral: true };
}

export function withoutCapacities(model: Model): Model {
  return { ...model, capacity: undefined, leastOpen: 0 };
}
