// What all nodes know of the relaxation: sums and copies of what was broadcast, never a distance.
import { type Board, type Ledger, message } from '@roundtable/core';
import { type Marks, marksOn } from '@roundtable/metrics';
import { BALANCE, clipped, rebalanced } from './arithmetic.js';
import { surchargeFor } from './multiplier.js';

export const terms = message('terms', ['sitesWanted', 'surcharge']);
/** `weight` is NaN at a node that is no client, and `cost` Infinity at one that cannot open. */
export const introduction = message('introduction', ['weight', 'price', 'cost', 'start']);
export const START = { closed: 0, open: 1, kept: 2 } as const;
/** With K it is not yet clipped, since the surcharge that makes all sum to K is still to be found. */
export const opening = message('opening', ['y']);
export const price = message('price', ['v']);
/** A node's means over an epoch, and how far each has come in it. */
export const average = message('average', ['v', 'y', 'priceTravel', 'openingTravel']);
/** The scale of a client's steps, and the distance up to which sites must list it. */
export const outlook = message('outlook', ['scale', 'reach']);
export const load = message('load', ['load', 'step']);

/** From so many nodes, the bytes of the steps are what a fleet's broker is busy with. */
const MANY_NODES = 5000;
/** Below this, single precision loses digits. */
const LEAST_SINGLE = 2 ** -126;

/** A step needs no more than single precision, which travels in half the bytes. No proof rests on it. */
export function shortened(value: number, n: number): number {
  const single = Math.fround(value);
  return n >= MANY_NODES && Number.isFinite(single) && Math.abs(single) >= LEAST_SINGLE
    ? single
    : value;
}

/** The present prices and openings. Everything goes by rank. */
export class Iterate {
  sitesWanted = 0;
  surcharge = 0;
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  kept: number[] = [];
  /** The plan that the relaxation began with. It serves every client. */
  start = new Int32Array(0);
  clientCount = 0;
  readonly prices: Float64Array;
  readonly openings: Float64Array;
  readonly scales: Float64Array;
  reaches: Marks;
  /** The reaches that the last restart changed. */
  changed: Marks;
  balance: number = BALANCE.initial;
  /** A typical price, and a typical distance that it stands for. */
  typical = { price: 1, distance: 1 };
  /** Restarts so far. */
  epoch = 0;
  private readonly steps: Float64Array;
  private surcharges: number[] = [];

  constructor(n: number) {
    [this.weights, this.costs, this.prices, this.openings, this.scales, this.steps] = Array.from(
      { length: 6 },
      () => new Float64Array(n),
    );
    this.reaches = this.changed = marksOn(n, []);
  }

  hear(board: Board): this {
    for (const given of board.heard(terms)) {
      this.sitesWanted = given.sitesWanted;
      this.surcharge = given.surcharge;
    }
    if (board.heard(introduction).count > 0) this.introduce(board);
    if (board.heard(opening).count > 0) this.moveOpenings(board);
    scatter(this.prices, board.heard(price).from, board.heard(price).v);
    if (board.heard(average).count > 0) this.restart(board);
    if (board.heard(outlook).count > 0) this.widen(board);
    scatter(this.steps, board.heard(load).from, board.heard(load).step);
    return this;
  }

  private introduce(board: Board): void {
    const { from, weight, price: prices, cost, start } = board.heard(introduction);
    this.weights.set(weight.map((own) => own || 0));
    this.prices.set(prices);
    this.costs.set(cost);
    this.clientCount = weight.filter((own) => own >= 0).length;
    this.start = from.filter((rank) => start[rank] !== START.closed);
    this.kept = [...this.start].filter((rank) => start[rank] === START.kept);
    for (const site of this.start) this.openings[site] = 1;
  }

  private moveOpenings(board: Board): void {
    const { openings, steps, sitesWanted } = this;
    const { count, from, y } = board.heard(opening);
    scatter(openings, from, y);
    for (const site of this.kept) openings[site] = Infinity;
    const shift = sitesWanted && surchargeFor(sitesWanted, from, openings, steps, 0);
    for (let at = 0; at < count; at++) {
      openings[from[at]] = clipped(openings[from[at]] - steps[from[at]] * shift);
    }
    this.surcharge += shift;
    this.surcharges.push(this.surcharge);
  }

  private restart(board: Board): void {
    const { from, v, y, priceTravel, openingTravel } = board.heard(average);
    scatter(this.prices, from, v);
    scatter(this.openings, from, y);
    this.balance = rebalanced(this.balance, sum(priceTravel), sum(openingTravel));
    if (this.surcharges.length > 0) this.surcharge = sum(this.surcharges) / this.surcharges.length;
    this.surcharges = [];
    this.epoch++;

    let total = sum(this.prices);
    for (let rank = 0; rank < this.openings.length; rank++) {
      const open = this.openings[rank];
      if (open > 0) total += open * Math.max(0, this.costs[rank] + this.surcharge);
    }
    this.typical = {
      price: total / this.clientCount || 1,
      distance: total / sum(this.weights) || 1,
    };
  }

  private widen(board: Board): void {
    const { count, from, scale, reach } = board.heard(outlook);
    const [reaches, changed] = [this.reaches.slice(), marksOn(board.n, []).slice()];
    scatter(this.scales, from, scale);
    for (let at = 0; at < count; at++) {
      if (reach[at] !== reaches[from[at]]) reaches[from[at]] = changed[from[at]] = reach[at];
    }
    this.reaches = reaches;
    this.changed = changed;
  }
}

export const iterate: Ledger<Iterate> = {
  initial: (n) => new Iterate(n),
  update: (known, board) => known.hear(board),
};

export function scatter(
  byRank: Float64Array,
  from: Readonly<Int32Array>,
  values: Readonly<Float64Array>,
): Float64Array {
  for (let at = 0; at < from.length; at++) byRank[from[at]] = values[at];
  return byRank;
}

function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}
