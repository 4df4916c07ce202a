import { sliver, sufficient, usable } from '../question/tolerance.js';
import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';
import type { Flow } from './moves.js';

/** The share of the rents by which a bound that subtracts them may be off. */
const ROUNDING = 1e-13;
const EFFORT_PER_BRANCH = 12;
const EFFORT_PER_PAUSE = 500_000;

/**
 * Branch and bound for whole clients at the sites of a flow. It completes one site after another,
 * smallest first, so that room which cannot be spared ends a branch early. Under the flow's rents,
 * an assignment costs at least what each client pays with rent at the best site still left to it,
 * less the rent of all room, plus the rent of the room that stays empty.
 *
 * `offer` gets ever cheaper assignments, and returns the cost to beat from then on. Given some
 * `clients`, it is as if there were no others.
 */
export function* completeBins(
  arcs: Arcs,
  { open, rents }: Pick<Flow, 'open' | 'rents'>,
  toBeat: number,
  offer: (parts: Part[]) => number,
  clients: readonly number[] = [...arcs.loads.keys()],
): Work {
  const { lists, model } = arcs;
  const { limits, floors } = model.capacity;
  const order = clients.toSorted((a, b) => arcs.loads[b] - arcs.loads[a]);
  const loads = Float64Array.from(order, (at) => arcs.loads[at]);
  const totalLoad = loads.reduce((sum, load) => sum + load, 0);
  arcs.effort += 30 * loads.length * open.length;
  // The last bin is for the unserved.
  const bins = [...open.toSorted((a, b) => limits[a] - limits[b] || 0), -1].map((site) => {
    const room = usable(Math.min(limits[site] ?? Infinity, 2 * totalLoad));
    const rent = Math.max(0, rents[site] ?? 0);
    const costs = Float64Array.from(order, (at, client) => {
      if (site < 0) return lists.ceilings[at];
      const entry = lists.sites.subarray(lists.start[at], lists.end[at]).indexOf(site);
      return entry >= 0 && loads[client] <= room ? lists.costs[lists.start[at] + entry] : Infinity;
    });
    const priced = costs.map((cost, client) => cost + rent * loads[client]);
    /** `least` is over this bin and those after it. `toCome` sums the loads that could still join. */
    return {
      site,
      room,
      floor: sufficient(floors?.[site] ?? 0),
      rent,
      costs,
      priced,
      least: priced.slice(),
      toCome: new Float64Array(loads.length + 1),
    };
  });
  const nowhere = loads.map(() => Infinity);
  const leastAfter = (bin: number): Float64Array => bins[bin + 1]?.least ?? nowhere;
  for (let bin = bins.length - 2; bin >= 0; bin--) {
    bins[bin].least = bins[bin].least.map((cost, client) =>
      Math.min(cost, leastAfter(bin)[client]),
    );
  }
  const binOf = new Int32Array(loads.length).fill(-1);
  let pauseAt = arcs.effort + EFFORT_PER_PAUSE;

  function* begin(bin: number, bound: number, spare: number): Work {
    if (bin === bins.length) {
      const parts = order.map((at, client) => ({
        at,
        site: bins[binOf[client]].site,
        share: 1,
        cost: bins[binOf[client]].costs[client],
      }));
      if (parts.reduce((sum, { cost }) => sum + cost, arcs.openingCost(open)) < toBeat)
        toBeat = offer(parts);
      return;
    }
    const { toCome, costs, room, site } = bins[bin];
    for (let client = loads.length - 1; client >= 0; client--) {
      const mayJoin = binOf[client] < 0 && costs[client] < Infinity;
      toCome[client] = toCome[client + 1] + (mayJoin ? loads[client] : 0);
    }
    arcs.effort += loads.length;
    yield* fill(bin, 0, room, bins[bin].floor, bound, site < 0 ? Infinity : spare);
  }

  /** Tries each client from `first` on as the next to join, and then the bin as it is. */
  function* fill(
    bin: number,
    first: number,
    room: number,
    lack: number,
    bound: number,
    spare: number,
  ): Work {
    const { rent, priced, least, toCome } = bins[bin];
    const later = leastAfter(bin);
    arcs.effort += EFFORT_PER_BRANCH;
    if (arcs.effort >= pauseAt) {
      pauseAt = arcs.effort + EFFORT_PER_PAUSE;
      yield;
    }
    for (let client = first; client <= loads.length; client++) {
      if (binOf[client] >= 0) continue;
      arcs.effort++;
      const empty = Math.max(0, room - toCome[client]);
      if (empty > spare || lack > toCome[client] || bound + rent * empty >= toBeat) return;
      if (client === loads.length) return yield* begin(bin + 1, bound + rent * room, spare - room);
      const regret = priced[client] - least[client];
      if (loads[client] <= room && bound + regret < toBeat) {
        binOf[client] = bin;
        yield* fill(
          bin,
          client + 1,
          room - loads[client],
          lack - loads[client],
          bound + regret,
          spare,
        );
        binOf[client] = -1;
        // A client without load never has to make room.
        if (loads[client] === 0 && regret === 0) return;
      }
      bound += later[client] - least[client];
    }
  }

  const allRent = bins.reduce((sum, { rent, room }) => sum + rent * room, 0);
  const allRoom = bins.slice(0, -1).reduce((sum, { room }) => sum + room, 0);
  const floor = bins[0].least.reduce(
    (sum, cost) => sum + cost,
    arcs.openingCost(open) - allRent * (1 + ROUNDING),
  );
  yield* begin(0, floor, model.penalties ? Infinity : allRoom - totalLoad + sliver(totalLoad));
}
