import { embeddings, type Geometry } from '../geometry.js';
import type { Bids, Hits, Load, Marks, Match, Metric, Row } from '../metric.js';
import { CellSums } from './cell-sums.js';
import { kdOrder } from './kd-order.js';
import { markedTree } from './marked-tree.js';
import { Patch } from './patches.js';
import { PointSearch } from './point-search.js';

/** Points served by a spatial index. No matrix is ever built. */
export function pointMetric(
  coordinates: Float64Array,
  dimension: number,
  geometry: Geometry,
): Metric {
  const embedding = embeddings[geometry];
  const points = embedding.embed(coordinates, dimension);
  const order = kdOrder(points);
  const searches = new WeakMap<Marks, PointSearch>();
  const among = (marks: Marks): PointSearch => {
    let search = searches.get(marks);
    if (!search) {
      search = new PointSearch(markedTree(points, order, marks), points, embedding);
      searches.set(marks, search);
    }
    return search;
  };
  let all: Patch | undefined;
  const index: Index = { among, all: () => (all ??= Patch.of(points, order)) };
  return {
    order,
    embedded: { ...points, embedding },
    row: (rank, horizon = Infinity) => new PointRow(index, rank, horizon),
  };
}

/** What all rows share. Each part is built when it is first needed. */
interface Index {
  among(marks: Marks): PointSearch;
  all(): Patch;
}

class PointRow implements Row {
  readonly #index: Index;
  readonly #rank: number;
  readonly #horizon: number;

  constructor(index: Index, rank: number, horizon: number) {
    this.#index = index;
    this.#rank = rank;
    this.#horizon = horizon;
  }

  within(marks: Marks, radius: number, limit = Infinity, enough = Infinity): Hits {
    return this.#index
      .among(marks)
      .within(this.#rank, radius, Math.min(limit, this.#horizon), enough);
  }

  loadAtMost(bids: Bids, radius: number, grain: number): Load {
    const sums = CellSums.of(this.#index.among(bids.reaches), bids);
    return sums.loadAtMost(this.#rank, radius, grain, this.#horizon, this.#index.all());
  }

  nearest(marks: Marks): Match | undefined {
    return this.#index.among(marks).least(this.#rank, false, this.#horizon);
  }

  cheapest(marks: Marks): Match | undefined {
    return this.#index.among(marks).least(this.#rank, true, this.#horizon);
  }

  kthDistance(marks: Marks, k: number): number {
    // The search may settle for a duplicate, which under GEO is 1 away.
    if (k === 1 && !Number.isNaN(marks[this.#rank])) return 0;
    const distance = this.#index.among(marks).kthDistance(this.#rank, k);
    return distance > this.#horizon ? Infinity : distance;
  }
}
