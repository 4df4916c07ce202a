import { type Ledger, message, type Node } from '@roundtable/core';
import type { Marks, Row } from '@roundtable/metrics';
import { type Neighbourhood, type NodeSet, neighbourBuffer } from '../neighbourhood.js';
import type { Links } from './links.js';

export const radius = message('radius', ['r']);
/** The radius of a site that opens whatever happens. */
export const keptRadius = message('kept-radius', ['r']);

const CLASS_BASE = 3;
const NO_CLASS = -1;

/** Algorithm 1, step 2: the sites, grouped by radius. */
export class Classes {
  /** Each site's class, from 0 for the zero radii. A node that cannot open is in none. */
  readonly #classOf: Int32Array;
  readonly #greatestRadius: number[] = [];
  readonly #radiiWithin = new WeakMap<NodeSet, Marks[]>();

  constructor(
    /** NaN at a node that is no site. */
    readonly radii: Marks,
  ) {
    const r0 = radii.reduce((least, r) => (r > 0 && r < least ? r : least), Infinity);
    this.#classOf = new Int32Array(radii.length).fill(NO_CLASS);
    for (let rank = 0; rank < radii.length; rank++) {
      if (!(radii[rank] < Infinity)) continue;
      // Thresholds come by multiplication, because a logarithm misplaces a radius of exactly 3^k·r0.
      let k = 0;
      for (let threshold = r0; threshold <= radii[rank]; threshold *= CLASS_BASE) k++;
      this.#classOf[rank] = k;
      this.#greatestRadius[k] = Math.max(this.#greatestRadius[k] ?? 0, radii[rank]);
    }
  }

  has(rank: number): boolean {
    return this.#classOf[rank] !== NO_CLASS;
  }

  /** Step 3: the sites of the same class, among `set`, whose balls meet this one's. */
  neighbours(rank: number, row: Row, set: NodeSet, enough: number): Int32Array {
    const [own, r] = [this.#classOf[rank], this.radii[rank]];
    const limit = r + this.#greatestRadius[own];
    const { count, ranks } = row.within(this.#radiiOf(set, own), r, limit, enough + 1);
    const found = neighbourBuffer(count);
    let kept = 0;
    for (let at = 0; at < count; at++) if (ranks[at] !== rank) found[kept++] = ranks[at];
    return found.subarray(0, kept);
  }

  /** Step 6(ii): whether any site of a lower class, open or not, is within twice the radius. */
  isBlocked(rank: number, row: Row): boolean {
    const reach = 2 * this.radii[rank];
    const { count, ranks } = row.within(this.radii, reach, reach);
    return ranks
      .subarray(0, count)
      .some((other) => this.has(other) && this.#classOf[other] < this.#classOf[rank]);
  }

  #radiiOf(set: NodeSet, own: number): Marks {
    let byClass = this.#radiiWithin.get(set);
    if (!byClass) {
      byClass = [];
      this.#radiiWithin.set(set, byClass);
    }
    const classOf = this.#classOf;
    byClass[own] ??= this.radii.map((r, rank) =>
      set[rank] && classOf[rank] === own ? r : Number.NaN,
    );
    return byClass[own];
  }
}

export const classes: Ledger<Classes> = {
  initial: (n) => new Classes(new Float64Array(n).fill(Number.NaN)),
  update(previous, board) {
    const heard = [board.heard(radius), board.heard(keptRadius)];
    if (heard.every(({ count }) => count === 0)) return previous;
    const radii = previous.radii.slice();
    for (const { count, from, r } of heard)
      for (let at = 0; at < count; at++) radii[from[at]] = r[at];
    return new Classes(radii);
  },
};

/** A site's edges in the union of the class graphs, on which one ruling set serves every class. */
export class ClassNeighbourhood implements Neighbourhood {
  readonly #node: Node;
  readonly #links: Links;

  constructor(node: Node, links: Links) {
    this.#node = node;
    this.#links = links;
  }

  among(set: NodeSet, enough = Infinity): Int32Array {
    const node = this.#node;
    return node.read(classes).neighbours(node.rank, this.#links.betweenSites, set, enough);
  }
}
