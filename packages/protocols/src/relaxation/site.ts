import type { Node } from '@roundtable/core';
import type { Links } from '../facility-location/links.js';
import { loadFrom, openingDrift, openingStep, outlookOf } from './arithmetic.js';
import { bestPlan } from './best-plan.js';
import { type Iterate, iterate, load, opening, shortened } from './iterate.js';
import { cutLoad, proof } from './proof.js';

/** A site's fractional opening, and from its own column the clients whose price could reach it. */
export class Site {
  clients = new Int32Array(0);
  costs = new Float64Array(0);
  /** Whether it takes part in the steps. If not, it only reports its load. */
  isListed = false;
  /** Whether rounding has opened it. */
  isChosen = false;
  opening = 0;
  private step = 1;
  private discount = 0;
  private lastLoad = 0;
  private sum = 0;
  private iterations = 0;
  private atRestart = 0;

  constructor(readonly cost: number) {}

  move(node: Node, { prices, surcharge, sitesWanted }: Iterate): void {
    if (!this.isListed) return;
    const now = this.loadAt(prices);
    const y =
      this.opening +
      openingDrift(this.step, now, this.lastLoad, this.cost - this.discount + surcharge);
    this.lastLoad = now;
    // Most sites stay closed, and have nothing new to say.
    if (y > 0 || this.opening > 0 || sitesWanted > 0)
      node.broadcast(opening, { y: shortened(y, node.n) });
  }

  /** Takes note of what its broadcast came to. */
  settle(settled: number): void {
    this.opening = settled;
    this.sum += settled;
    this.iterations++;
  }

  /** Restarts from the mean opening of the epoch, and returns how far that has come. */
  average(present: number): number {
    this.opening = this.iterations > 0 ? this.sum / this.iterations : present;
    const travel = this.iterations > 0 ? (this.opening - this.atRestart) ** 2 / this.step : 0;
    this.atRestart = this.opening;
    this.sum = this.iterations = 0;
    return travel;
  }

  /** Chooses its step for the next epoch, and tells all its load. */
  weigh(node: Node, { toClients }: Links): void {
    const { prices, scales, weights, reaches, changed, typical, balance } = node.read(iterate);
    const { listed, bids, budgets } = node.read(proof);
    const wasListed = this.isListed;
    this.isListed = listed[node.rank] === 0;
    if (!this.isListed && bids) {
      if (wasListed) [this.clients, this.costs] = [new Int32Array(0), new Float64Array(0)];
      node.broadcast(load, { load: loadFrom(toClients, bids, budgets[node.rank]), step: 1 });
      return;
    }
    if (!wasListed || toClients.within(changed, 0, Infinity, 1).count > 0) {
      const { count, ranks, distances } = toClients.within(reaches, 0);
      this.clients = ranks.slice(0, count);
      this.costs = distances.slice(0, count);
      for (let at = 0; at < count; at++) this.costs[at] *= weights[ranks[at]];
    }
    const { clients, costs } = this;
    let scaleSum = 0;
    for (let at = 0; at < clients.length; at++) {
      const client = clients[at];
      if (costs[at] <= outlookOf(prices[client], scales[client])) scaleSum += scales[client];
    }
    this.step = openingStep(this.opening, scaleSum, budgets[node.rank], typical.price) / balance;
    this.discount = discountOf(node) * budgets[node.rank] * this.opening;
    this.lastLoad = this.loadAt(prices);
    node.broadcast(load, { load: this.lastLoad, step: this.step });
  }

  broadcastCutLoad(node: Node): void {
    node.broadcast(cutLoad, { load: this.loadAt(node.read(proof).cutPrices) });
  }

  loadAt(prices: Readonly<Float64Array>): number {
    const { clients, costs } = this;
    let twice = 0;
    for (let at = 0; at < clients.length; at++) {
      const surplus = prices[clients[at]] - costs[at];
      // Twice the positive part, without a branch that the processor could not predict.
      twice += surplus + Math.abs(surplus);
    }
    return twice / 2;
  }
}

/**
 * Where K sites barely reach everyone, rounding spread openings takes more than K. So after two such
 * failures a site gets cheaper the more open it is, which drives the openings to whole ones.
 */
function discountOf(node: Node): number {
  const { cost, history } = node.read(bestPlan);
  const failures = cost < Infinity ? 0 : history.length - 1;
  return failures < 2 ? 0 : Math.min(0.5, 0.05 * 2 ** (failures - 2)) * (1 + node.random());
}
