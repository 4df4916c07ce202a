// To the relaxation, a service level is a copy of the clients that travels free within the level's
// distance. A copy's price is at most its demand times the level's multiplier.
import type { Row, Space } from '@roundtable/metrics';
import type { Model } from '../model/model.js';
import type { Best, Search, Start } from '../model/search.js';
import { derived, HitList, listingOnly } from '../model/views.js';
import type { Service } from '../question/costs.js';

/**
 * What the relaxation works on. Its clients are the real ones and then the copies, level by level,
 * and the prices that it offers are merged into one for each real client.
 */
export function withCopies(
  model: Model,
  best: Best,
  start: Start,
): Pick<Search, 'model' | 'best' | 'start'> {
  const { service = [], demands, travel, hasGaps } = model;
  if (service.length === 0) return { model, best, start };
  const count = demands.length;
  const lengthened = (values: Float64Array, others = 0): Float64Array =>
    new Float64Array((service.length + 1) * count).map((_, at) =>
      at < count ? values[at] : others,
    );
  // Where travel is free and any site will do, the clients themselves have nothing to pay.
  const real = travel === 'free' && !hasGaps ? [] : [...model.clients];
  const demanding = [...model.clients].filter((client) => demands[client] > 0);
  const copies = service.flatMap((_, level) => demanding.map((at) => (level + 1) * count + at));
  const weights = lengthened(model.weights);
  return {
    model: {
      ...model,
      weights,
      demands: weights.map((_, at) => demands[at % count]),
      penalties: model.penalties && lengthened(model.penalties, Infinity),
      sites: model.sites.slice(),
      clients: Int32Array.from([...real, ...copies]),
      space: spaceWithCopies(model.space, count, service),
      firstCopy: real.length,
    },
    start: { ...start, prices: lengthened(start.prices) },
    best: {
      get open() {
        return best.open;
      },
      get cost() {
        return best.cost;
      },
      get gap() {
        return best.gap;
      },
      offerSites: (sites, cost) => best.offerSites(sites, cost),
      noteOpenings: (openings) => best.noteOpenings(openings),
      offerPrices(prices, loads) {
        const merged = prices.slice(0, count);
        // A sum of prices loads a site no more than its parts do together.
        const multipliers = service.map(({ spare }, level) => {
          const own = prices.subarray((level + 1) * count, (level + 2) * count);
          const multiplier = bestMultiplier(own, demands, demanding, spare);
          for (const at of demanding) merged[at] += Math.min(own[at], multiplier * demands[at]);
          return multiplier;
        });
        best.offerPrices(merged, loads, { service: multipliers });
      },
    },
  };
}

/** A higher one gains while the copies that would pay it have more demand than may be left beyond. */
function bestMultiplier(
  prices: Float64Array,
  demands: Float64Array,
  clients: readonly number[],
  spare: number,
): number {
  const rates = prices.map((price, client) => price / demands[client]);
  let demand = 0;
  for (const client of clients.filter((at) => rates[at] > 0).sort((a, b) => rates[b] - rates[a])) {
    demand += demands[client];
    if (demand > spare) return Math.min(rates[client], Number.MAX_VALUE);
  }
  return 0;
}

function spaceWithCopies(space: Space, count: number, service: readonly Service[]): Space {
  const { n, firstClient, toSites, toClients, betweenSites } = space;
  const reaches = [Infinity, ...service.map(({ within }) => within)];
  const hits = new HitList(firstClient + reaches.length * count);
  const marksOfCopy = reaches.map((_, copy) =>
    derived((marks) => {
      const own = new Float64Array(n).fill(Number.NaN);
      own.set(
        marks.subarray(firstClient + copy * count, firstClient + (copy + 1) * count),
        firstClient,
      );
      return own;
    }),
  );
  const ofSites = derived((marks) => marks.subarray(0, n));
  const amongSites = (row: Row): Row => ({
    within: (marks, ...limits) => row.within(ofSites(marks), ...limits),
    nearest: (marks) => row.nearest(ofSites(marks)),
    cheapest: (marks) => row.cheapest(ofSites(marks)),
    kthDistance: (marks, k) => row.kthDistance(ofSites(marks), k),
  });
  return {
    n: hits.ranks.length,
    firstClient,
    betweenSites: { row: (site, horizon) => amongSites(betweenSites.row(site, horizon)) },
    toSites: {
      ...(toSites.order && { order: toSites.order }),
      row(rank, horizon = Infinity) {
        const copy = Math.floor((rank - firstClient) / count);
        return amongSites(toSites.row(rank - copy * count, Math.min(horizon, reaches[copy])));
      },
    },
    toClients: listingOnly((site, horizon) => (marks, radius) => {
      hits.count = 0;
      for (const [copy, reach] of reaches.entries()) {
        const row = toClients.row(site, Math.min(horizon, reach));
        const { count: found, ranks, distances } = row.within(marksOfCopy[copy](marks), radius);
        for (let at = 0; at < found; at++) hits.add(ranks[at] + copy * count, distances[at]);
      }
      return hits;
    }),
  };
}
