import type { Packed, PlanData, RuleColumn, ServiceData } from '../../src/data/types.js';
import { type Numbers, unpack, unpackColumns, unpackIds } from '../unpack.js';

/** A client's demand, or a part of it, and where that goes. Trip c is the largest of client c. */
export interface Trips {
  /** An index into `open`, or its length for no site. */
  readonly site: Numbers;
  readonly distance: Numbers;
  /** Absent unless a client is split. */
  readonly share: Numbers | undefined;
  clientOf(trip: number): number;
}

type Totals = Record<'clients' | 'demand' | 'meanDistance' | 'longestDistance', Float64Array>;

export interface Plan {
  readonly distanceSuffix: string;
  /** The rank of client 0. It is 0 when every client is a candidate site too. */
  readonly firstClient: number;
  /** The rank after the last client's. The suppliers begin there, and free sites follow them. */
  readonly firstExtra: number;
  readonly supplierCount: number;
  readonly demand: Numbers;
  readonly trips: Trips;
  readonly open: Readonly<Totals & { rank: Numbers }>;
  readonly costs?: Readonly<Record<'toOpen' | 'toServe', Numbers>> | undefined;
  readonly loads?: Readonly<Record<'load' | 'capacity', Numbers>> | undefined;
  /** By open site: what the rules add. */
  readonly ruled: Readonly<Partial<Record<RuleColumn, Numbers>>>;
  readonly groups?: readonly string[] | undefined;
  /** Today's sites, and a 1 for each client that the plan serves otherwise. */
  readonly today?: (Plan & { readonly moved: Numbers }) | undefined;
  clientName(client: number): string;
  /** Of an index into `open`. */
  siteName(site: number): string;
  rankName(rank: number): string;
}

/** A site is an index into `open`, a candidate is the rank of a site that stays closed, and suppliers count from 0. */
export interface Place {
  readonly kind: 'site' | 'client' | 'candidate' | 'supplier';
  readonly index: number;
}

const NOT_SERVED = 'Not served';

function tripsOf({ site, distance, split }: ServiceData, clientCount: number): Trips {
  const { share, moreClients = [] } = split ? unpackColumns(split) : {};
  return {
    site: unpack(site),
    distance: unpack(distance),
    share,
    clientOf: (trip) => (trip < clientCount ? trip : moreClients[trip - clientCount]),
  };
}

function totalsOf(trips: Trips, demands: Numbers, siteCount: number): Totals {
  const [clients, demand, travelled, longestDistance] = Array.from(
    { length: 4 },
    () => new Float64Array(siteCount),
  );
  for (let trip = 0; trip < trips.site.length; trip++) {
    const site = trips.site[trip];
    if (site === siteCount) continue;
    const part = demands[trips.clientOf(trip)] * (trips.share?.[trip] ?? 1);
    clients[site]++;
    demand[site] += part;
    travelled[site] += part * trips.distance[trip];
    longestDistance[site] = Math.max(longestDistance[site], trips.distance[trip]);
  }
  const meanDistance = travelled.map((sum, site) => sum / demand[site] || 0);
  return { clients, demand, meanDistance, longestDistance };
}

export function planOf(data: PlanData): Plan {
  const { firstClient, distanceSuffix, costs, loads, today, extraNames, supplierCount } = data;
  const demand = unpack(data.demand);
  const clientName = unpackIds(data.clientIds);
  const candidateName = unpackIds(data.siteIds ?? data.clientIds);
  const firstExtra = firstClient + demand.length;
  function rankName(rank: number): string {
    if (rank >= firstExtra) return extraNames[rank - firstExtra];
    return rank < firstClient ? candidateName(rank) : clientName(rank - firstClient);
  }
  const openName = (rank: number): string => (rank < firstExtra ? candidateName : rankName)(rank);
  function served(service: ServiceData): Plan {
    const rank = unpack(service.rank);
    const trips = tripsOf(service, demand.length);
    return {
      distanceSuffix,
      firstClient,
      firstExtra,
      supplierCount,
      ruled: {},
      demand,
      trips,
      open: { rank, ...totalsOf(trips, demand, rank.length) },
      clientName,
      siteName: (site) => (site < rank.length ? openName(rank[site]) : NOT_SERVED),
      rankName,
    };
  }
  return {
    ...served(data.service),
    costs: costs ? unpackColumns(costs) : undefined,
    ruled: unpackColumns(data.ruled as Record<RuleColumn, Packed>),
    groups: data.groups ?? undefined,
    loads: loads ? unpackColumns(loads) : undefined,
    today: today ? { ...served(today), moved: unpack(today.moved) } : undefined,
  };
}

export function isServed({ trips, open }: Plan, trip: number): boolean {
  return trips.site[trip] < open.rank.length;
}

/** The open site that a place belongs to, or most of it. */
export function siteOf(plan: Plan, place: Place | undefined): number | undefined {
  if (place?.kind === 'site') return place.index;
  const hasSite = place?.kind === 'client' && isServed(plan, place.index);
  return hasSite ? plan.trips.site[place.index] : undefined;
}

export function totalCostOf({ costs, ruled }: Plan, site: number): number {
  const parts = [costs?.toOpen, costs?.toServe, ruled.toHandle, ruled.toSupply];
  return parts.reduce((sum, part) => sum + (part?.[site] ?? 0), 0);
}

/** The open sites that draw from a supplier. */
export function sitesSuppliedBy({ ruled, firstExtra }: Plan, supplier: number): number[] {
  return Array.from(ruled.supplierRank ?? []).flatMap((rank, site) =>
    rank === firstExtra + supplier ? site : [],
  );
}

/** The share of a site's capacity that is taken. NaN without a limit. */
export function fullnessOf({ loads }: Plan, site: number): number {
  return loads && loads.capacity[site] < Infinity ? loads.load[site] / loads.capacity[site] : NaN;
}

/** The trips beyond each client's largest. */
export function furtherTrips({ trips, demand }: Plan): number[] {
  return Array.from({ length: trips.site.length - demand.length }, (_, at) => demand.length + at);
}
