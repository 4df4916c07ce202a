import { figure, listIds } from '../errors.js';
import { union } from '../model/candidates.js';
import type { Model } from '../model/model.js';
import { tolerated } from '../question/tolerance.js';
import type { Arcs } from './arcs.js';
import type { Flow } from './moves.js';
/** Clients that together outweigh all the sites that they can use. */
export interface Shortage {
  /** Both ascending. */
  readonly clients: Int32Array;
  readonly sites: Int32Array;
  readonly load: number;
  readonly room: number;
}

/** The minimum cut behind a flow that leaves load unserved. The lists must be complete. */
export function shortageIn(arcs: Arcs, { parts, open }: Flow): Shortage | undefined {
  const { lists, loads, largest, model } = arcs;
  const served = new Map<number, number[]>(Array.from([-1, ...open], (site) => [site, []]));
  for (const { at, site } of parts) if (loads[at] > 0) served.get(site)?.push(at);
  // Whoever uses a site that one of these clients could have competes with it.
  const rivals = new Set(served.get(-1));
  const sites = new Set<number>();
  for (const at of rivals) {
    for (const site of lists.sites.subarray(lists.start[at], lists.end[at])) {
      if (sites.has(site) || loads[at] > largest[site]) continue;
      sites.add(site);
      for (const rival of served.get(site) ?? []) rivals.add(rival);
    }
  }
  const load = [...rivals].reduce((sum, at) => sum + loads[at], 0);
  const room = [...sites].reduce((sum, site) => sum + model.capacity.limits[site], 0);
  const clients = Int32Array.from(rivals, (at) => model.clients[at]).sort();
  return load > tolerated(room) ? { clients, sites: union(sites), load, room } : undefined;
}

export function describeShortage(model: Model, { clients, sites, load, room }: Shortage): string {
  const who = listIds(Array.from(clients, (client) => model.clientIds[client]));
  const where = listIds(Array.from(sites, (site) => model.siteIds[site]));
  const has = clients.length === 1 ? `Client ${who} has` : `Clients ${who} have`;
  const held =
    sites.length > 0
      ? `the sites that they can use, ${where}, hold ${figure(room)}`
      : 'no site in reach is large enough';
  return `${has} a load of ${figure(load)}, and ${held}.`;
}
