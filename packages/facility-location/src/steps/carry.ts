// Carries what a level found over to the real model, where it is evaluated afresh.
import { budgetsOf } from '@roundtable/protocols/solver';
import { CellPricing } from '../bounds/cell-pricing.js';
import { anneal } from '../capacities/anneal.js';
import { Arcs, guideFor } from '../capacities/arcs.js';
import {
  type Capacitated,
  isCapacitated,
  knapsackLoads,
  offerObviousPrices,
} from '../capacities/knapsack.js';
import { flowTo } from '../capacities/moves.js';
import { pack } from '../capacities/pack.js';
import type { Whole } from '../capacities/whole-assignment.js';
import { Incumbent } from '../model/incumbent.js';
import { importanceIn } from '../model/level.js';
import { countingSites, type Model } from '../model/model.js';
import { costOf, planFor } from '../model/plan.js';
import { completed } from '../model/rough.js';
import { CoverSearch } from '../plans/cover.js';
import { relocate } from '../plans/relocate.js';
import type { Work } from '../work.js';
import type { Coarse, Solve } from './step.js';

/** Sites go on moving while a pass saves this share of what their level cannot see. */
const WORTHWHILE = 0.1;
/** How closely loads are bounded for the protocol's prices. */
const ROUGHLY = 0.1;
/** A price within this share of what a kept site costs its cell is taken to be that. */
const AT_KEPT = 1e-3;
/** With capacities, a client is listed as far as this many of the open sites. */
const DEPTH = 4;
/** A flow splits few of many clients, so annealing is cool, and long only if a short run finds no room. */
const SWEEPS = [10, 40, 150];
const HEAT = 0.3;

/** The protocol's plan, with the cost that it has on the real points. */
export function carryProtocol(solve: Solve, { level, solve: inner }: Coarse): void {
  const { plain } = solve.setup;
  const { start, protocol } = inner;
  if (!protocol) return;
  const from = level.toReal(start.open);
  const open = plain.hasGaps && !solve.model.penalties ? completed(plain, from) : from;
  const plan = planFor(plain, open);
  const { openingCost, connectionCost } = costOf(plain, plan);
  solve.protocol = {
    ...protocol,
    cost: openingCost + connectionCost,
    alphaBound: 0,
    lemmaBound: 0,
  };
  const prices = level.shared(start.prices, plain.weights);
  solve.start = {
    ...solve.start,
    open,
    prices,
    radii: level.bySite(start.radii, Infinity),
    surcharge: start.surcharge,
  };
  solve.offerPlain(plan);
  solve.report();
}

/** The bounds that the protocol's prices, and the capacities alone, prove on the real points. */
export async function carryFirstPrices(
  solve: Solve,
  { level, solve: inner }: Coarse,
): Promise<void> {
  const { plain } = solve.setup;
  const { start, lemmaPrices } = inner;
  inner.lemmaPrices = undefined;
  if (isCapacitated(solve.model)) offerObviousPrices(solve.model, solve.best);
  if (!lemmaPrices || !solve.protocol) return;
  const provenBy = async (given: Float64Array): Promise<number> => {
    const own = new Incumbent({ ...plain, isIntegral: false });
    const offerPrices = (offered: Float64Array, loads: Float64Array): void => {
      own.offerPrices(offered, loads);
      if (solve.model.travel === 'summed') solve.best.offerPrices(offered, loads);
    };
    const pricing = new CellPricing(plain, budgetsOf(plain, start.surcharge), ROUGHLY);
    await solve.perform(pricing.offer(given, { offerPrices }));
    return own.bound;
  };
  const alphaBound = await provenBy(solve.start.prices);
  const lemmaBound = await provenBy(level.shared(lemmaPrices, plain.weights));
  solve.protocol = { ...solve.protocol, alphaBound, lemmaBound };
}

