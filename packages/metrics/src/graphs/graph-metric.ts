import type { Graph } from '../graph.js';
import type { Hits, Marks, Match, Metric, Row } from '../metric.js';
import { emptyHits } from '../scratch.js';
import { BoundedSearch, type Guide, spread } from './search.js';

/** Which way rows run, and to whom. */
export interface Direction {
  readonly graph: Graph;
  readonly reversed: Graph;
  /** By rank. */
  readonly vertices: Int32Array;
  /** The ranks that a row holds: from the first up to, but without, the second. */
  readonly held: readonly [number, number];
}

/** Rows as searches from a node's own vertex. No table is ever built. */
export function graphMetric(direction: Direction, order: Int32Array): Metric {
  let index: GraphIndex | undefined;
  return {
    order,
    row(rank, horizon = Infinity) {
      index ??= new GraphIndex(direction);
      return new GraphRow(index, direction.vertices[rank], horizon);
    },
  };
}

/** How a mark counts beside a distance: taken off, not at all, or added. */
type Sign = -1 | 0 | 1;

interface Marked {
  readonly marks: Marks;
  readonly count: number;
  readonly least: number;
  readonly most: number;
  /** Vertices visited so far in queries for these marks. */
  work: number;
  readonly ahead: Map<Sign, Float64Array>;
}

class GraphIndex {
  readonly #direction: Direction;
  readonly #search: BoundedSearch;
  readonly #marked = new WeakMap<Marks, Marked>();
  /** The ranks at each vertex, as ascending linked lists. */
  readonly #first: Int32Array;
  readonly #next: Int32Array;

  constructor(direction: Direction) {
    const { graph, vertices, held } = direction;
    this.#direction = direction;
    this.#search = new BoundedSearch(graph);
    this.#first = new Int32Array(graph.n).fill(-1);
    this.#next = new Int32Array(vertices.length);
    for (let rank = held[1] - 1; rank >= held[0]; rank--) {
      this.#next[rank] = this.#first[vertices[rank]];
      this.#first[vertices[rank]] = rank;
    }
  }

  among(marks: Marks): Marked {
    let marked = this.#marked.get(marks);
    if (marked) return marked;
    const values = marks.slice(...this.#direction.held).filter((mark) => !Number.isNaN(mark));
    const least = values.reduce((a, b) => Math.min(a, b), Infinity);
    const most = values.reduce((a, b) => Math.max(a, b), -Infinity);
    marked = { marks, count: values.length, least, most, work: 0, ahead: new Map() };
    this.#marked.set(marks, marked);
    return marked;
  }

  /**
   * From every vertex, the least of D(j) + sign·marks[j]. One search from all the marks at once finds
   * it, so it is made only when queries have cost as much. It changes no answer.
   */
  ahead(marked: Marked, wanted: Sign): Float64Array | undefined {
    const { reversed, vertices, held } = this.#direction;
    if (marked.work < reversed.n) return undefined;
    const sign = marked.least === 0 && marked.most === 0 ? 0 : wanted;
    let values = marked.ahead.get(sign);
    if (values) return values;
    values = new Float64Array(reversed.n).fill(Infinity);
    for (let rank = held[0]; rank < held[1]; rank++) {
      const mark = marked.marks[rank];
      if (Number.isNaN(mark)) continue;
      values[vertices[rank]] = Math.min(values[vertices[rank]], sign && sign * mark);
    }
    marked.ahead.set(sign, spread(reversed, values));
    return values;
  }

  /** Visits the marked ranks, nearest first, until `visit` says stop or all have been seen. */
  scan(
    marked: Marked,
    source: number,
    reach: number,
    guide: Guide | undefined,
    visit: (rank: number, distance: number) => boolean,
  ): void {
    let left = marked.count;
    marked.work += this.#search.run(source, reach, guide, (vertex, distance) => {
      for (let rank = this.#first[vertex]; rank >= 0; rank = this.#next[rank]) {
        if (Number.isNaN(marked.marks[rank])) continue;
        if (visit(rank, distance)) return true;
        left--;
      }
      return left === 0;
    });
  }
}

class GraphRow implements Row {
  readonly #index: GraphIndex;
  readonly #source: number;
  readonly #horizon: number;

  constructor(index: GraphIndex, source: number, horizon: number) {
    this.#index = index;
    this.#source = source;
    this.#horizon = horizon;
  }

  within(marks: Marks, radius: number, limit = Infinity, enough = Infinity): Hits {
    const marked = this.#index.among(marks);
    const hits = emptyHits(marked.count);
    const reach = Math.min(limit, this.#horizon, radius + marked.most);
    const ahead = this.#index.ahead(marked, -1);
    const guide = ahead && { ahead, bound: radius };
    this.#index.scan(marked, this.#source, reach, guide, (rank, distance) => {
      if (distance <= radius + marks[rank]) {
        hits.ranks[hits.count] = rank;
        hits.distances[hits.count++] = distance;
      }
      return hits.count >= enough;
    });
    return hits;
  }

  nearest(marks: Marks): Match | undefined {
    return this.#least(marks, 0);
  }

  cheapest(marks: Marks): Match | undefined {
    return this.#least(marks, 1);
  }

  kthDistance(marks: Marks, k: number): number {
    const marked = this.#index.among(marks);
    let [left, found] = [k, Infinity];
    if (marked.count < k) return found;
    this.#index.scan(marked, this.#source, this.#horizon, undefined, (_, distance) => {
      if (--left === 0) found = distance;
      return left === 0;
    });
    return found;
  }

  #least(marks: Marks, sign: 0 | 1): Match | undefined {
    const marked = this.#index.among(marks);
    const offer = (mark: number, distance: number): number =>
      sign ? mark + distance : Math.max(mark, distance);
    const bestWith = (guide: Guide | undefined): Match | undefined => {
      let best: Match | undefined;
      this.#index.scan(marked, this.#source, this.#horizon, guide, (rank, distance) => {
        const value = offer(marks[rank], distance);
        if (!best || value < best.value || (value === best.value && rank < best.rank)) {
          best = { rank, distance, value };
        }
        return offer(marked.least, distance) > best.value;
      });
      return best;
    };
    const ahead = this.#index.ahead(marked, sign);
    if (!ahead) return bestWith(undefined);
    // The guide leads to one answer. Its mark or the horizon may yet make another one better.
    const bound = ahead[this.#source];
    const first = bestWith({ ahead, bound });
    if (first && first.value < Infinity && first.value - bound <= 1e-12 * Math.abs(bound))
      return first;
    const second = first?.value ?? Infinity;
    if (sign === 0) return bestWith({ ahead, bound: Math.min(second, this.#horizon) });
    return bestWith(second < Infinity ? { ahead, bound: second } : undefined);
  }
}
