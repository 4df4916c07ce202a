// What all nodes know of the search for a cover: which sites are open, and who depends on which.
import { type Board, type Ledger, message } from '@roundtable/core';
import { type Marks, marksOn } from '@roundtable/metrics';

/** A site that is open at the start. */
export const opener = message('cover.opener', ['isKept']);
/** The only open site in a client's reach, or one of the two values below. Sent when it changes. */
export const reliance = message('cover.reliance', ['site']);
export const RELIES_ON = { none: -1, several: -2 } as const;
/** The sender would open in place of `drop`, and so cover this much more weight. */
export const swap = message('cover.swap', ['gain', 'drop']);

/** An odd multiplier near 2³² / φ, which scatters consecutive numbers evenly. */
const SCATTER = 0x9e3779b1;

export class CoverSearch {
  open: Marks;
  /** The open sites that may close. */
  readonly movable = new Set<number>();
  /** By client. It rises in every step in which the client is not covered. */
  readonly weights: Float64Array;
  readonly reliesOn: Int32Array;
  /** By open site: the weight that only it covers. */
  readonly losses: Float64Array;
  /** By site: the step in which it last opened or closed. */
  readonly movedAt: Float64Array;
  /** The client that the next swap must cover, or -1 once all are covered. */
  target = -1;
  steps = 0;
  /** The round in which the clients' news is next due. */
  private newsAt = Infinity;

  constructor(n: number) {
    this.open = marksOn(n, []);
    this.weights = new Float64Array(n).fill(1);
    this.reliesOn = new Int32Array(n).fill(RELIES_ON.several);
    this.losses = new Float64Array(n);
    this.movedAt = new Float64Array(n).fill(-Infinity);
  }

  hear(board: Board): this {
    if (board.heard(opener).count > 0) this.begin(board);
    else if (board.round === this.newsAt) this.weigh(board);
    else if (board.round > this.newsAt) this.takeBestSwap(board);
    return this;
  }

  /** Whether a site has just moved, and must not move straight back. */
  isTabu(site: number): boolean {
    return this.steps - this.movedAt[site] <= 1;
  }

  private begin(board: Board): void {
    const openers = board.heard(opener);
    this.open = marksOn(board.n, openers.from);
    for (const { from, isKept } of openers) if (!isKept) this.movable.add(from);
    this.newsAt = board.round + 1;
  }

  private weigh(board: Board): void {
    const { reliesOn, weights, losses } = this;
    for (const { from, site } of board.heard(reliance)) reliesOn[from] = site;
    const uncovered: number[] = [];
    losses.fill(0);
    for (let client = 0; client < reliesOn.length; client++) {
      if (reliesOn[client] >= 0) losses[reliesOn[client]] += weights[client];
      if (reliesOn[client] !== RELIES_ON.none) continue;
      weights[client]++;
      uncovered.push(client);
    }
    const draw = (Math.imul(++this.steps, SCATTER) >>> 0) / 2 ** 32;
    this.target = uncovered[Math.floor(draw * uncovered.length)] ?? -1;
  }

  /** Of equal swaps, the one whose sites have rested longest. */
  private takeBestSwap(board: Board): void {
    const { movedAt } = this;
    this.newsAt = board.round + 1;
    const [best] = [...board.heard(swap)].sort(
      (a, b) => b.gain - a.gain || movedAt[a.from] - movedAt[b.from] || a.from - b.from,
    );
    if (!best) return;
    this.open = this.open.with(best.from, 0).with(best.drop, Number.NaN);
    this.movable.add(best.from).delete(best.drop);
    movedAt[best.from] = movedAt[best.drop] = this.steps;
  }
}

export const coverSearch: Ledger<CoverSearch> = {
  initial: (n) => new CoverSearch(n),
  update: (known, board) => known.hear(board),
};