/** Offers the level's best plan, moved among the real sites. Its first offer is made even if time is up. */
export async function carryPlan(solve: Solve, coarse: Coarse): Promise<void> {
  const { model, best, stop } = solve;
  const { level, solve: inner } = coarse;
  if (!inner.best.open?.length || inner.best.open === coarse.carried) return;
  const open = level.toReal(inner.best.open);
  if (isCapacitated(model)) {
    const isFirst = !best.open;
    best.offerPlan(pack(model, open, !model.sitesWanted));
    solve.report();
    // The first sites are not worth a flow, unless they cannot be packed.
    if (!isFirst || !best.open) {
      coarse.carried = inner.best.open;
      await solve.perform(assign(solve, model, coarse, open), stop.lastCall);
    }
  } else {
    coarse.carried = inner.best.open;
    const worthwhile = WORTHWHILE * Math.max(coarse.loss, inner.best.gap);
    const mustCover = model.hasGaps && !model.penalties;
    const from = mustCover ? completed(model, open) : open;
    const moving = relocate(model, best, from, worthwhile);
    moving.next();
    solve.report();
    await solve.perform(moving);
    if (from.length > open.length)
      await solve.perform(tradeAway(solve, from, open.length, worthwhile));
  }
  solve.start = { ...solve.start, open: best.open?.length ? best.open : open };
}

/** Sites that reach a cell's centre may miss its edge. Those that were added for it may not be needed. */
function* tradeAway(solve: Solve, from: Int32Array, count: number, worthwhile: number): Work {
  const { model, best, random, budget } = solve;
  const { costs } = model.sitesWanted ? countingSites(model) : model;
  const cover = new CoverSearch(model, costs, from, random);
  yield* cover.run(count, budget.for('coverOfLevel'));
  if (cover.best.length < from.length) yield* relocate(model, best, cover.best, worthwhile);
}

/** The level's rents spare the real flow nearly all of its paths. */
function* assign(solve: Solve, model: Capacitated, coarse: Coarse, open: Int32Array): Work {
  const { level, solve: inner } = coarse;
  const { best, random } = solve;
  if (!isCapacitated(inner.model) || !inner.best.open) return;
  const own = inner.best.open;
  const guess = yield* flowTo(yield* Arcs.around(guideFor(inner.model), own, own, DEPTH), own);
  for (let depth = DEPTH; ; depth *= 2) {
    const arcs = yield* Arcs.around(guideFor(model), open, open, depth);
    const flow = yield* flowTo(arcs, open, guess && level.bySite(guess.rents, 0));
    if (flow?.shortfall && depth < open.length) continue;
    if (!flow || flow.shortfall) return;
    const isWhole = flow.parts.length === model.clients.length;
    let found: Whole | undefined = model.capacity.isSplit || isWhole ? flow : undefined;
    for (const sweeps of SWEEPS)
      found ??= yield* anneal(arcs, flow, { sweeps, heat: HEAT, random });
    if (found) best.offerPlan(arcs.planOf(open, found.parts));
    return;
  }
}

/** Shares each cell's price among its clients, and offers that. The next level starts from it. */
export async function carryPrices(solve: Solve, coarse: Coarse, tolerance: number): Promise<void> {
  const { model, best } = solve;
  const { level, solve: inner } = coarse;
  const { priceBound, surcharge, openings } = inner.best;
  if (!(priceBound > 0) || !solve.goesOn()) return;
  const prices = sharedPrices(model, coarse);
  solve.start = {
    ...solve.start,
    prices,
    surcharge,
    openings: openings && level.bySite(openings, Number.NaN),
  };
  const offer = function* (): Work {
    if (isCapacitated(model)) return best.offerPrices(prices, yield* knapsackLoads(model, prices));
    yield* new CellPricing(model, budgetsOf(model, surcharge), tolerance).offer(prices, best);
  };
  await solve.perform(offer());
}

/** Where a kept site is all that limits a cell's price, each client pays what that site costs it. */
function sharedPrices(model: Model, { level, solve: inner }: Coarse): Float64Array {
  const { prices } = inner.best;
  const shares = importanceIn(model);
  const shared = level.shared(prices, shares);
  if (model.kept.length === 0 || model.capacity || model.travel !== 'summed') return shared;
  const [ofCells, ofClients] = [inner.model, model].map((each) => {
    const { distances } = planFor(each, Int32Array.from(each.kept));
    return distances.map((distance, client) => distance * each.weights[client]);
  });
  const isAtKept = level.shared(
    prices.map((price, cell) => Number(price >= (1 - AT_KEPT) * ofCells[cell])),
    shares,
  );
  return shared.map((price, client) =>
    isAtKept[client] > 0 && ofClients[client] < Infinity ? ofClients[client] : price,
  );
}
