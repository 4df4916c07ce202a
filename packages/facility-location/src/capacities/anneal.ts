import { FILL } from '../model/capacity.js';
import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';
import { type Flow, relocate } from './moves.js';

/** A client moves among this many of its cheapest open sites. */
const CHOICES = 16;
/** The last temperature as a share of the first, and the share of the run that only tightens. */
const COOLING = { end: 0.04, closing: 0.08 };
/** With no more clients than this, a best assignment is noted after any move, and else after a sweep. */
const FEW_CLIENTS = 500;

export interface Whole {
  readonly open: Int32Array;
  readonly cost: number;
  readonly parts: readonly Part[];
}

/**
 * Gives each client one site, by simulated annealing from a flow. A client shifts, or takes the
 * place of another that moves on. Sites may overflow at a fine, which rises for as long as they do,
 * and between sweeps they relocate. A slot is a place in `open`, and the last is for the unserved.
 */
export class Annealing {
  private readonly open: Int32Array;
  /** By client. */
  private readonly slotOf: Int32Array;
  private readonly paid: Float64Array;
  private readonly position: Int32Array;
  /** By client, `CHOICES` + 1 to each. */
  private readonly choiceCount: Int32Array;
  private readonly choiceSlots: Int32Array;
  private readonly choiceCosts: Float64Array;
  /** By slot. */
  private readonly members: number[][];
  private readonly room: Float64Array;
  private readonly fines: Float64Array;
  private cost = 0;
  private overfull = 0;
  private best:
    | { open: Int32Array; cost: number; slotOf: Int32Array; paid: Float64Array }
    | undefined;

  constructor(
    private readonly arcs: Arcs,
    private readonly flow: Flow,
    private readonly random: () => number,
  ) {
    const { length } = arcs.loads;
    this.open = flow.open.slice();
    [this.slotOf, this.position, this.choiceCount] = [0, 1, 2].map(() => new Int32Array(length));
    this.paid = new Float64Array(length);
    this.choiceSlots = new Int32Array((CHOICES + 1) * length);
    this.choiceCosts = new Float64Array((CHOICES + 1) * length);
    this.room = new Float64Array(this.open.length + 1);
    this.fines = new Float64Array(this.open.length + 1);
    this.members = Array.from(this.room, () => []);
  }

  /** The best assignment within the capacities, if it meets one. `heat` scales the temperature. */
  *run(sweeps: number, heat: number): Work<Whole | undefined> {
    const { arcs, fines, room, open, random } = this;
    const { limits, totalLoad } = arcs.model.capacity;
    if (!this.begin()) return undefined;
    const scale = this.typicalRegret();
    const perLoad = (scale * arcs.loads.length) / (totalLoad || 1);
    for (const [slot, site] of open.entries()) fines[slot] = this.flow.rents[site] + perLoad;
    const pace = Math.min(0.3, Math.max(0.03, 30 / sweeps));
    let relocateAt = arcs.effort;
    for (let sweep = 0; sweep < (this.best ? sweeps : 1.5 * sweeps); sweep++) {
      const isClosing = sweep > (1 - COOLING.closing) * sweeps;
      const temperature = heat * scale * COOLING.end ** Math.min(1, sweep / sweeps);
      this.sweep(isClosing && this.overfull === 0 ? 0 : temperature);
      this.noteIfBest();
      for (let slot = 0; slot < open.length; slot++) {
        if (room[slot] < 0)
          fines[slot] = Math.min(1e200, fines[slot] * (1 + (isClosing ? 0.3 : pace)));
        else if (!isClosing) fines[slot] = Math.max(0.05 * perLoad, fines[slot] * (1 - pace / 4));
      }
      if (arcs.effort >= relocateAt && arcs.lists.candidates.length > open.length) {
        const before = arcs.effort;
        const partsAt = (slot: number) => this.members[slot].map((at) => ({ at, share: 1 }));
        const surcharge = (site: number, load: number, slot: number): number =>
          fines[slot] * Math.max(0, load - limits[site]) +
          (isClosing ? 0 : temperature * Math.log(-Math.log(random() || 0.5)));
        if (relocate(arcs, open, partsAt, surcharge)) this.refresh();
        relocateAt = arcs.effort + 2 * (arcs.effort - before);
      }
      if (arcs.loads.length > FEW_CLIENTS || sweep % 64 === 0) yield;
    }
    if (!this.best) return undefined;
    const { best } = this;
    const parts = Array.from(best.slotOf, (slot, at) => {
      return { at, site: best.open[slot] ?? -1, share: 1, cost: best.paid[at] };
    });
    return { open: best.open.toSorted(), cost: best.cost, parts };
  }

