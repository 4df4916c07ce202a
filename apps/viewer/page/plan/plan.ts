import type { PlanData } from '../../src/data/types.js';
import { type Numbers, unpackColumns, unpackIds } from '../unpack.js';

export interface Plan {
  readonly distanceSuffix: string;
  /** The rank of client 0. It is 0 when every client is a candidate site too. */
  readonly firstClient: number;
  readonly clients: Readonly<Record<'demand' | 'distance' | 'site', Numbers>>;
  readonly open: Readonly<Record<keyof PlanData['open'], Numbers>>;
  clientName(client: number): string;
  /** Of an index into `open`. */
  siteName(site: number): string;
  rankName(rank: number): string;
}

/** A site is an index into `open`, and a candidate is the rank of a site that stays closed. */
export interface Place {
  readonly kind: 'site' | 'client' | 'candidate';
  readonly index: number;
}

export function planOf(data: PlanData): Plan {
  const { ids, ...clientColumns } = data.clients;
  const { firstClient, distanceSuffix } = data;
  const open = unpackColumns(data.open);
  const clientName = unpackIds(ids);
  const candidateName = unpackIds(data.siteIds ?? ids);
  return {
    distanceSuffix,
    firstClient,
    clients: unpackColumns(clientColumns),
    open,
    clientName,
    siteName: (site) => candidateName(open.rank[site]),
    rankName: (rank) => (rank < firstClient ? candidateName(rank) : clientName(rank - firstClient)),
  };
}

/** The open site that a place belongs to. */
export function siteOf(plan: Plan, place: Place | undefined): number | undefined {
  if (place?.kind === 'client') return plan.clients.site[place.index];
  return place?.kind === 'site' ? place.index : undefined;
}
