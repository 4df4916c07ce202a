// The optimum of a small question with capacities: a flow to every set of sites that could beat the
// best plan, and for whole clients a branch and bound from that flow.
import type { Budget } from '../model/budget.js';
import type { Incumbent } from '../model/incumbent.js';
import { hasFewSets, setsBelow } from '../plans/enumerate.js';
import { usable } from '../question/tolerance.js';
import type { Work } from '../work.js';
import { Arcs, type Part } from './arcs.js';
import { completeBins } from './bin-completion.js';
import { type Capacitated, knapsackLoads } from './knapsack.js';
import { type Flow, flowTo } from './moves.js';

/** With more clients than this, branching on them is hopeless. */
const MOST_CLIENTS = 200;
/** A plan that is cheaper by less than this share is not looked for. */
const LEAST_GAIN = 1e-10;
/** The share of its terms by which a bound with prices in it may be off. */
const ROUNDING = 1e-13;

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

  const size = prices.reduce((sum, price) => sum + Math.abs(price), 0);
  const flows: Flow[] = [];
  for (const { open, cost } of yield* setsBelow(model, toBeat())) {
    const room = open.reduce((sum, site) => sum + limits[site], 0);
    const load = open.reduce((sum, site) => sum + loads[site], 0);
    const priced = arcs.openingCost(open) + earned - load - ROUNDING * (size + Math.abs(load));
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
    const offer = (parts: Part[]): number => {
      best.offerPlan(arcs.planOf(flow.open, parts));
      return toBeat();
    };
    for (const _ of completeBins(arcs, flow, toBeat(), offer)) {
      if (arcs.effort > until) return false;
      yield;
    }
  }
  return true;
}
