import type { Bids, Hits, Row } from '@roundtable/metrics';

/** Bids of 0 by the clients with a positive demand. */
export function demandsOf(byRank: Readonly<Float64Array>): Bids {
  const reaches = byRank.map((demand) => (demand > 0 ? 0 : Number.NaN));
  return { reaches, weights: byRank, prices: new Float64Array(byRank.length) };
}

const FIRST_CLIENTS = 4;
/** Among more nodes than `nodes`, a ball of more than `clients` is not visited. */
const LARGE = { nodes: 4096, clients: 256 };
/** These two leave a radius about half a percent too small, and several at the edge of a cluster. */
const GRAIN = 0.3;
const OVERLOAD = 1.003;

/** Drops the last bits of a guess, in which JavaScript engines differ. */
const coarse = Math.fround;

/**
 * r_i, which solves Σ w·max(0, r − D) = cost. It is the least, over k, of (cost + Σ w·D) / Σ w over
 * the k nearest clients, and Infinity if no demand is in reach.
 */
export function radiusOf(row: Row, cost: number, demands: Bids, mostClients = Infinity): number {
  let reach = row.kthDistance(demands.reaches, FIRST_CLIENTS);
  for (;;) {
    const hits = row.within(demands.reaches, reach, Infinity, mostClients);
    const radius = radiusWithin(hits, cost, demands.weights);
    if (hits.count >= mostClients) return radiusFromBelow(row, cost, demands, radius);
    if (radius <= reach) return radius;
    // More clients can only lower it. In the plane the sum grows as r³, which suggests how far to look.
    const guess = 1.2 * reach * coarse(Math.cbrt(radius / reach));
    reach = reach > 0 ? Math.min(radius, guess) : radius;
  }
}

/** The radius, or for a large ball a little less. A class needs no more, and α stays a bound. */
export function radiusOrLess(row: Row, cost: number, demands: Bids): number {
  const isLarge = row.loadAtMost && demands.weights.length > LARGE.nodes;
  return radiusOf(row, cost, demands, isLarge ? LARGE.clients : Infinity);
}

/** Newton's method on the logarithms of an upper bound on the sum, starting from above. */
function radiusFromBelow(row: Row, cost: number, demands: Bids, above: number): number {
  let radius = above;
  for (let attempt = 0; radius > 0 && row.loadAtMost; attempt++) {
    const { load, slope } = row.loadAtMost(demands, radius, GRAIN);
    const isClose = load * OVERLOAD >= cost && load <= cost * OVERLOAD;
    // The sum is convex and 0 at 0, so it shrinks at least as fast as the radius.
    if (isClose || attempt > 20) return radius * Math.min(1, cost / load);
    const factor = load > 0 ? coarse((cost / load) ** Math.min(1, load / (radius * slope))) : 2;
    radius = Math.min(above, radius * factor);
  }
  return radius;
}

/** The radius if these were all the clients. Newton's method from above, which needs no sorting. */
function radiusWithin(
  { count, ranks, distances }: Hits,
  cost: number,
  demands: Bids['weights'],
): number {
  let radius = Infinity;
  for (;;) {
    let weight = 0;
    let total = cost;
    for (let at = 0; at < count; at++) {
      if (distances[at] >= radius) continue;
      weight += demands[ranks[at]];
      total += demands[ranks[at]] * distances[at];
    }
    if (!(total / weight < radius) || weight === 0) return radius;
    radius = total / weight;
  }
}
