import type { Geometry } from './geometry.js';
import type { Graph } from './graph.js';

/** Clients, candidate sites and the distances between them. */
export interface Problem {
  readonly clients: {
    readonly ids: readonly string[];
    readonly demands: Float64Array;
    /** What each takes of a site's capacity. By default its demand. */
    readonly loads?: Float64Array | undefined;
    /** Each one's own longest distance. NaN where it has none, and takes the solve's `maxDistance`. */
    readonly reaches?: Float64Array | undefined;
  };
  readonly sites: {
    readonly ids: readonly string[];
    /** Without them, the solver needs an opening cost or a number of sites to open. */
    readonly costs?: Float64Array | undefined;
    /** Infinity where there is no limit. They count only in a solve that is `capacitated`. */
    readonly capacities?: Float64Array | undefined;
    /** The least load that each must take if it is open. */
    readonly minLoads?: Float64Array | undefined;
    /** What each charges for a unit of demand that it serves. */
    readonly handlingCosts?: Float64Array | undefined;
    /** The name of each one's group, or an empty one for a site that is in none. */
    readonly groups?: readonly string[] | undefined;
  };
  /** Where the sites draw from. They count only in a solve with an `inboundCost`. */
  readonly suppliers?: Suppliers | undefined;
  readonly distances: Distances;
  /** `metres`, `km`, `feet`, `miles`, `seconds`, `minutes` or `hours`. Great circles are in km. */
  readonly unit?: string | undefined;
  /** For maps of a problem whose distances are not between points. The solver ignores it. */
  readonly positions?: Positions | undefined;
  /** For maps of a problem whose distances run along roads. The solver ignores it. */
  readonly roads?: RoadLines | undefined;
}

export interface Suppliers {
  readonly ids: readonly string[];
  /** By site: its nearest supplier and the distance from there, or -1 and Infinity without a route. */
  readonly nearest: Int32Array;
  readonly distances: Float64Array;
  /** For maps: two coordinates to a supplier, ordered as those of the sites. */
  readonly positions?: Float64Array | undefined;
}

/** The roads around the places, simplified for drawing. */
export interface RoadLines {
  /** Two coordinates to a point, as in the problem's `positions`. */
  readonly points: Float64Array;
  /** Line k runs from point `starts[k]` up to, but without, point `starts[k + 1]`. */
  readonly starts: Int32Array;
  /** What a map that draws them must show. */
  readonly credit?: string | undefined;
}

/** Two coordinates to a place, ordered as in `PointDistances`. Either side may be unknown. */
export interface Positions {
  readonly geometry: 'great-circle' | 'euclidean';
  readonly clients?: Float64Array | undefined;
  readonly sites?: Float64Array | undefined;
}

export type Distances = PointDistances | MatrixDistances | PairDistances | GraphDistances;

/** Coordinates, `dimension` to a point. `great-circle` and `GEO` take latitude, then longitude. */
export interface PointDistances {
  readonly kind: 'points';
  readonly geometry: Geometry;
  readonly dimension: number;
  readonly clients: Float64Array;
  /** Absent when client i and site i are the same point. */
  readonly sites?: Float64Array | undefined;
}

/** A row per client and a column per site. Infinity marks an unreachable pair. */
export interface MatrixDistances {
  readonly kind: 'matrix';
  readonly values: Float64Array;
  /** Client i and site i are one place: the matrix is square and its diagonal is zero. */
  readonly samePoints: boolean;
  /**
   * Each place measured its own row, so none can know that the matrix is symmetric before the two
   * ends of each link have compared. A run then takes the same rounds as with private rows.
   */
  readonly measured?: boolean | undefined;
}

/** An origin-destination table of indexes. A pair occurs once; one not listed is unreachable. */
export interface PairDistances {
  readonly kind: 'pairs';
  readonly clients: Int32Array;
  readonly sites: Int32Array;
  readonly values: Float64Array;
}

/** Shortest paths from each client to each site. By default vertex i is client i and site i. */
export interface GraphDistances {
  readonly kind: 'graph';
  readonly graph: Graph;
  /** The graph's arcs run one way, as `graphFromArcs` makes them. */
  readonly isDirected?: boolean | undefined;
  /** The vertex of each client. */
  readonly clients?: Int32Array | undefined;
  /** The vertex of each site. Absent when client i and site i are one place. */
  readonly sites?: Int32Array | undefined;
  /**
   * Client i and site i are one place although `sites` is given, since routes to it end elsewhere
   * than routes from it start. It counts for up to `limits.graphVertices` places.
   */
  readonly samePoints?: boolean | undefined;
}

/** Some nodes' own rows of a square matrix that no process holds whole. */
export interface PrivateRows {
  /** Every node of the clique, in column order. */
  readonly ids: readonly string[];
  /** The rank of the first row held. The others follow it without a gap. */
  readonly first: number;
  /** `ids.length` distances per row held: from that node, as a client, to each site. */
  readonly values: Float64Array;
  readonly demands: Float64Array;
  readonly costs?: Float64Array | undefined;
}

/** The largest input accepted. Readers refuse more before they allocate. */
export const limits = {
  points: 2_000_000,
  /** Matrix cells, or listed pairs. */
  cells: 50_000_000,
  /** Of `shortestPaths`. A problem with more pairs than this squared is searched, not tabled. */
  graphVertices: 7_000,
  /** Of a graph on which only a ruling set runs. Reading a list this long peaks near 3.5 GB. */
  edges: 20_000_000,
} as const;

/** Whether client i and site i are one node of the clique. If not, sites rank before clients. */
export function hasSamePoints(distances: Distances): boolean {
  if (distances.kind === 'matrix') return distances.samePoints;
  if (distances.kind === 'graph' && distances.samePoints && distances.sites) {
    // Beyond a table's size the graph is searched, with one vertex to each node.
    return distances.sites.length <= limits.graphVertices;
  }
  return distances.kind !== 'pairs' && distances.sites === undefined;
}