  /** Each client starts where most of it is. Returns false if one has nowhere to go. */
  private begin(): boolean {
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
  private refresh(): void {
    const { arcs, open, room } = this;
    this.listChoices();
    room.fill(Infinity);
    for (const [slot, site] of open.entries()) {
      room[slot] = arcs.model.capacity.limits[site] * FILL.plan;
    }
    for (let at = 0; at < this.slotOf.length; at++) room[this.slotOf[at]] -= arcs.loads[at];
    this.overfull = room.reduce((count, left) => count + Number(left < 0), 0);
    this.cost = this.paid.reduce((sum, cost) => sum + cost, arcs.openingCost(open));
  }

  /** What it costs to move one of the clients that are nearest to moving, of which a site has a few. */
  private typicalRegret(): number {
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

  private sweep(temperature: number): void {
    const { slotOf, paid, choiceCount, choiceSlots, choiceCosts, room, fines, members, random } =
      this;
    const { loads } = this.arcs;
    /** The change in a slot's fine if it has this much room and takes on `load`. */
    const fine = (slot: number, left: number, load: number): number =>
      fines[slot] * ((load > left ? load - left : 0) - (left < 0 ? -left : 0));
    let effort = 12 * slotOf.length;
    for (let at = 0; at < slotOf.length; at++) {
      const draw = random();
      const choice = at * (CHOICES + 1) + Math.floor(draw * draw * choiceCount[at]);
      const from = slotOf[at];
      const to = choiceSlots[choice];
      if (to === from || choiceCount[at] === 0) continue;
      const load = loads[at];
      const allowed = -temperature * Math.log(1 - random());
      const leaving = choiceCosts[choice] - paid[at] + fine(from, room[from], -load);
      if (leaving + fine(to, room[to], load) < allowed) {
        this.move(at, choice);
      } else if (load > room[to] && members[to].length > 0) {
        const other = members[to][Math.floor(random() * members[to].length)];
        const size = loads[other];
        let least = allowed - leaving - fine(to, room[to], load - size) + paid[other];
        let onward = -1;
        const first = other * (CHOICES + 1);
        for (let next = first; next < first + choiceCount[other]; next++) {
          if (choiceCosts[next] >= least) break;
          const slot = choiceSlots[next];
          const cost =
            choiceCosts[next] + fine(slot, room[slot] + (slot === from ? load : 0), size);
          effort += 2;
          if (slot === to || cost >= least) continue;
          least = cost;
          onward = next;
        }
        effort += 10;
        if (onward < 0) continue;
        this.move(at, choice);
        this.move(other, onward);
      } else continue;
      if (slotOf.length <= FEW_CLIENTS) this.noteIfBest();
    }
    this.arcs.effort += effort;
  }

  private move(at: number, choice: number): void {
    const { room, members, position } = this;
    const [from, to] = [this.slotOf[at], this.choiceSlots[choice]];
    this.overfull -= Number(room[from] < 0) + Number(room[to] < 0);
    room[from] += this.arcs.loads[at];
    room[to] -= this.arcs.loads[at];
    this.overfull += Number(room[from] < 0) + Number(room[to] < 0);
    const last = members[from].pop() ?? at;
    if (last !== at) members[from][position[at]] = last;
    position[last] = position[at];
    position[at] = members[to].push(at) - 1;
    this.cost += this.choiceCosts[choice] - this.paid[at];
    this.paid[at] = this.choiceCosts[choice];
    this.slotOf[at] = to;
  }

  private noteIfBest(): void {
    if (this.overfull > 0 || !(this.cost < (this.best?.cost ?? Infinity) * (1 - 1e-13))) return;
    const { open, slotOf, paid, arcs } = this;
    this.cost = paid.reduce((sum, cost) => sum + cost, arcs.openingCost(open));
    this.best = { open: open.slice(), cost: this.cost, slotOf: slotOf.slice(), paid: paid.slice() };
  }
}
