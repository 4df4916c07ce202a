import { type Graph, neighboursOf } from '@roundtable/metrics';

/** 1 at the rank of each member. Queries cache by its identity, so it must never change. */
export type NodeSet = Readonly<Uint8Array>;

/** A node's own edges. They are a query, because a dense class graph is too large to store. */
export interface Neighbourhood {
  /**
   * The neighbours that are in `set`, though it may stop once it has `enough`. The next query may
   * overwrite the array.
   */
  among(set: NodeSet, enough?: number): Readonly<Int32Array>;
}

export function nodeSet(n: number, ranks: Iterable<number>): NodeSet {
  const set = new Uint8Array(n);
  for (const rank of ranks) set[rank] = 1;
  return set;
}

let buffer = new Int32Array(0);

/** The one array that all queries answer in, with room for `capacity` neighbours. */
export function neighbourBuffer(capacity: number): Int32Array {
  if (buffer.length < capacity) buffer = new Int32Array(2 * capacity);
  return buffer;
}

export class GraphNeighbourhood implements Neighbourhood {
  readonly #neighbours: Int32Array;

  constructor(graph: Graph, rank: number) {
    this.#neighbours = neighboursOf(graph, rank);
  }

  among(set: NodeSet): Int32Array {
    const neighbours = this.#neighbours;
    const found = neighbourBuffer(neighbours.length);
    let count = 0;
    for (let at = 0; at < neighbours.length; at++) {
      if (set[neighbours[at]]) found[count++] = neighbours[at];
    }
    return found.subarray(0, count);
  }
}
