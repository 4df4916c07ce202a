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
  readonly siteColours: Uint8Array;
  /** A factor on a client's radius that grows with its demand. */
  clientSize(client: number): number;
  /** Whether the edge of the map runs between a client and its site. */
  isCutOff(client: number): boolean;
}

export function layersOf(plan: Plan, plane: Plane): Layers {
  const { firstClient, clients, open } = plan;
  const sites = subset(plane, open.rank);
  const [least, most] = extent(clients.demand);
  return {
    plan,
    clients: { x: plane.x.subarray(firstClient), y: plane.y.subarray(firstClient) },
    sites,
    candidates: subset(plane, indexes(firstClient)),
    siteColours: distinctColours(sites, PALETTE_SIZE),
    clientSize: (client) =>
      least === most ? 1 : 0.55 + 1.45 * Math.sqrt(clients.demand[client] / most),
    isCutOff: (client) =>
      plane.separates?.(firstClient + client, open.rank[clients.site[client]]) ?? false,
  };
}

export function clientsOf({ clients }: Plan, site: number): Uint32Array {
  return indexes(clients.site.length).filter((client) => clients.site[client] === site);
}
