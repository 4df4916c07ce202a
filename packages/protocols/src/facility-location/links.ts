import { message, type Node } from '@roundtable/core';
import { listedRow, type Row, type Space } from '@roundtable/metrics';

/** A node's own distances. In a metric the three rows are one. */
export interface Links {
  /** What it costs this client to reach each site. */
  readonly toSites: Row;
  /** What it costs each client to reach this site. */
  readonly toClients: Row;
  /** The one value per pair that both ends use for the class graph. */
  readonly betweenSites: Row;
  /** Of measured links: whether any two ends disagreed. */
  readonly isAsymmetric?: boolean;
}

/** Makes rows on demand, since a client has no use for a site's rows, nor a site for a client's. */
export class SpaceLinks implements Links {
  readonly #space: Space;
  readonly #rank: number;
  readonly #maxDistance: number;

  constructor(space: Space, rank: number, maxDistance: number) {
    this.#space = space;
    this.#rank = rank;
    this.#maxDistance = maxDistance;
  }

  get toSites(): Row {
    return this.#space.toSites.row(this.#rank, this.#maxDistance);
  }

  get toClients(): Row {
    return this.#space.toClients.row(this.#rank, this.#maxDistance);
  }

  get betweenSites(): Row {
    return this.#space.betweenSites.row(this.#rank);
  }
}

const link = message('link', ['distance']);

/** A row that a node measured itself. The other end of a link may have measured otherwise. */
export class MeasuredLinks implements Links {
  readonly toSites: Row;
  /** Until `agree`, these two are the node's own row as well. */
  toClients: Row;
  betweenSites: Row;
  isAsymmetric = false;
  readonly #own: Float64Array;
  readonly #maxDistance: number;

  constructor(own: Float64Array, maxDistance: number) {
    this.#own = own;
    this.#maxDistance = maxDistance;
    this.toSites = this.toClients = this.betweenSites = listedRow({ distances: own }, maxDistance);
  }

  /** Tells the other end of each link this end's value. */
  offer(node: Node): void {
    for (let other = 0; other < node.n; other++) {
      if (other !== node.rank) node.send(other, link, { distance: this.#own[other] });
    }
  }

  /** Costs keep their direction. For adjacency the two ends agree on the mean. */
  agree(node: Node): void {
    const own = this.#own;
    const theirs = new Float64Array(node.n);
    theirs[node.rank] = own[node.rank];
    const { count, from, distance } = node.mail(link);
    for (let at = 0; at < count; at++) theirs[from[at]] = distance[at];
    const means = new Float64Array(node.n);
    for (let other = 0; other < node.n; other++) {
      means[other] = (own[other] + theirs[other]) / 2;
      this.isAsymmetric ||= own[other] !== theirs[other];
    }
    this.toClients = listedRow({ distances: theirs }, this.#maxDistance);
    this.betweenSites = listedRow({ distances: means });
  }
}
