// Gives each client one site, by simulated annealing from a flow.
import type { Work } from '../work.js';
import type { Arcs } from './arcs.js';
import { type Flow, relocate } from './moves.js';
import { Repartition } from './repartition.js';
import { CHOICES, type Whole, WholeAssignment } from './whole-assignment.js';

/** The last temperature as a share of the first, and the share of the run that only tightens. */
const COOLING = { end: 0.1, closing: 0.08 };
/** With no more clients than this, a best assignment is noted after any move, and else after a sweep. */
const FEW_CLIENTS = 500;
/** As multiples of the pace at which an overfull site's fine rises: how others' fall, and all once none is. */
const EASING = { meanwhile: 1 / 15, atLast: 3 };

/**
 * The best assignment within the capacities, if it meets one. `heat` scales the temperature. A site's
 * fine rises for as long as it overflows, and between sweeps the sites relocate.
 */
export function* anneal(
  arcs: Arcs,
  flow: Flow,
  { sweeps, heat, random }: { sweeps: number; heat: number; random: () => number },
): Work<Whole | undefined> {
  const assignment = new WholeAssignment(arcs, flow);
  const { fines, open, members } = assignment;
  const { limits, floors, totalLoad } = arcs.model.capacity;
  if (!assignment.begin()) return undefined;
  const repartition = new Repartition(assignment, flow.rents, random);
  const scale = assignment.typicalRegret();
  const perLoad = (scale * arcs.loads.length) / (totalLoad || 1);
  for (const [slot, site] of open.entries()) fines[slot] = Math.abs(flow.rents[site]) + perLoad;
  const pace = Math.min(0.3, Math.max(0.03, 30 / sweeps));
  let relocateAt = arcs.effort;
  for (let sweep = 0; sweep < (assignment.hasBest ? sweeps : 1.5 * sweeps); sweep++) {
    const isClosing = sweep > (1 - COOLING.closing) * sweeps;
    const cooled = heat * scale * COOLING.end ** Math.min(1, sweep / sweeps);
    const temperature = isClosing && assignment.misfits === 0 ? 0 : cooled;
    shift(assignment, temperature, random);
    for (let tried = 0; tried < open.length; tried++) {
      if (repartition.attempt(temperature, scale) && arcs.loads.length <= FEW_CLIENTS)
        assignment.noteIfBest();
    }
    assignment.noteIfBest();
    const easing = Math.min(0.3, pace * EASING[assignment.misfits > 0 ? 'meanwhile' : 'atLast']);
    for (let slot = 0; slot < open.length; slot++) {
      if (assignment.misfitsAt(slot))
        fines[slot] = Math.min(1e200, fines[slot] * (1 + (isClosing ? 0.3 : pace)));
      else if (!isClosing) fines[slot] = Math.max(0.05 * perLoad, fines[slot] * (1 - easing));
    }
    if (arcs.effort >= relocateAt && arcs.lists.candidates.length > open.length) {
      const before = arcs.effort;
      const partsAt = (slot: number) => members[slot].map((at) => ({ at, share: 1 }));
      // A fine says little of what room is worth, so a site of another size must do without overflow.
      const surcharge = (site: number, load: number, slot: number): number => {
        const isAlike =
          limits[site] === limits[open[slot]] && floors?.[site] === floors?.[open[slot]];
        const misfits = load > limits[site] || load < (floors?.[site] ?? 0);
        if (!isAlike && (assignment.misfits > 0 || misfits)) return Infinity;
        return isClosing ? 0 : cooled * Math.log(-Math.log(random() || 0.5));
      };
      if (relocate(arcs, open, partsAt, surcharge)) assignment.refresh();
      relocateAt = arcs.effort + 2 * (arcs.effort - before);
    }
    if (arcs.loads.length > FEW_CLIENTS || sweep % 64 === 0) yield;
  }
  return assignment.whole();
}

/** Each client tries to shift, or to take the place of another that moves on. */
function shift(assignment: WholeAssignment, temperature: number, random: () => number): void {
  const { slotOf, paid, choiceCount, choiceSlots, choiceCosts, room, fines, members } = assignment;
  const { loads } = assignment.arcs;
  const { surplus } = assignment;
  /** The change in a slot's fine if it takes on `load`, once it has `shed` some. */
  const fine = (slot: number, load: number, shed = 0): number => {
    const left = room[slot] + shed;
    const above = surplus[slot] - shed;
    const overflow = (load > left ? load - left : 0) - (left < 0 ? -left : 0);
    const lack = (-load > above ? -load - above : 0) - (above < 0 ? -above : 0);
    return fines[slot] * (overflow + lack);
  };
  let effort = 12 * slotOf.length;
  for (let at = 0; at < slotOf.length; at++) {
    const draw = random();
    const choice = at * (CHOICES + 1) + Math.floor(draw * draw * choiceCount[at]);
    const from = slotOf[at];
    const to = choiceSlots[choice];
    if (to === from || choiceCount[at] === 0) continue;
    const load = loads[at];
    const allowed = -temperature * Math.log(1 - random());
    const leaving = choiceCosts[choice] - paid[at] + fine(from, -load);
    if (leaving + fine(to, load) < allowed) {
      assignment.move(at, choice);
    } else if ((load > room[to] || load > surplus[from]) && members[to].length > 0) {
      const other = members[to][Math.floor(random() * members[to].length)];
      const size = loads[other];
      let least = allowed - leaving - fine(to, load - size) + paid[other];
      let onward = -1;
      const first = other * (CHOICES + 1);
      for (let next = first; next < first + choiceCount[other]; next++) {
        if (choiceCosts[next] >= least) break;
        const slot = choiceSlots[next];
        const cost = choiceCosts[next] + fine(slot, size, slot === from ? load : 0);
        effort += 2;
        if (slot === to || cost >= least) continue;
        least = cost;
        onward = next;
      }
      effort += 10;
      if (onward < 0) continue;
      assignment.move(at, choice);
      assignment.move(other, onward);
    } else continue;
    if (slotOf.length <= FEW_CLIENTS) assignment.noteIfBest();
  }
  assignment.arcs.effort += effort;
}
