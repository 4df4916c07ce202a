import { sliver, usable } from '../question/tolerance.js';
import type { Arcs, Part } from './arcs.js';
import type { Flow } from './moves.js';

/** A client moves among this many of its cheapest open sites. */
export const CHOICES = 16;

export interface Whole {
  readonly open: Int32Array;
  readonly cost: number;
  readonly parts: readonly Part[];
}

/**
 * One site for each client, which may overflow it at a fine, and the best without overflow so far.
 * A slot is a place in `open`, and the last is for the unserved.
 */
export class WholeAssignment {
  readonly open: Int32Array;
  /** By client. */
  readonly slotOf: Int32Array;
  readonly paid: Float64Array;
  private readonly position: Int32Array;
  /** By client, `CHOICES` + 1 to each. */
  readonly choiceCount: Int32Array;
  readonly choiceSlots: Int32Array;
  readonly choiceCosts: Float64Array;
  /** By slot. */
  readonly members: number[][];
  readonly room: Float64Array;
  /** What it has above its least load, or Infinity without one. */
  readonly surplus: Float64Array;
  readonly fines: Float64Array;
  private cost = 0;
  /** The slots with too much load, or too little. */
  misfits = 0;
  private best:
    | { open: Int32Array; cost: number; slotOf: Int32Array; paid: Float64Array }
    | undefined;

  constructor(
    readonly arcs: Arcs,
    private readonly flow: Flow,
  ) {
    const { length } = arcs.loads;
    this.open = flow.open.slice();
    [this.slotOf, this.position, this.choiceCount] = [0, 1, 2].map(() => new Int32Array(length));
    this.paid = new Float64Array(length);
    this.choiceSlots = new Int32Array((CHOICES + 1) * length);
    this.choiceCosts = new Float64Array((CHOICES + 1) * length);
    this.room = new Float64Array(this.open.length + 1);
    this.surplus = new Float64Array(this.open.length + 1);
    this.fines = new Float64Array(this.open.length + 1);
    this.members = Array.from(this.room, () => []);
  }

  get hasBest(): boolean {
    return this.best !== undefined;
  }

  whole(): Whole | undefined {
    if (!this.best) return undefined;
    const { best } = this;
    const parts = Array.from(best.slotOf, (slot, at) => {
      return { at, site: best.open[slot] ?? -1, share: 1, cost: best.paid[at] };
    });
    return { open: best.open.toSorted(), cost: best.cost, parts };
  }

  /** Each client starts where most of it is. Returns false if one has nowhere to go. */
  begin(): boolean {
    const { open, slotOf, arcs } = this;
    const slots = new Map(Array.from(open, (site, slot) => [site, slot]));
    const most = new Float64Array(slotOf.length);
    this.listChoices();
    if (this.choiceCount.includes(0)) return false;
    for (const { at, site, share } of this.flow.parts) {
      if (share <= most[at]) continue;
      most[at] = share;
      const otherwise = arcs.model.penalties ? open.length : this.choiceSlots[at * (CHOICES + 1)];
      slotOf[at] = slots.get(site) ?? otherwise;
    }
    for (const [at, slot] of slotOf.entries()) this.position[at] = this.members[slot].push(at) - 1;
    this.refresh();
    this.noteIfBest();
    return true;
  }

  private listChoices(): void {
    const { arcs, open, choiceSlots, choiceCosts, slotOf, paid } = this;
    const { start, end, sites, costs, ceilings } = arcs.lists;
    const slots = new Int32Array(arcs.largest.length).fill(-1);
    for (const [slot, site] of open.entries()) slots[site] = slot;
    for (let at = 0; at < slotOf.length; at++) {
      const first = at * (CHOICES + 1);
      let next = first;
      paid[at] = ceilings[at];
      for (let entry = start[at]; entry < end[at]; entry++) {
        const slot = slots[sites[entry]];
        if (slot < 0) continue;
        if (slot === slotOf[at]) paid[at] = costs[entry];
        if (next === first + CHOICES || arcs.loads[at] > arcs.largest[sites[entry]]) continue;
        choiceSlots[next] = slot;
        choiceCosts[next++] = costs[entry];
      }
      if (ceilings[at] < Infinity) {
        choiceSlots[next] = open.length;
        choiceCosts[next++] = ceilings[at];
      }
      this.choiceCount[at] = next - first;
    }
    arcs.effort += arcs.lists.size + 10 * slotOf.length;
  }

  /** Derives all else from the sites and from who is where. */
  refresh(): void {
    const { arcs, open, room, surplus } = this;
    this.listChoices();
    room.fill(Infinity);
    surplus.fill(Infinity);
    for (const [slot, site] of open.entries()) {
      room[slot] = usable(arcs.model.capacity.limits[site]);
      const floor = arcs.model.capacity.floors?.[site];
      if (floor) surplus[slot] = sliver(floor) - floor;
    }
    for (let at = 0; at < this.slotOf.length; at++) {
      room[this.slotOf[at]] -= arcs.loads[at];
      surplus[this.slotOf[at]] += arcs.loads[at];
    }
    this.misfits = room.reduce((count, _, slot) => count + Number(this.misfitsAt(slot)), 0);
    this.cost = this.paid.reduce((sum, cost) => sum + cost, arcs.openingCost(open));
  }

  /** What it costs to move one of the clients that are nearest to moving, of which a site has a few. */
  typicalRegret(): number {
    const { choiceCount, choiceCosts, open } = this;
    const regrets = this.paid
      .map((_, at) => {
        const first = at * (CHOICES + 1);
        return choiceCount[at] > 1 ? choiceCosts[first + 1] - choiceCosts[first] : 0;
      })
      .filter((regret) => regret > 0)
      .sort();
    return regrets[Math.min(regrets.length >> 1, 4 * open.length)] ?? (1e-3 * this.cost || 1);
  }

  misfitsAt(slot: number): boolean {
    return this.room[slot] < 0 || this.surplus[slot] < 0;
  }

  move(at: number, choice: number): void {
    const { room, surplus, members, position } = this;
    const from = this.slotOf[at];
    const to = this.choiceSlots[choice];
    this.misfits -= Number(this.misfitsAt(from)) + Number(this.misfitsAt(to));
    room[from] += this.arcs.loads[at];
    room[to] -= this.arcs.loads[at];
    surplus[from] -= this.arcs.loads[at];
    surplus[to] += this.arcs.loads[at];
    this.misfits += Number(this.misfitsAt(from)) + Number(this.misfitsAt(to));
    const last = members[from].pop() ?? at;
    if (last !== at) members[from][position[at]] = last;
    position[last] = position[at];
    position[at] = members[to].push(at) - 1;
    this.cost += this.choiceCosts[choice] - this.paid[at];
    this.paid[at] = this.choiceCosts[choice];
    this.slotOf[at] = to;
  }

  noteIfBest(): void {
    if (this.misfits > 0 || !(this.cost < (this.best?.cost ?? Infinity) * (1 - 1e-13))) return;
    const { open, slotOf, paid, arcs } = this;
    this.cost = paid.reduce((sum, cost) => sum + cost, arcs.openingCost(open));
    this.best = { open: open.slice(), cost: this.cost, slotOf: slotOf.slice(), paid: paid.slice() };
  }
}
