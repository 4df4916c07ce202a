// Today's sites, costed before the search so that it cannot starve them of time.

import alea from 'seedrandom/lib/alea.js';
import { Arcs, guideFor } from '../capacities/arcs.js';
import { exhaust } from '../capacities/exhaust.js';
import { type Capacitated, isCapacitated } from '../capacities/knapsack.js';
import { cheapestTwo, flowTo } from '../capacities/moves.js';
import { pack } from '../capacities/pack.js';
import { CapacitySearch, offerListedPrices } from '../capacities/search.js';
import { describeShortage, type Shortage, shortageIn } from '../capacities/shortage.js';
import { figure, listIds } from '../errors.js';
import { Budget, SHARES } from '../model/budget.js';
import { Incumbent } from '../model/incumbent.js';
import { rowOfClient, siteMarks, withoutReach } from '../model/model.js';
import { costOf, missedLevel, type Plan, planFor, takenBy } from '../model/plan.js';
import { varied } from '../model/search.js';
import { OPTIMAL_GAP } from '../question/answer.js';
import { sumOver } from '../question/site-limits.js';
import { sufficient, tolerated, usable } from '../question/tolerance.js';
import { perform, type Work } from '../work.js';
import type { Solve } from './step.js';

/** Lists first reach this many of today's sites away. */
const DEPTH = 6;

export interface Today {
  /** Where no plan keeps to the terms, every client counts at its nearest site. */
  readonly plan: Plan;
  readonly isFeasible: boolean;
  /** With capacities: the least that these sites can cost, and the prices that prove it. */
  readonly proof?: Pick<Incumbent, 'bound' | 'prices' | 'multipliers'>;
  readonly shortage?: Shortage | undefined;
  /** No assignment was found, and none was ruled out. */
  readonly isUndecided?: boolean;
  readonly isCut?: boolean;
}

/** Works until it is done or `signal` aborts, and warns of all that qualifies its answer. */
export async function serveToday(
  solve: Solve,
  ids: readonly string[],
  signal: AbortSignal,
): Promise<Today> {
  const { model, warnings } = solve;
  const named = new Set(ids);
  const open = Int32Array.from(model.siteIds.keys()).filter((at) => named.has(model.siteIds[at]));
  const nearest = planFor(model, open);
  // Under a tariff, the cheapest site of all may lie beyond a client's reach.
  const unbound = (): Plan => planFor(withoutReach(model), open);
  const anyway = 'Its cost counts every client at its nearest site all the same.';
  if (costOf(model, nearest).cost === Infinity) {
    const plan = unbound();
    const cutOff = model.clientIds.filter((_, client) => plan.sites[client] < 0);
    const far = model.clientIds.filter((_, client) => nearest.sites[client] < 0);
    const beyond = model.reaches ? 'beyond their reach' : 'beyond --max-distance';
    const outside = model.coverTimes
      ? `with fewer than ${model.coverTimes} sites in reach`
      : beyond;
    warnings.push(
      cutOff.length > 0
        ? `No site of the baseline has a route from ${listIds(cutOff)}, so it has no cost.`
        : `The baseline leaves ${listIds(far)} ${outside}. ${anyway}`,
    );
    return { plan, isFeasible: false };
  }
  const missed = missedLevel(model, nearest)?.stated;
  if (missed)
    warnings.push(`The baseline misses --service ${missed.share}@${missed.within}. ${anyway}`);
  if (!isCapacitated(model)) return { plan: nearest, isFeasible: !missed };
  const closed = open.filter(
    (site) => Number(model.capacity.floors?.[site]) > tolerated(model.capacity.limits[site]),
  );
  if (closed.length > 0) {
    const named = listIds(Array.from(closed, (site) => model.siteIds[site]));
    warnings.push(`The baseline's ${named} cannot hold the least load. ${anyway}`);
    return { plan: unbound(), isFeasible: false, isUndecided: true };
  }

  const fixed: Capacitated = {
    ...model,
    sites: open,
    kept: [...open],
    sitesWanted: open.length,
    leastOpen: 0,
    limits: undefined,
    stated: { ...model.stated, limits: undefined },
    costs: model.costs.map((_, site) => (named.has(model.siteIds[site]) ? 0 : Infinity)),
    sunkCost: open.reduce((sum, site) => sum + model.openingCosts[site], 0),
  };
  const best = new Incumbent(fixed);
  // No client pays less than at its nearest site, and such prices load no site.
  const prices = model.weights.map((weight, client) =>
    nearest.sites[client] < 0
      ? (model.penalties?.[client] ?? 0)
      : weight * nearest.distances[client],
  );
  best.offerPrices(prices, new Float64Array(model.costs.length));
  best.offerPlan(nearest);
  if (!best.open) best.offerPlan(pack(fixed, open, false));

  let shortage: Shortage | undefined;
  let isExhausted = false;
  const assign = function* (): Work {
    const isDone = (): boolean => best.gap <= OPTIMAL_GAP;
    if (best.plan === nearest) return;
    // Ties are broken by travel first, and that plan stays unless the true costs allow a better.
    shortage = yield* offerFlow(guideFor(fixed), fixed, best);
    if (!shortage && !isDone() && fixed.travel === 'free') yield* offerFlow(fixed, fixed, best);
    if (shortage || fixed.capacity.isSplit || isDone()) return;
    const random = alea(`${solve.options.seed ?? 1}/baseline`).double;
    const search = varied(solve, { budget: new Budget(SHARES.baseline), random, isDone });
    yield* new CapacitySearch(fixed, best, search).run(open);
    if (!isDone()) isExhausted = yield* exhaust(fixed, best, new Budget());
    if (best.plan) best.offerEqual(shifted(fixed, best.plan));
  };
  const isCut = !(await perform(assign(), signal));
  const stopped = isCut ? ' in the time given' : '';
  // Trying every assignment leaves nothing for `verify` to check, so only the warnings tell of it.
  if (!best.plan) {
    const { floors, totalLoad } = model.capacity;
    const least = floors ? sumOver(open, floors) : 0;
    const tried = isExhausted ? 'and every one was tried' : 'though one may exist';
    const outlook =
      sufficient(least) > totalLoad
        ? `which must take ${figure(least)} of a load of ${figure(totalLoad)}`
        : tried;
    warnings.push(
      shortage
        ? `The baseline's sites are too small. ${describeShortage(model, shortage)} ${anyway}`
        : `No way was found${stopped} to fit the clients into the ${model.capacity.floors ? 'limits on load' : 'capacities'} of the baseline's sites, ${outlook}. ${anyway}`,
    );
    return { plan: unbound(), isFeasible: false, shortage, isUndecided: !shortage, isCut };
  }
  if (best.gap > OPTIMAL_GAP) {
    warnings.push(
      isExhausted
        ? "Trying every assignment to the baseline's sites found none that is cheaper, but their " +
            'prices prove less. The saving that is given as certain is the part that verify can check.'
        : `Today's cost is that of the best assignment found${stopped} for the baseline's sites, and ` +
            'is not proven least. Only the saving against its lower bound is certain.',
    );
  }
  return { plan: best.plan, isFeasible: true, proof: best, isCut };
}

