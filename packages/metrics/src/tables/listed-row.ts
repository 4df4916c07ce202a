import type { Hits, Marks, Match, Row } from '../metric.js';
import { emptyHits, emptyLeast, insertSorted } from '../scratch.js';

/** A row written out. Infinity marks an unreachable node. */
export interface Entries {
  /** Ascending. Without it, entry k is for rank k. */
  readonly ranks?: Readonly<Int32Array> | undefined;
  readonly distances: Readonly<Float64Array>;
}

/** Gives at least the entries within `limit`. */
export type EntrySource = (limit: number) => Entries;

/** A row that answers by scanning its entries. */
export function listedRow(entries: Entries | EntrySource, horizon = Infinity): Row {
  return new ListedRow(typeof entries === 'function' ? entries : () => entries, horizon);
}

class ListedRow implements Row {
  readonly #entries: EntrySource;
  readonly #horizon: number;

  constructor(entries: EntrySource, horizon: number) {
    this.#entries = entries;
    this.#horizon = Math.min(horizon, Number.MAX_VALUE);
  }

  within(marks: Marks, radius: number, limit = Infinity): Hits {
    const reach = Math.min(limit, this.#horizon);
    const { ranks, distances } = this.#entries(reach);
    const hits = emptyHits(distances.length);
    let count = 0;
    for (let at = 0; at < distances.length; at++) {
      const rank = ranks ? ranks[at] : at;
      // A comparison with NaN is false, which leaves out the unmarked.
      if (distances[at] <= reach && distances[at] <= radius + marks[rank]) {
        hits.ranks[count] = rank;
        hits.distances[count++] = distances[at];
      }
    }
    hits.count = count;
    return hits;
  }

  nearest(marks: Marks): Match | undefined {
    return this.#least(marks, false);
  }

  cheapest(marks: Marks): Match | undefined {
    return this.#least(marks, true);
  }

  kthDistance(marks: Marks, k: number): number {
    const { ranks, distances } = this.#entries(this.#horizon);
    const least = emptyLeast(k);
    for (let at = 0; at < distances.length; at++) {
      if (distances[at] < least[k - 1] && !Number.isNaN(marks[ranks ? ranks[at] : at])) {
        insertSorted(least, distances[at]);
      }
    }
    return least[k - 1] > this.#horizon ? Infinity : least[k - 1];
  }

  #least(marks: Marks, adds: boolean): Match | undefined {
    const horizon = this.#horizon;
    const { ranks, distances } = this.#entries(horizon);
    let best = -1;
    let value = Infinity;
    for (let at = 0; at < distances.length; at++) {
      const mark = marks[ranks ? ranks[at] : at];
      const offer = adds ? mark + distances[at] : Math.max(mark, distances[at]);
      if (distances[at] <= horizon && (offer < value || (best < 0 && offer === value))) {
        best = at;
        value = offer;
      }
    }
    if (best < 0) return undefined;
    return { rank: ranks ? ranks[best] : best, distance: distances[best], value };
  }
}
