import type { EmbeddedPoints, Embedding } from './geometry.js';

/**
 * A number for each rank that a query should consider, and NaN for every other. Indexes are cached
 * by the identity of the array, so share one among all nodes and never change it after a query.
 */
export type Marks = Readonly<Float64Array>;

/** The first `count` entries of a buffer that the next query overwrites. Their order is fixed. */
export interface Hits {
  readonly count: number;
  readonly ranks: Readonly<Int32Array>;
  readonly distances: Readonly<Float64Array>;
}

export interface Match {
  readonly rank: number;
  readonly distance: number;
  /** The quantity that was minimised. */
  readonly value: number;
}

/** By rank: what clients would pay to be served. As with marks, share it and never change it. */
export interface Bids {
  /** Price over weight: the distance at which a bid is used up. NaN where there is none. */
  readonly reaches: Marks;
  readonly prices: Readonly<Float64Array>;
  readonly weights: Readonly<Float64Array>;
}

export interface Load {
  readonly load: number;
  /** How fast the load grows with the radius. */
  readonly slope: number;
}

/** One node's distances, as queries over marked nodes. Ties go to the lowest rank. */
export interface Row {
  /** Every j with D(j) ≤ radius + marks[j] and D(j) ≤ limit. It may stop once it has `enough`. */
  within(marks: Marks, radius: number, limit?: number, enough?: number): Hits;
  /** The j with the least max(marks[j], D(j)). With marks of 0, that is the nearest. */
  nearest(marks: Marks): Match | undefined;
  /** The j with the least marks[j] + D(j). */
  cheapest(marks: Marks): Match | undefined;
  /** The distance to the k-th nearest marked node, or Infinity if there are fewer. For small k. */
  kthDistance(marks: Marks, k: number): number;
  /**
   * At least Σ max(0, price + weight·(radius − D)) over the bids, without visiting them all: a group
   * narrower than `grain` times its reach counts as a whole, which adds about grain² of the sum.
   * Rows near one another share the work for the same bids, radius and grain.
   */
  loadAtMost?(bids: Bids, radius: number, grain: number): Load;
}

export interface Metric {
  /** A node's row, blind to whatever lies beyond `horizon`. */
  row(rank: number, horizon?: number): Row;
  /** The ranks in an order that keeps close nodes together, where there is one. */
  readonly order?: Readonly<Int32Array>;
  /** Of points: where each rank lies in a flat space, and how distances follow from that. */
  readonly embedded?: EmbeddedPoints & { readonly embedding: Embedding };
}

/** A problem's distances by rank. Site i has rank i, and client j has rank `firstClient + j`. */
export interface Space {
  readonly n: number;
  readonly firstClient: number;
  /** From a client to the sites. */
  readonly toSites: Metric;
  /** From a site to the clients. The same values as `toSites`, read from the other end. */
  readonly toClients: Metric;
  /** Symmetric, unless the problem is an asymmetric matrix of one set of points. */
  readonly betweenSites: Metric;
  /** Client-site pairs without a path, where counting them row by row would take too long. */
  readonly missingPairs?: number;
}

/** Marks 0 on the given ranks. */
export function marksOn(n: number, ranks: Iterable<number>): Marks {
  const marks = new Float64Array(n).fill(Number.NaN);
  for (const rank of ranks) marks[rank] = 0;
  return marks;
}
