import type { Node } from '@roundtable/core';
import type { Marks } from '@roundtable/metrics';
import type { Links } from '../facility-location/links.js';
import { cutPrice, HEADROOM, movedPrice, priceStep, scaleOf, sortByCost } from './arithmetic.js';
import { type Iterate, iterate, outlook, price, shortened } from './iterate.js';
import { cut, proof } from './proof.js';

/** A price that has run into the end of its list may have far to go. */
const LEAP = 3;
/** With fewer sites than this in reach, a client lists them all, and its price is free to rise. */
const SHORT_ROW = 64;

/** A client's price, and from its own row the sites that this price could pay for, cheapest first. */
export class Client {
  sites = new Int32Array(0);
  costs = new Float64Array(0);
  count = 0;
  private step = 1;
  private sum = 0;
  private iterations = 0;
  /** Every site left out of the list is further than `reach`, and costs more than `ceiling`. */
  private reach = -1;
  private ceiling = Infinity;
  private atRestart: number;
  #listedFrom: Marks | undefined;

  constructor(
    readonly weight: number,
    public price: number,
  ) {
    this.atRestart = price;
  }

  move(node: Node, { openings, prices }: Iterate): void {
    const v = Math.min(
      this.ceiling,
      movedPrice(this, 0, this.count, this.price, this.step, openings),
    );
    this.price = v;
    this.sum += v;
    this.iterations++;
    const told = shortened(v, node.n);
    // A price often rests at the cost of one of its sites, and all remember the last one.
    if (told !== prices[node.rank]) node.broadcast(price, { v: told });
  }

  /** Restarts from the mean price of the epoch, and returns how far that has come. */
  average(): number {
    if (this.iterations > 0) this.price = Math.min(this.ceiling, this.sum / this.iterations);
    const travel = (this.price - this.atRestart) ** 2 / this.step;
    this.atRestart = this.price;
    this.sum = this.iterations = 0;
    return travel;
  }

  /** Lists more sites if it must, and chooses its step for the next epoch. */
  lookOut(node: Node, links: Links): void {
    const { openings, typical, balance } = node.read(iterate);
    const { listed } = node.read(proof);
    const isCapped = this.price >= 0.97 * this.ceiling;
    if (listed !== this.#listedFrom || this.price > 0.9 * this.ceiling) {
      const wanted = ((isCapped ? LEAP : HEADROOM) * this.price) / this.weight;
      const listsAll =
        this.weight === 0 ||
        links.toSites.within(listed, Infinity, Infinity, SHORT_ROW).count < SHORT_ROW;
      this.list(links, listed, listsAll ? Infinity : wanted || typical.distance);
    }
    const nearest = this.count > 0 ? this.costs[0] : this.price;
    const scale = scaleOf(this.price, nearest, this.weight === 0, typical.price);
    this.step = balance * priceStep(this, 0, this.count, this.price, scale, openings);
    node.broadcast(outlook, { scale, reach: this.reach });
  }

  broadcastCut(node: Node): void {
    const v = cutPrice(this, 0, this.count, this.price, node.read(proof).overloads);
    node.broadcast(cut, { v });
  }

  private list({ toSites }: Links, listed: Marks, reach: number): void {
    const hasListed = listed === this.#listedFrom;
    const { count, ranks, distances } = toSites.within(listed, reach);
    const hasGrown = count > this.count;
    this.sites = ranks.slice(0, count);
    this.costs = distances.slice(0, count);
    for (let at = 0; at < count; at++) this.costs[at] *= this.weight;
    this.count = count;
    sortByCost(this, 0, count);
    this.#listedFrom = listed;
    this.reach = reach;
    if (hasListed && !hasGrown) {
      // Nothing lies just beyond the list. Going straight to the next site saves many epochs.
      this.reach = Math.max(reach, 0.999 * toSites.kthDistance(listed, count + 1));
    }
    this.ceiling = this.reach < Infinity ? this.weight * this.reach : Infinity;
  }
}
