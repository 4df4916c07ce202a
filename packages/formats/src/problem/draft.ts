import type { Distances, Positions, Problem } from '@roundtable/metrics';
import { type OwnColumn, type Reading, SITE_MARKS } from '../reading.js';
import type { Amounts } from '../roles/amounts.js';
import { type Points, pick, pointsAt } from '../roles/coordinates.js';
import { countUp } from '../roles/ids.js';

/** The clients or the sites, with all that the tables have said of them so far. */
export interface Places {
  readonly ids: readonly string[];
  /** The ids are not the user's, so another table may give its own, in the same order. */
  readonly isAnonymous?: boolean | undefined;
  readonly amounts: Amounts;
  /** For the map, where distances are not between points. */
  readonly points?: Points | undefined;
  readonly own?: readonly OwnColumn[] | undefined;
}

/** A problem to which other tables may still add. */
export interface Draft {
  readonly clients: Places;
  readonly sites: Places;
  readonly distances: Distances;
  readonly unit?: string | undefined;
  readonly open?: number | undefined;
  /** The places are the ends of road segments, of which other tables may list only some. */
  readonly hasJunctions?: boolean | undefined;
  /** Of pairs: only the direction of travel told the sites from the clients. */
  readonly isByDirection?: boolean | undefined;
  /** Of pairs: places are on both sides, but no row of the file joins one to itself. */
  readonly lacksDiagonal?: boolean | undefined;
}

export function draftOf({ clients, sites, distances }: Problem): Draft {
  return {
    clients: { ids: clients.ids, amounts: { load: clients.loads } },
    sites: { ids: sites.ids, amounts: { cost: sites.costs, capacity: sites.capacities } },
    distances,
  };
}

export function isOnGlobe(distances: Distances): boolean {
  return distances.kind === 'points' && distances.geometry === 'great-circle';
}

export function finish(draft: Draft): Omit<Reading, 'format' | 'columns' | 'warnings'> {
  const { clients, sites, distances, open, unit } = draft;
  const { demand = new Float64Array(clients.ids.length).fill(1), load } = clients.amounts;
  const { cost, capacity } = sites.amounts;
  const marked = SITE_MARKS.flatMap((mark) => {
    const marks = sites.amounts[mark];
    return marks ? [[mark, sites.ids.filter((_, site) => marks[site] === 1)]] : [];
  });
  const positions = distances.kind === 'points' ? undefined : positionsOf(clients, sites);
  return {
    problem: {
      clients: { ids: clients.ids, demands: demand, ...(load && { loads: load }) },
      sites: { ids: sites.ids, costs: cost, ...(capacity && { capacities: capacity }) },
      distances,
      ...(positions && { positions }),
    },
    ...(open && { open }),
    ...(unit && { unit }),
    ...Object.fromEntries(marked),
    ...(clients.own?.length && { clientColumns: clients.own }),
  };
}

function positionsOf(clients: Places, sites: Places): Positions | undefined {
  const geometry = (clients.points ?? sites.points)?.geometry;
  const coordinatesOf = (places: Places, others: Places): Float64Array | undefined => {
    if (places.points)
      return places.points.geometry === geometry ? places.points.coordinates : undefined;
    // Clients and sites that are each numbered from 1 are not therefore the same places.
    if (countUp(places.ids) && places.ids !== others.ids) return undefined;
    const indexes = new Map(others.ids.map((id, index) => [id, index]));
    const found = places.ids.map((id) => indexes.get(id) ?? -1);
    return found.includes(-1) ? undefined : pointsAt(others.points, found)?.coordinates;
  };
  return (
    geometry && {
      geometry,
      clients: coordinatesOf(clients, sites),
      sites: coordinatesOf(sites, clients),
    }
  );
}

export function placesAt(places: Places, chosen: readonly number[]): Places {
  const amounts = Object.entries(places.amounts).flatMap(([role, values]) =>
    values ? [[role, pick(values, chosen)]] : [],
  );
  return {
    ids: chosen.map((index) => places.ids[index]),
    amounts: Object.fromEntries(amounts),
    points: pointsAt(places.points, chosen),
    own: places.own?.map(({ header, values }) => ({
      header,
      values: chosen.map((at) => values[at]),
    })),
  };
}

/** The distances of some of the clients, or to some of the sites. */
export function distancesAt(
  { clients, sites }: Draft,
  distances: Distances,
  side: 'clients' | 'sites',
  kept: readonly number[],
): Distances {
  if (distances.kind === 'graph') {
    const all = Int32Array.from({ length: distances.graph.n }, (_, vertex) => vertex);
    const both = { clients: distances.clients ?? all, sites: distances.sites ?? all };
    return { ...distances, ...both, [side]: Int32Array.from(kept, (place) => both[side][place]) };
  }
  if (distances.kind === 'points') {
    const both = { clients: distances.clients, sites: distances.sites ?? distances.clients };
    return { ...distances, ...both, [side]: pick(both[side], kept, distances.dimension) };
  }
  if (distances.kind === 'pairs') {
    const renumbered = new Int32Array({ clients, sites }[side].ids.length).fill(-1);
    for (const [index, place] of kept.entries()) renumbered[place] = index;
    const ends = { ...distances, [side]: distances[side].map((place) => renumbered[place]) };
    const isKept = (_: number, pair: number): boolean => ends[side][pair] >= 0;
    return {
      kind: 'pairs',
      clients: ends.clients.filter(isKept),
      sites: ends.sites.filter(isKept),
      values: ends.values.filter(isKept),
    };
  }
  const width = sites.ids.length;
  const values =
    side === 'clients'
      ? pick(distances.values, kept, width)
      : new Float64Array(clients.ids.length * kept.length).map(
          (_, at) =>
            distances.values[Math.floor(at / kept.length) * width + kept[at % kept.length]],
        );
  return { kind: 'matrix', values, samePoints: false };
}
