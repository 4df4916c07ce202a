import type { Result, SiteSummary } from '@roundtable/facility-location';
import { hasSamePoints, type Problem } from '@roundtable/metrics';
import { pack, packIds } from './pack.js';
import { isGeographic } from './places.js';
import type { Packed, PlanData } from './types.js';

function mismatch(detail: string): never {
  throw new Error(`The result is not one of this problem: ${detail}.`);
}

function indexer(ids: readonly string[], role: string): (id: string) => number {
  const indexes = new Map(ids.map((id, index) => [id, index]));
  return (id) => indexes.get(id) ?? mismatch(`"${id}" is not ${role}`);
}

export function planData({ clients, sites, distances }: Problem, result: Result): PlanData {
  const { assignments } = result;
  if (assignments.length !== clients.ids.length) {
    mismatch(`it assigns ${assignments.length} clients, not ${clients.ids.length}`);
  }
  const openIndex = indexer(result.open, 'an open site');
  const sharesIds =
    sites.ids.length === clients.ids.length && sites.ids.every((id, at) => id === clients.ids[at]);
  const column = (key: Exclude<keyof SiteSummary, 'id' | 'load' | 'capacity'>): Packed =>
    pack(result.sites.map((site) => site[key]));
  return {
    distanceSuffix: isGeographic(distances) ? ' km' : '',
    firstClient: hasSamePoints(distances) ? 0 : sites.ids.length,
    clients: {
      ids: packIds(clients.ids),
      demand: pack(clients.demands),
      distance: pack(assignments.map(({ distance }) => distance)),
      site: pack(assignments.map(({ site }) => openIndex(site))),
    },
    siteIds: sharesIds ? undefined : packIds(sites.ids),
    open: {
      rank: pack(result.open.map(indexer(sites.ids, 'a site'))),
      clients: column('clients'),
      demand: column('demand'),
      meanDistance: column('meanDistance'),
      longestDistance: column('longestDistance'),
      openingCost: column('openingCost'),
      connectionCost: column('connectionCost'),
    },
  };
}
