import type { Arrivals } from '../model/timing.js';
import type { Section } from '../wire/exchange.js';
import { byKind, merge, pick } from './sections.js';

/**
 * Mail that has reached its recipient's host before its round. It waits there and not with the
 * sender, so frames are the same with any delays, and a host that replays them rebuilds it.
 */
export class LateMail {
  /** By the round in which it arrives, oldest first. */
  private readonly waiting = new Map<number, Section[]>();

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  /** Takes what was sent in the round before `round`, and gives all that arrives in `round`. */
  exchange(sent: readonly Section[], round: number, arrivals: Arrivals | undefined): Section[] {
    for (const section of sent) {
      if (arrivals) this.spread(section, arrivals);
      else append(this.waiting, round, section);
    }
    const due = this.waiting.get(round) ?? [];
    this.waiting.delete(round);
    return [...byKind(due).values()].map(merge);
  }

  private spread(section: Section, arrivals: Arrivals): void {
    const { from, to = [] } = section;
    const placesByRound = new Map<number, number[]>();
    for (let at = 0; at < to.length; at++) {
      for (const round of arrivals(from[at], to[at])) append(placesByRound, round, at);
    }
    for (const [round, places] of placesByRound) append(this.waiting, round, pick(section, places));
  }
}

function append<Item>(lists: Map<number, Item[]>, round: number, item: Item): void {
  const list = lists.get(round);
  if (list) list.push(item);
  else lists.set(round, [item]);
}
