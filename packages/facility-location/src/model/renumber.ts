import { type PointDistances, spaceOf } from '@roundtable/metrics';
import type { Best, Search } from '../incumbent.js';
import type { Model } from './model.js';

/** New numbers for sites or clients: `old[new]`, and its inverse. */
interface Numbering {
  readonly old: Int32Array;
  readonly fresh: Int32Array;
}

/**
 * The same search with points numbered along the index, so that neighbours in space are neighbours
 * in memory. On 100,000 points in random order that halves the time of the relaxation.
 */
export function renumbered(search: Search): Search {
  const known = searches.get(search) ?? renumber(search);
  searches.set(search, known);
  return known;
}

/** Step after step asks for the same. */
const searches = new WeakMap<Search, Search>();

function renumber(search: Search): Search {
  const { model, start, random, isDone, onSpent } = search;
  const { distances, space } = model;
  const { order } = space.toSites;
  if (distances.kind !== 'points' || !order) return search;
  const sites = numbering(order, 0, model.costs.length);
  const clients = numbering(order, space.firstClient, space.n);
  return {
    ...{ random, isDone, onSpent },
    model: renumberModel(model, distances, sites, clients),
    start: {
      ...start,
      open: start.open.map((site) => sites.fresh[site]).sort(),
      prices: pick(start.prices, clients.old),
      radii: pick(start.radii, sites.old),
    },
    best: translated(search.best, sites, clients),
  };
}

function numbering(order: Readonly<Int32Array>, first: number, end: number): Numbering {
  const old = order.filter((rank) => rank >= first && rank < end).map((rank) => rank - first);
  const fresh = new Int32Array(old.length);
  for (let at = 0; at < old.length; at++) fresh[old[at]] = at;
  return { old, fresh };
}

/** The values, `width` to an item, of the items that `indexes` lists. */
function pick(values: Float64Array, indexes: Int32Array, width = 1): Float64Array {
  return values.map((_, at) => values[indexes[Math.floor(at / width)] * width + (at % width)]);
}

function renumberModel(
  model: Model,
  points: PointDistances,
  sites: Numbering,
  clients: Numbering,
): Model {
  const distances = {
    ...points,
    clients: pick(points.clients, clients.old, points.dimension),
    sites: points.sites && pick(points.sites, sites.old, points.dimension),
  };
  return {
    ...model,
    distances,
    space: spaceOf(distances, clients.old.length, sites.old.length),
    weights: pick(model.weights, clients.old),
    costs: pick(model.costs, sites.old),
    openingCosts: pick(model.openingCosts, sites.old),
    kept: model.kept.map((site) => sites.fresh[site]),
    sites: model.sites.map((site) => sites.fresh[site]),
    clients: model.clients.map((client) => clients.fresh[client]),
  };
}

function translated(best: Best, sites: Numbering, clients: Numbering): Best {
  return {
    get open() {
      return best.open?.map((site) => sites.fresh[site]).sort();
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
    offerPrices: (prices, value, surcharge) =>
      best.offerPrices(pick(prices, clients.fresh), value, surcharge),
  };
}
