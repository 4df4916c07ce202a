// Rules on pairs, as views of the distances. The methods take a view's rows for the distances themselves.
import type { Hits, Marks, Match, Metric, Row, Space } from '@roundtable/metrics';
import type { Tariff } from '../question/costs.js';

/** More than rounding can move a cost when it is turned back into a distance. */
const ROUNDING = 4 * Number.EPSILON;

/** Marks that follow from others, made once since an index is built for each. */
export function derived(derive: (marks: Marks) => Marks): (marks: Marks) => Marks {
  const known = new WeakMap<Marks, Marks>();
  return (marks) => {
    const own = known.get(marks) ?? derive(marks);
    known.set(marks, own);
    return own;
  };
}

/** A view's own hits, which its next query overwrites. */
export class HitList implements Hits {
  count = 0;
  readonly ranks: Int32Array;
  readonly distances: Float64Array;

  constructor(capacity: number) {
    this.ranks = new Int32Array(capacity);
    this.distances = new Float64Array(capacity);
  }

  add(rank: number, distance: number): void {
    this.ranks[this.count] = rank;
    this.distances[this.count++] = distance;
  }
}

function unsupported(): never {
  throw new TypeError('A view of the distances does not answer this query.');
}

/** From a site, the solver only ever lists clients. */
export function listingOnly(within: (rank: number, horizon: number) => Row['within']): Metric {
  return {
    row: (rank, horizon = Infinity) => ({
      within: within(rank, horizon),
      nearest: unsupported,
      cheapest: unsupported,
      kthDistance: unsupported,
    }),
  };
}

/** No pair is longer than its client's own reach. */
export function withinReaches(space: Space, reaches: Float64Array): Space {
  const { n, firstClient, toSites, toClients } = space;
  const hits = new HitList(n);
  const reachOf = (rank: number): number => reaches[rank - firstClient];
  // Marks that hold the reaches spare the index the clients whose reach is short.
  const atReach = derived((marks) => marks.map((mark, rank) => (mark >= 0 ? reachOf(rank) : mark)));
  const upToReach = derived((marks) => marks.map((mark, rank) => Math.min(mark, reachOf(rank))));
  return {
    ...space,
    toSites: {
      ...(toSites.order && { order: toSites.order }),
      row: (rank, horizon = Infinity) => toSites.row(rank, Math.min(horizon, reachOf(rank))),
    },
    toClients: listingOnly((site, horizon) => (marks, radius) => {
      const row = toClients.row(site, horizon);
      if (radius === Infinity) return row.within(atReach(marks), 0);
      if (radius === 0) return row.within(upToReach(marks), 0);
      const { count, ranks, distances } = row.within(marks, radius);
      hits.count = 0;
      for (let at = 0; at < count; at++) {
        if (distances[at] <= reachOf(ranks[at])) hits.add(ranks[at], distances[at]);
      }
      return hits;
    }),
  };
}

/** By site: all that it adds to a unit of demand. */
export function chargesOf({ handling, inbound }: Tariff): Float64Array {
  const charges = handling ?? inbound ?? new Float64Array(0);
  return handling && inbound ? charges.map((charge, site) => charge + inbound[site]) : charges;
}

/** What a unit of demand pays, in the place of the distance. Pairs beyond `maxDistance` are gone. */
export function underTariff(space: Space, tariff: Tariff, maxDistance: number): Space {
  const { n, toSites, toClients } = space;
  const { rate } = tariff;
  const charges = chargesOf(tariff);
  const cheapest = charges.reduce((least, charge) => Math.min(least, charge), Infinity);
  const hits = new HitList(n);
  const costAt = (site: number, distance: number): number => rate * distance + charges[site];
  const distanceFor = (cost: number): number =>
    rate > 0 ? (cost * (1 + ROUNDING)) / rate : Infinity;
  const inDistances = derived((marks) =>
    marks.map((mark) => (mark >= 0 ? distanceFor(mark) : mark)),
  );
  const headStart = (charge: number): number =>
    charge / rate < Infinity ? (charge * (1 - ROUNDING)) / rate : 0;

  // Sites are marked with 0 alone.
  function rowOfClient(rank: number, horizon = Infinity): Row {
    const row = toSites.row(rank, maxDistance);
    const within = (marks: Marks, radius: number, limit = Infinity): Hits => {
      const most = Math.min(radius, limit, horizon);
      const furthest = Math.max(0, distanceFor(most) - headStart(cheapest));
      const { count, ranks, distances } = row.within(marks, furthest);
      hits.count = 0;
      for (let at = 0; at < count; at++) {
        const cost = costAt(ranks[at], distances[at]);
        if (cost <= most) hits.add(ranks[at], cost);
      }
      return hits;
    };
    const nearest = (marks: Marks): Match | undefined => {
      const closest = row.nearest(marks);
      if (!closest) return undefined;
      const { count, ranks, distances } = within(marks, costAt(closest.rank, closest.distance));
      let best = 0;
      for (let at = 1; at < count; at++) {
        if ((distances[at] - distances[best] || ranks[at] - ranks[best]) < 0) best = at;
      }
      return count > 0
        ? { rank: ranks[best], distance: distances[best], value: distances[best] }
        : undefined;
    };
    const kthDistance = (marks: Marks, k: number): number => {
      const radius = row.kthDistance(marks, k);
      if (radius === Infinity) return radius;
      // The dearest of the k nearest costs no less than the k-th cheapest.
      const { count, ranks, distances } = row.within(marks, radius);
      let most = 0;
      for (let at = 0; at < count; at++) most = Math.max(most, costAt(ranks[at], distances[at]));
      const near = within(marks, most);
      return near.distances.slice(0, near.count).sort()[k - 1] ?? Infinity;
    };
    return { within, nearest, kthDistance, cheapest: unsupported };
  }

  return {
    ...space,
    toSites: { ...(toSites.order && { order: toSites.order }), row: rowOfClient },
    toClients: listingOnly((site, horizon) => (marks, radius) => {
      const { count, ranks, distances } = toClients
        .row(site, maxDistance)
        .within(inDistances(marks), (radius && distanceFor(radius)) - headStart(charges[site]));
      hits.count = 0;
      for (let at = 0; at < count; at++) {
        const cost = costAt(site, distances[at]);
        if (cost <= Math.min(horizon, radius + marks[ranks[at]])) hits.add(ranks[at], cost);
      }
      return hits;
    }),
  };
}
