// The sequential side of the paper: Mettu and Plaxton's algorithm and their charges.
import { type Distances, marksOn, type Space, spaceOf } from '@roundtable/metrics';
import { demandsOf, radiusOf } from './radius.js';

/** A whole instance on a metric. Results are by site or by client, as the arrays here are. */
export interface MetricInstance {
  readonly distances: Distances;
  readonly demands: Float64Array;
  readonly costs: Float64Array;
}

function survey({ distances, demands, costs }: MetricInstance): {
  space: Space;
  radii: Float64Array;
} {
  const space = spaceOf(distances, demands.length, costs.length);
  const byRank = new Float64Array(space.n);
  byRank.set(demands, space.firstClient);
  const bids = demandsOf(byRank);
  const radii = costs.map((cost, site) =>
    cost < Infinity ? radiusOf(space.toClients.row(site), cost, bids) : Infinity,
  );
  return { space, radii };
}

/** The 3-approximation: by ascending radius, open a site unless an open one is within 2r. */
export function mettuPlaxton(instance: MetricInstance): number[] {
  const { space, radii } = survey(instance);
  const sites = [...radii.keys()].filter((site) => instance.costs[site] < Infinity);
  const marks = marksOn(space.n, sites);
  const isOpen = new Uint8Array(space.n);
  for (const site of sites.toSorted((a, b) => radii[a] - radii[b] || a - b)) {
    const { count, ranks } = space.betweenSites.row(site).within(marks, 2 * radii[site]);
    if (!ranks.subarray(0, count).some((other) => isOpen[other])) isOpen[site] = 1;
  }
  return sites.filter((site) => isOpen[site]);
}

export interface Charge {
  /** D(p, X), which Lemma 2 bounds. */
  readonly connection: number;
  /** Σ max(0, r − D) over the open sites, which Lemma 3 bounds. */
  readonly opening: number;
}

/** Each client's charge per unit of demand. Weighted by demand, they sum to the cost of `open`. */
export function charges(instance: MetricInstance, open: readonly number[]): Charge[] {
  const { space, radii } = survey(instance);
  const marks = marksOn(space.n, open);
  const balls = marks.map((mark, site) => mark + radii[site]);
  return Array.from(instance.demands, (_, client) => {
    const row = space.toSites.row(space.firstClient + client);
    const connection = row.nearest(marks)?.distance ?? Infinity;
    const { count, ranks, distances } = row.within(balls, 0);
    let opening = 0;
    for (let at = 0; at < count; at++) opening += radii[ranks[at]] - distances[at];
    return { connection, opening };
  });
}
