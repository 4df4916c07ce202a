import type { Plane } from '../map/plane.js';
import { type Points, subset } from '../map/view.js';
import { extent, indexes } from '../numbers.js';
import { PALETTE_SIZE } from '../theme.js';
import { distinctColours } from './colouring.js';
import type { Plan } from './plan.js';

/** A plan laid out on a plane. */
export interface Layers {
  readonly plan: Plan;
  readonly clients: Points;
  readonly sites: Points;
  /** Every site of a separate list, open or not. */
  readonly candidates: Points;
  readonly suppliers: Points;
  /** Today's sites that the plan does without. */
  readonly closing: Points & { readonly rank: readonly number[] };
  readonly siteColours: Uint8Array;
  /** Whether an open site is not among today's. */
  isNew(site: number): boolean;
  /** A factor on a client's radius that grows with its demand. */
  clientSize(client: number): number;
  /** Whether the edge of the map runs between the ends of a trip. */
  isCutOff(trip: number): boolean;
  /** The same between an open site and its supplier. */
  isCutFromSupplier(site: number): boolean;
}

/** A site that is also in `like` keeps its colour there, so that the eye can follow it. */
export function layersOf(plan: Plan, plane: Plane, like?: Layers): Layers {
  const { firstClient, firstExtra, supplierCount, ruled, demand, trips, open, today } = plan;
  const sites = subset(plane, open.rank);
  const [least, most] = extent(demand);
  const planned = new Set(open.rank);
  const existing = new Set(today?.open.rank);
  const closing = [...existing].filter((rank) => !planned.has(rank));
  const kept = new Map(
    Array.from(like?.plan.open.rank ?? [], (rank, site) => [rank, like?.siteColours[site]]),
  );
  const between = (from: number, to: number): Points => ({
    x: plane.x.subarray(from, to),
    y: plane.y.subarray(from, to),
  });
  return {
    plan,
    clients: between(firstClient, firstExtra),
    suppliers: between(firstExtra, firstExtra + supplierCount),
    sites,
    candidates: subset(plane, indexes(firstClient)),
    closing: { ...subset(plane, closing), rank: closing },
    siteColours: distinctColours(sites, PALETTE_SIZE, (site) => kept.get(open.rank[site])),
    isNew: (site) => today !== undefined && !existing.has(open.rank[site]),
    clientSize: (client) => (least === most ? 1 : 0.55 + 1.45 * Math.sqrt(demand[client] / most)),
    isCutOff: (trip) =>
      plane.separates?.(firstClient + trips.clientOf(trip), open.rank[trips.site[trip]]) ?? false,
    isCutFromSupplier: (site) =>
      plane.separates?.(ruled.supplierRank?.[site] ?? 0, open.rank[site]) ?? false,
  };
}

export function clientsOf({ trips }: Plan, site: number): Uint32Array {
  return indexes(trips.site.length)
    .filter((trip) => trips.site[trip] === site)
    .map(trips.clientOf);
}
