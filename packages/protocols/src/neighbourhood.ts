import { type Graph, neighboursOf } from '@roundtable/metrics';

/** 1 at the rank of each member. Queries cache by its identity, so it must never change. */
export type NodeSet = Readonly<Uint8Array>;

/** A node's own edges. They are a query, because a dense class graph is too large to store. */
export interface Neighbourhood {
  /** The neighbours that are in `set`. The next query may overwrite the array. */
  among(set: NodeSet): Readonly<Int32Array>;
}

export function nodeSet(n: number, ranks: Iterable<number>): NodeSet {
  const set = new Uint8Array(n);
  for (const rank of ranks) set[rank] = 1;
  return set;
}

export class GraphNeighbourhood implements Neighbourhood {
  readonly #neighbours: Int32Array;

  constructor(graph: Graph, rank: number) {
    this.#neighbours = neighboursOf(graph, rank);
  }

  among(set: NodeSet): Int32Array {
    return this.#neighbours.filter((neighbour) => set[neighbour]);
  }
}