/** Offers the prices of the cheapest flow under `guide`, and with split clients the flow itself. */
function* offerFlow(
  guide: Capacitated,
  model: Capacitated,
  best: Incumbent,
): Work<Shortage | undefined> {
  const open = model.sites;
  for (let depth = DEPTH; ; depth *= 2) {
    const arcs = yield* Arcs.around(guide, open, open, depth);
    const flow = yield* flowTo(arcs, open);
    if (!flow) return undefined;
    const { reach, ceilings } = arcs.lists;
    if (flow.shortfall > 0) {
      if (reach.every((cost, at) => cost >= ceilings[at])) return shortageIn(arcs, flow);
      continue;
    }
    const listed = cheapestTwo(arcs, flow).first;
    if (model.capacity.isSplit) best.offerPlan(arcs.planOf(open, flow.parts));
    yield* offerListedPrices(model, best, listed);
    // A site beyond a client's list could help only if the client pays more than it would there.
    if (listed.every((price, at) => price <= reach[at])) return undefined;
  }
}

/** The plan of whole clients once none of them can move to a cheaper site that has room for it. */
function shifted(model: Capacitated, plan: Plan): Plan {
  const { weights, penalties, capacity } = model;
  const sites = plan.sites.slice();
  const distances = plan.distances.slice();
  const marks = siteMarks(model, plan.open);
  const taken = takenBy(plan, capacity.loads, model.costs.length);
  for (let hasMoved = true; hasMoved; ) {
    hasMoved = false;
    for (const [client, load] of capacity.loads.entries()) {
      const hits = rowOfClient(model, client).within(marks, distances[client]);
      for (const [hit, site] of hits.ranks.subarray(0, hits.count).entries()) {
        const paid =
          sites[client] < 0 ? (penalties?.[client] ?? 0) : weights[client] * distances[client];
        const isCheaper = weights[client] * hits.distances[hit] < paid;
        if (!isCheaper || taken[site] + load > usable(capacity.limits[site])) continue;
        if (taken[sites[client]] - load < (capacity.floors?.[sites[client]] || -Infinity)) continue;
        if (sites[client] >= 0) taken[sites[client]] -= load;
        taken[site] += load;
        sites[client] = site;
        distances[client] = hits.distances[hit];
        hasMoved = true;
      }
    }
  }
  return { open: plan.open, sites, distances };
}
