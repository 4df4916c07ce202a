import type { Bids, Hits, Row } from '@roundtable/metrics';

/** Bids of 0 by the clients with a positive demand. */
export function demandsOf(byRank: Readonly<Float64Array>): Bids {
  const reaches = byRank.map((demand) => (demand > 0 ? 0 : Number.NaN));
  return { reaches, weights: byRank, prices: new Float64Array(byRank.length) };
}

const FIRST_CLIENTS = 4;
/** Among more nodes than `nodes`, a ball of more than `clients` is not visited. */
const LARGE = { nodes: 4096, clients: 256 };
/** The last look leaves a radius under one percent too small, and several at the edge of a cluster. */
const GRAINS = { first: 0.7, last: 0.25 };
const MOST_ATTEMPTS = 20;

/** Drops the last bits of a guess, in which JavaScript engines differ. */
const coarse = Math.fround;

/** Rounds to five bits, by Veltkamp's splitting, so that sites near one another ask the same. */
function onGrid(radius: number): number {
  const scaled = radius * (2 ** 48 + 1);
  return scaled - (scaled - radius);
}
const GRID_STEP = 1 / 24;

/**
 * r_i, which solves Σ w·max(0, r − D) = cost. It is the least, over k, of (cost + Σ w·D) / Σ w over
 * the k nearest clients, and Infinity if no demand is in reach.
 */
export function radiusOf(row: Row, cost: number, demands: Bids, mostClients = Infinity): number {
  let reach = row.kthDistance(demands.reaches, FIRST_CLIENTS);
  for (;;) {
    const hits = row.within(demands.reaches, reach, Infinity, mostClients);
    const radius = radiusWithin(hits, cost, demands.weights);
    if (hits.count >= mostClients) {
      const near = radiusFromBelow(row, cost, demands, radius, GRAINS.first);
      return radiusFromBelow(row, cost, demands, near, GRAINS.last);
    }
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

/** Newton's method on the logarithms of an upper bound on the sum, until two steps of the grid hold it. */
function radiusFromBelow(
  row: Row,
  cost: number,
  demands: Bids,
  guess: number,
  grain: number,
): number {
  let under = { radius: 0, load: 0 };
  let over = { radius: Infinity, load: Infinity };
  let radius = onGrid(guess * (1 + GRID_STEP));
  for (let attempt = 0; attempt < MOST_ATTEMPTS && radius > 0 && row.loadAtMost; attempt++) {
    const { load, slope } = row.loadAtMost(demands, radius, grain);
    if (load <= cost) under = { radius, load };
    else over = { radius, load };
    const [least, most] = [under.radius * (1 + GRID_STEP), over.radius * (1 - GRID_STEP)].map(
      onGrid,
    );
    if (least >= over.radius) break;
    const factor = load > 0 ? coarse((cost / load) ** Math.min(1, load / (radius * slope))) : 2;
    radius = Math.max(least, Math.min(most || Infinity, onGrid(radius * factor)));
  }
  if (over.radius === Infinity) return under.radius;
  // The sum is convex, so it lies under its chord.
  const share = (cost - under.load) / (over.load - under.load);
  return under.radius + share * (over.radius - under.radius);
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
