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

/** One node's distances, as queries over marked nodes. Ties go to the lowest rank. */
export interface Row {
  /** Every j with D(j) ≤ radius + marks[j] and D(j) ≤ limit. */
  within(marks: Marks, radius: number, limit?: number): Hits;
  /** The j with the least max(marks[j], D(j)). With marks of 0, that is the nearest. */
  nearest(marks: Marks): Match | undefined;
  /** The j with the least marks[j] + D(j). */
  cheapest(marks: Marks): Match | undefined;
  /** The distance to the k-th nearest marked node, or Infinity if there are fewer. For small k. */
  kthDistance(marks: Marks, k: number): number;
}

export interface Metric {
  /** A node's row, blind to whatever lies beyond `horizon`. */
  row(rank: number, horizon?: number): Row;
  /** The ranks in an order that keeps close nodes together, where there is one. */
  readonly order?: Readonly<Int32Array>;
}

/** Marks 0 on the given ranks. */
export function marksOn(n: number, ranks: Iterable<number>): Marks {
  const marks = new Float64Array(n).fill(Number.NaN);
  for (const rank of ranks) marks[rank] = 0;
  return marks;
}
