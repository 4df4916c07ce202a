import { type PointDistances, spaceOf } from '@roundtable/metrics';
import { union } from './candidates.js';
import { hasRules, type Model } from './model.js';
import { spreadOut } from './rough.js';
import { type Search, varied } from './search.js';

/** New numbers for sites or clients. */
interface Numbering {
  /** By new number. */
  readonly old: Int32Array;
  /** By old number: the new one of the point that stands for it. */
  readonly fresh: Int32Array;
}

/** Step after step asks for the same model. */
const models = new WeakMap<Model, { model: Model; sites: Numbering; clients: Numbering }>();

/**
 * The same search with points numbered along the index, so that neighbours in space are neighbours
 * in memory, and with one point standing for all at its place. On 100,000 points in random order the
 * numbering halves the time of the relaxation. Not for capacities, under which twins are not alike.
 */
export function renumbered(search: Search): Search {
  const { best, start } = search;
  const { distances } = search.model;
  if (distances.kind !== 'points' || hasRules(search.model)) return search;
  const { model, sites, clients } = models.get(search.model) ?? renumber(search.model, distances);
  models.set(search.model, { model, sites, clients });
  // Both go by demand, but one of them may be 0 throughout.
  const [weights, totals] = [search.model, model].map((each) => each.penalties ?? each.weights);
  const toFresh = (open: Int32Array): Int32Array => open.map((site) => sites.fresh[site]).sort();
  const shareOf = (client: number): number => {
    const total = totals[clients.fresh[client]];
    return total > 0
      ? weights[client] / total
      : Number(clients.old[clients.fresh[client]] === client);
  };
  return varied(search, {
    model,
    start: {
      ...start,
      open: union(toFresh(start.open)),
      prices: summed(start.prices, clients),
      radii: pick(start.radii, sites.old),
      openings: start.openings && openingsOfLeaders(start.openings, sites),
    },
    best: {
      get open() {
        return best.open && distinct(toFresh(best.open), model);
      },
      get cost() {
        return best.cost;
      },
      get gap() {
        return best.gap;
      },
      offerSites: (open, cost) =>
        best.offerSites(
          Array.from(open, (site) => sites.old[site]),
          cost,
        ),
      offerPrices: (prices, loads) =>
        best.offerPrices(
          prices.map((_, client) => prices[clients.fresh[client]] * shareOf(client)),
          pick(loads, sites.fresh),
        ),
      noteOpenings: (openings) =>
        best.noteOpenings(
          openings.map((_, site) =>
            sites.old[sites.fresh[site]] === site ? openings[sites.fresh[site]] : Number.NaN,
          ),
        ),
    },
  });
}

function openingsOfLeaders(openings: Float64Array, { fresh }: Numbering): Float64Array {
  const sums = openings.map(() => Number.NaN);
  for (const [site, opening] of openings.entries()) {
    if (opening >= 0) sums[fresh[site]] = Math.min(1, (sums[fresh[site]] || 0) + opening);
  }
  return sums;
}

/** A plan of K sites may have two at one place. Any other site will do for the second. */
function distinct(open: Int32Array, model: Model): Int32Array {
  const kept = [...new Set(open)];
  if (kept.length === open.length) return open;
  return spreadOut({ ...model, kept }, model.sites, model.sitesWanted);
}

function renumber(
  model: Model,
  points: PointDistances,
): { model: Model; sites: Numbering; clients: Numbering } {
  const { space, costs, kept, sitesWanted } = model;
  const order = space.toSites.order ?? new Int32Array(0);
  const along = (first: number, end: number): Int32Array =>
    order.filter((rank) => rank >= first && rank < end).map((rank) => rank - first);
  const siteOrder = along(0, costs.length);
  const clientOrder = along(space.firstClient, space.n);
  // Under GEO two points at one place are 1 apart.
  const merges = points.geometry !== 'GEO';
  const isKept = new Set(kept);
  const byCost = (a: number, b: number): number =>
    Number(isKept.has(b)) - Number(isKept.has(a)) || costs[a] - costs[b];
  const clients = numbering(
    clientOrder,
    merges ? leadersOf(points, points.clients, model.clients) : undefined,
  );
  let siteLeaders = merges
    ? leadersOf(points, points.sites ?? points.clients, model.sites, byCost)
    : undefined;
  for (const site of kept) siteLeaders?.delete(site);
  // With K, a cheap second site at one place may be the best way to make up the number.
  const needsAll =
    sitesWanted > 0 &&
    (model.sites.length - (siteLeaders?.size ?? 0) < 2 * sitesWanted ||
      model.sites.some(
        (site) => !isKept.has(site) && costs[site] !== model.openingCosts[model.sites[0]],
      ));
  if (needsAll) siteLeaders = undefined;
  const sites = numbering(siteOrder, siteLeaders);

  const distances = {
    ...points,
    clients: pick(points.clients, clients.old, points.dimension),
    sites: points.sites && pick(points.sites, sites.old, points.dimension),
  };
  const leading = (all: Int32Array, { old, fresh }: Numbering): Int32Array =>
    all.filter((at) => old[fresh[at]] === at).map((at) => fresh[at]);
  return {
    sites,
    clients,
    model: {
      ...model,
      distances,
      space: spaceOf(distances, clients.old.length, sites.old.length),
      weights: summed(model.weights, clients),
      penalties: model.penalties && summed(model.penalties, clients),
      costs: pick(costs, sites.old),
      openingCosts: pick(model.openingCosts, sites.old),
      kept: kept.map((site) => sites.fresh[site]),
      sites: leading(model.sites, sites),
      clients: leading(model.clients, clients),
    },
  };
}

/** For each of `members` that shares its place with one that comes before it, the first of those. */
function leadersOf(
  { dimension }: PointDistances,
  coordinates: Float64Array,
  members: Int32Array,
  precedence: (a: number, b: number) => number = () => 0,
): Map<number, number> {
  const byPlace = (a: number, b: number): number => {
    for (let axis = 0; axis < dimension; axis++) {
      const apart = coordinates[a * dimension + axis] - coordinates[b * dimension + axis];
      if (apart !== 0) return apart;
    }
    return 0;
  };
  const sorted = members.toSorted((a, b) => byPlace(a, b) || precedence(a, b) || a - b);
  const leaders = new Map<number, number>();
  for (let at = 1, first = 0; at < sorted.length; at++) {
    if (byPlace(sorted[first], sorted[at]) === 0) leaders.set(sorted[at], sorted[first]);
    else first = at;
  }
  return leaders;
}

function numbering(old: Int32Array, leaders: ReadonlyMap<number, number> | undefined): Numbering {
  const fresh = new Int32Array(old.length);
  for (let at = 0; at < old.length; at++) fresh[old[at]] = at;
  for (const [member, leader] of leaders ?? []) fresh[member] = fresh[leader];
  return { old, fresh };
}

/** The values, `width` to an item, of the items that `indexes` lists. */
function pick(values: Float64Array, indexes: Int32Array, width = 1): Float64Array {
  return values.map((_, at) => values[indexes[Math.floor(at / width)] * width + (at % width)]);
}

function summed(values: Float64Array, { fresh }: Numbering): Float64Array {
  const sums = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) sums[fresh[at]] += values[at];
  return sums;
}
