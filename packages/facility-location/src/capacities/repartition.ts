import { CHOICES, type WholeAssignment } from './whole-assignment.js';

/** Of two sites' clients, so many of the cheapest to move are tried in every combination. */
const MOVERS = 8;
/** A client's partner site is one of its first so many choices. */
const NEAR = 7;

/**
 * Deals the clients of two sites out again in the best way. Where the sites are full to the last
 * unit, it takes such exchanges of several for several to make the loads come out.
 */
export class Repartition {
  /** The movers, cheapest first: who, by which choice, and what that does to cost and load. */
  private readonly keys = new Float64Array(MOVERS + 1);
  private readonly choices = new Int32Array(MOVERS + 1);
  private readonly costs = new Float64Array(MOVERS);
  private readonly loads = new Float64Array(MOVERS);
  private count = 0;
  /** By slot. */
  private readonly rents: Float64Array;

  constructor(
    private readonly assignment: WholeAssignment,
    rentsBySite: Float64Array,
    private readonly random: () => number,
  ) {
    this.rents = assignment.room.map((_, slot) => rentsBySite[assignment.open[slot]] ?? 0);
  }

  /** Takes a pair by chance, half the time with an overfull site. Returns whether anyone moved. */
  attempt(temperature: number, noise: number): boolean {
    const { assignment, random, choices, costs, loads } = this;
    const { slotOf, choiceCount, choiceSlots, choiceCosts, paid, room, fines, arcs } = assignment;
    const client = this.someClient();
    if (choiceCount[client] < 2) return false;
    const one = slotOf[client];
    const near =
      client * (CHOICES + 1) + Math.floor(random() ** 2 * Math.min(NEAR, choiceCount[client] - 1));
    const other = choiceSlots[choiceSlots[near] === one ? near + 1 : near];
    this.count = 0;
    this.listMovers(one, other, noise);
    this.listMovers(other, one, noise);
    const { count } = this;
    for (let mover = 0; mover < count; mover++) {
      const at = Math.floor(choices[mover] / (CHOICES + 1));
      costs[mover] = choiceCosts[choices[mover]] - paid[at];
      loads[mover] = slotOf[at] === one ? arcs.loads[at] : -arcs.loads[at];
    }

    const { surplus } = assignment;
    const fined = (sent: number): number =>
      fines[one] * Math.max(0, -room[one] - sent, sent - surplus[one]) +
      fines[other] * Math.max(0, sent - room[other], -surplus[other] - sent);
    let least = fined(0) - temperature * Math.log(1 - random());
    let best = 0;
    let chosen = 0;
    let cost = 0;
    let sent = 0;
    // In Gray's order each combination differs from the last by one mover.
    for (let step = 1; step < 1 << count; step++) {
      const mover = 31 - Math.clz32(step & -step);
      chosen ^= 1 << mover;
      const sign = (chosen >> mover) & 1 ? 1 : -1;
      cost += sign * costs[mover];
      sent += sign * loads[mover];
      if (cost >= least || cost + fined(sent) >= least) continue;
      least = cost + fined(sent);
      best = chosen;
    }
    arcs.effort += 30 + (1 << count);
    for (let mover = 0; mover < count; mover++) {
      if ((best >> mover) & 1)
        assignment.move(Math.floor(choices[mover] / (CHOICES + 1)), choices[mover]);
    }
    return best > 0;
  }

  private someClient(): number {
    const { assignment, random } = this;
    const { room, members, slotOf } = assignment;
    if (assignment.misfits === 0 || random() < 0.5) return Math.floor(random() * slotOf.length);
    let slot = Math.floor(random() * room.length);
    for (let tried = 0; tried < room.length && !assignment.misfitsAt(slot); tried++)
      slot = (slot + 1) % room.length;
    return members[slot][Math.floor(random() * members[slot].length)] ?? 0;
  }

  private listMovers(from: number, to: number, noise: number): void {
    const { assignment, keys, choices, rents, random } = this;
    const { members, choiceCount, choiceSlots, choiceCosts, paid, arcs } = assignment;
    for (const at of members[from]) {
      let choice = at * (CHOICES + 1);
      const end = choice + choiceCount[at];
      while (choice < end && choiceSlots[choice] !== to) choice++;
      if (choice === end) continue;
      const rent = (rents[to] - rents[from]) * arcs.loads[at];
      const key = choiceCosts[choice] - paid[at] + rent + noise * random();
      let place = this.count < MOVERS ? this.count++ : MOVERS;
      for (; place > 0 && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        choices[place] = choices[place - 1];
      }
      keys[place] = key;
      choices[place] = choice;
    }
    arcs.effort += 12 * members[from].length;
  }
}
