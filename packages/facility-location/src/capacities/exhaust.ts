// The optimum of a small question with capacities: a flow to every set of sites that could beat the
// best plan, and for whole clients a branch and bound from that flow.
import type { Budget } from '../model/budget.js';
import { sliver, usable } from '../model/capacity.js';
import type { Incumbent } from '../model/incumbent.js';
import { hasFewSets, setsBelow } from '../plans/enumerate.js';
import type { Work } from '../work.js';
import { Arcs, type Part } from './arcs.js';
import { type Capacitated, knapsackLoads } from './knapsack.js';
import { type Flow, flowTo } from './moves.js';

/** With more clients than this, branching on them is hopeless. */
const MOST_CLIENTS = 200;
/** A plan that is cheaper by less than this share is not looked for. */
const LEAST_GAIN = 1e-10;
/** The share of its terms by which a bound with rents or prices in it may be off. */
const ROUNDING = 1e-13;
const EFFORT_PER_BRANCH = 6;
const BRANCHES_PER_PAUSE = 50_000;

/** Returns whether it ruled out any plan that is cheaper than the best. */
export function* exhaust(model: Capacitated, best: Incumbent, budget: Budget): Work<boolean> {
  const { limits, totalLoad, isSplit } = model.capacity;
  if (!hasFewSets(model, budget) || (!isSplit && model.clients.length > MOST_CLIENTS)) return false;
  const all = model.sites.toSorted();
  const arcs = yield* Arcs.around(model, all, all, Infinity);
  const until = arcs.effort + budget.for('everyAssignment');
  // Whole costs differ by at least 1.
  const toBeat = (): number => best.cost * (1 - LEAST_GAIN) - (model.isIntegral ? 0.5 : 0);
  const { prices } = best;
  const loads = yield* knapsackLoads(model, prices);
  const earned = prices.reduce(
    (sum, price, at) => sum + Math.min(price, model.penalties?.[at] ?? price),
    0,
  );

  const flows: Flow[] = [];
  for (const { open, cost } of yield* setsBelow(model, toBeat())) {
    const room = open.reduce((sum, site) => sum + limits[site], 0);
    const load = open.reduce((sum, site) => sum + loads[site], 0);
    const priced = arcs.openingCost(open) + earned - load - ROUNDING * (earned + load);
    if (Math.max(cost, priced) >= toBeat() || (!model.penalties && usable(room) < totalLoad))
      continue;
    if (arcs.effort > until) return false;
    const flow = yield* flowTo(arcs, open, undefined, toBeat());
    yield;
    if (!flow || flow.shortfall > 0) continue;
    if (isSplit) best.offerPlan(arcs.planOf(open, flow.parts));
    else flows.push(flow);
  }
  for (const flow of flows.sort((a, b) => a.cost - b.cost)) {
    if (flow.cost >= toBeat()) break;
    for (const parts of wholeAssignments(arcs, flow, toBeat)) {
      if (parts) best.offerPlan(arcs.planOf(flow.open, parts));
      else if (arcs.effort > until) return false;
      yield;
    }
  }
  return true;
}

/** A place for a client, and what it costs with rent beyond the client's cheapest. */
interface Option extends Part {
  readonly regret: number;
}

/**
 * Ever cheaper assignments of whole clients, largest client first, with a pause now and then. Under
 * the flow's rents any assignment costs the flow's bound, plus its clients' regrets, plus the rent of
 * the room that it leaves empty. A branch ends when those exceed what there is to beat.
 */
function* wholeAssignments(
  arcs: Arcs,
  { open, rents }: Flow,
  toBeat: () => number,
): Generator<Part[] | undefined> {
  const { loads, lists, model } = arcs;
  const room = model.capacity.limits.map(usable);
  const order = [...loads.keys()].sort((a, b) => loads[b] - loads[a]);
  const smallest = loads[order.findLast((at) => loads[at] > 0) ?? 0];
  const rentOf = (site: number, load: number): number => (rents[site] > 0 ? rents[site] * load : 0);
  const allRent = open.reduce((sum, site) => sum + rentOf(site, room[site]), 0);
  let floor = arcs.openingCost(open) - allRent * (1 + ROUNDING);
  const options = order.map((at): Option[] => {
    const places = [{ site: -1, cost: lists.ceilings[at] }];
    for (let entry = lists.start[at]; entry < lists.end[at]; entry++) {
      places.push({ site: lists.sites[entry], cost: lists.costs[entry] });
    }
    const allowed = places
      .filter(({ site, cost }) =>
        site < 0 ? cost < Infinity : open.includes(site) && loads[at] <= room[site],
      )
      .map(({ site, cost }) => ({
        at,
        site,
        share: 1,
        cost,
        regret: cost + rentOf(site, loads[at]),
      }))
      .sort((a, b) => a.regret - b.regret)
      // A client without load never has to make room.
      .slice(0, loads[at] > 0 ? undefined : 1);
    const least = allowed[0]?.regret ?? Infinity;
    floor += least;
    return allowed.map((option) => ({ ...option, regret: option.regret - least }));
  });
  // The plain bound: what is paid so far, and the least that the clients still to come can pay.
  const leastToCome = new Float64Array(order.length + 1);
  for (let depth = order.length - 1; depth >= 0; depth--) {
    leastToCome[depth] =
      leastToCome[depth + 1] + Math.min(...options[depth].map(({ cost }) => cost));
  }
  const spare = model.penalties
    ? Infinity
    : open.reduce((sum, site) => sum + room[site], 0) - model.capacity.totalLoad;

  // By depth: the option taken, and the state before it.
  const taken = new Int32Array(order.length).fill(-1);
  const roomBefore = new Float64Array(order.length);
  const bounds = Float64Array.from(leastToCome).fill(floor);
  const paid = Float64Array.from(leastToCome).fill(arcs.openingCost(open));
  const wasted = new Float64Array(order.length + 1);
  let ceiling = toBeat();
  for (let depth = 0, branches = 1; depth >= 0; branches++) {
    arcs.effort += EFFORT_PER_BRANCH;
    if (branches % BRANCHES_PER_PAUSE === 0) yield undefined;
    const last: Option | undefined = taken[depth] < 0 ? undefined : options[depth][taken[depth]];
    if (last && last.site >= 0) room[last.site] = roomBefore[depth];
    if (++taken[depth] === options[depth].length) {
      taken[depth--] = -1;
      continue;
    }
    const { at, site, cost, regret } = options[depth][taken[depth]];
    roomBefore[depth] = site < 0 ? Infinity : room[site];
    const left = roomBefore[depth] - loads[at];
    const waste = loads[at] > 0 && left < smallest ? left : 0;
    bounds[depth + 1] = bounds[depth] + regret + (waste && rentOf(site, waste));
    paid[depth + 1] = paid[depth] + cost;
    wasted[depth + 1] = wasted[depth] + waste;
    const bound = Math.max(bounds[depth + 1], paid[depth + 1] + leastToCome[depth + 1]);
    if (
      left < 0 ||
      bound >= ceiling ||
      wasted[depth + 1] > spare + sliver(model.capacity.totalLoad)
    )
      continue;
    if (site >= 0) room[site] = left;
    if (depth + 1 < order.length) depth++;
    else {
      yield options.map((own, level) => own[taken[level]]);
      ceiling = toBeat();
    }
  }
}
