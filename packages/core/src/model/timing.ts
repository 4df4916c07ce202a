import { type AdversaryPlan, isDuring, type Rounds, type TimingPlan } from './adversary-plan.js';
import { type Coin, coinFor } from './coin.js';
import { arcOf, arcsOf } from './links.js';

/** The round in which each copy of a message arrives, ascending. */
export type Arrivals = (from: number, to: number) => number[];

const STABLE: Omit<TimingPlan, 'pauses'> = { delay: 0, duplicates: 0, delays: [] };

/** When messages arrive, if they are not lost. Sender and receiver agree on it, on any host. */
export class Timing {
  private readonly coins: Record<'delay' | 'duplicate' | 'copyDelay', Coin>;
  private readonly stableFrom: number;
  /** By node, earliest first. */
  private readonly pauses = new Map<number, Rounds[]>();
  private readonly onSlowLinks: ReadonlySet<number>;

  constructor(
    private readonly plan: TimingPlan,
    { seed, stableFrom = Infinity }: AdversaryPlan,
  ) {
    this.coins = {
      delay: coinFor(seed, 'delay'),
      duplicate: coinFor(seed, 'duplicate'),
      copyDelay: coinFor(seed, 'copy'),
    };
    this.stableFrom = stableFrom;
    for (const { node, rounds } of plan.pauses.toSorted((a, b) => a.rounds[0] - b.rounds[0])) {
      this.pauses.set(node, [...(this.pauses.get(node) ?? []), rounds]);
    }
    this.onSlowLinks = new Set(plan.delays.flatMap(({ link }) => link));
  }

  /** Whether a node may ever get a message late or twice. */
  affects(rank: number): boolean {
    const { delay, duplicates } = this.plan;
    return delay + duplicates > 0 || this.pauses.has(rank) || this.onSlowLinks.has(rank);
  }

  /** For what is sent in a round. Undefined if all of it arrives once, in the next. */
  inRound(round: number): Arrivals | undefined {
    const { delay, duplicates, delays } = round >= this.stableFrom ? STABLE : this.plan;
    const slow = new Map<string, number>();
    for (const link of delays.filter(({ rounds }) => isDuring(rounds, round))) {
      for (const arc of arcsOf(link)) slow.set(arc, (slow.get(arc) ?? 0) + link.by);
    }
    const meetsPause = this.plan.pauses.some(({ rounds }) => isDuring(rounds, round + 1));
    if (delay + duplicates + slow.size === 0 && !meetsPause) return undefined;

    const drawDelay = this.coins.delay(round);
    const drawDuplicate = this.coins.duplicate(round);
    const drawCopyDelay = this.coins.copyDelay(round);
    const arrival = (to: number, earliest: number, draw: number): number =>
      this.afterPauses(to, earliest + Math.floor(draw * (delay + 1)));
    return (from, to) => {
      if (from === to) return [this.afterPauses(to, round + 1)];
      const earliest = round + 1 + (slow.size > 0 ? (slow.get(arcOf(from, to)) ?? 0) : 0);
      const original = arrival(to, earliest, drawDelay(from, to));
      if (drawDuplicate(from, to) >= duplicates) return [original];
      const copy = arrival(to, earliest, drawCopyDelay(from, to));
      return original <= copy ? [original, copy] : [copy, original];
    };
  }

  /** The first round from `earliest` on in which a node is not paused. */
  private afterPauses(rank: number, earliest: number): number {
    let round = earliest;
    for (const pause of this.pauses.get(rank) ?? []) {
      if (isDuring(pause, round)) round = pause[1] + 1;
    }
    return round;
  }
}
