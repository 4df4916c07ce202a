import type { Hits, Marks, Row } from '@roundtable/metrics';

/** The clients with a positive demand, and every client's demand by rank. */
export interface Demands {
  readonly marks: Marks;
  readonly byRank: Readonly<Float64Array>;
}

const FIRST_CLIENTS = 4;

/**
 * r_i, which solves Σ w·max(0, r − D) = cost. It is the least, over k, of (cost + Σ w·D) / Σ w over
 * the k nearest clients, and Infinity if no demand is in reach.
 */
export function radiusOf(row: Row, cost: number, { marks, byRank }: Demands): number {
  let reach = row.kthDistance(marks, FIRST_CLIENTS);
  for (;;) {
    const hits = row.within(marks, reach);
    const radius = radiusWithin(hits, cost, byRank);
    if (radius <= reach) return radius;
    // More clients can only lower it. In the plane the sum grows as r³, which suggests how far to look.
    const guess = 1.2 * reach * Math.cbrt(radius / reach);
    reach = reach > 0 ? Math.min(radius, guess) : radius;
  }
}

/** The radius if these were all the clients. Newton's method from above, which needs no sorting. */
function radiusWithin(
  { count, ranks, distances }: Hits,
  cost: number,
  demands: Demands['byRank'],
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
