import { type Distances, hasSamePoints, isSymmetric, spaceOf } from '@roundtable/metrics';
import { type Links, MeasuredLinks, SpaceLinks } from './links.js';

/** A facility location problem as the hosts get it. Sites take the first ranks. */
export interface FacilityInstance {
  readonly distances: Distances | OwnRows;
  /** By client. */
  readonly demands: Float64Array;
  /** By site. Infinity keeps a site from opening. */
  readonly costs: Float64Array;
  /** Sites that open whatever happens. Their cost is sunk, so give it as 0. */
  readonly kept?: readonly number[] | undefined;
  readonly maxDistance?: number | undefined;
  /** By rank: handed back in each node's output, for a caller that does not hold the instance. */
  readonly labels?: readonly unknown[] | undefined;
}

/** One host's rows of a square matrix. Demands, costs and labels then cover those rows alone. */
export interface OwnRows {
  readonly kind: 'rows';
  readonly n: number;
  readonly first: number;
  readonly values: Float64Array;
}

export interface FacilityInput {
  /** Undefined at a node that is no client. */
  readonly demand: number | undefined;
  /** Undefined at a node that cannot open. */
  readonly cost: number | undefined;
  readonly isKept: boolean;
  /** Measured links are whole only once the two ends of each have exchanged their values. */
  readonly distances: Links;
  readonly label: unknown;
  /** Known to all, like n: every node is a client, with this node's demand. */
  readonly demandsAreEqual: boolean;
  /** Known to all: the algorithm may leave a client with no open site in reach. */
  readonly mayStrand: boolean;
}

export function sizeOf({ distances, demands, costs }: FacilityInstance): number {
  if (distances.kind === 'rows') return distances.n;
  return demands.length + (hasSamePoints(distances) ? 0 : costs.length);
}

function ownRowsOf({ distances, demands }: FacilityInstance): OwnRows | undefined {
  if (distances.kind === 'rows') return distances;
  if (distances.kind !== 'matrix' || !distances.samePoints) return undefined;
  if (!distances.measured && isSymmetric(distances)) return undefined;
  return { kind: 'rows', n: demands.length, first: 0, values: distances.values };
}

function hasGaps(distances: Distances): boolean {
  if (distances.kind === 'matrix') return distances.values.includes(Infinity);
  return distances.kind !== 'points';
}

export function inputsOf(instance: FacilityInstance): (rank: number) => FacilityInput {
  const { distances, demands, costs, labels, maxDistance = Infinity } = instance;
  const kept = new Set(instance.kept);
  const rows = ownRowsOf(instance);
  const whole = rows || distances.kind === 'rows' ? undefined : distances;
  const space = whole && spaceOf(whole, demands.length, costs.length);
  const first = rows?.first ?? 0;
  const firstClient = space?.firstClient ?? first;
  const demandsAreEqual =
    space?.firstClient === 0 && demands.every((w) => w > 0 && w === demands[0]);
  const mayStrand =
    !whole || hasGaps(whole) || maxDistance < Infinity || demands.every((demand) => demand === 0);

  const distancesOf = (rank: number): Links => {
    if (space) return new SpaceLinks(space, rank, maxDistance);
    const { n, values } = rows as OwnRows;
    return new MeasuredLinks(values.slice((rank - first) * n, (rank - first + 1) * n), maxDistance);
  };
  return (rank) => ({
    demand: rank < firstClient ? undefined : demands[rank - firstClient],
    cost:
      rank - first < costs.length && costs[rank - first] < Infinity
        ? costs[rank - first]
        : undefined,
    isKept: kept.has(rank),
    distances: distancesOf(rank),
    label: labels?.[rank - first],
    demandsAreEqual,
    mayStrand,
  });
}
