import { Arcs, guideFor } from '../capacities/arcs.js';
import { exhaust } from '../capacities/exhaust.js';
import { packToFloors, toppedUp } from '../capacities/fill.js';
import {
  type Capacitated,
  hasLimitsOrFloors,
  isCapacitated,
  offerObviousPrices,
} from '../capacities/knapsack.js';
import { flowTo } from '../capacities/moves.js';
import { enlarged, pack } from '../capacities/pack.js';
import { CapacitySearch } from '../capacities/search.js';
import { describeShortage, shortageIn } from '../capacities/shortage.js';
import { InfeasibleError } from '../errors.js';
import { SHARES } from '../model/budget.js';
import { meanListed } from '../model/candidates.js';
import { cannotFit } from '../model/capacity.js';
import { Incumbent } from '../model/incumbent.js';
import { likelyMost, limitsOf, permittedFrom } from '../model/limits.js';
import { withoutCapacities } from '../model/model.js';
import { planFor, takenBy } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import { spreadOut } from '../model/rough.js';
import { varied } from '../model/search.js';
import { searchFrom } from '../plans/permitted.js';
import { resize } from '../plans/resize.js';
import type { Work } from '../work.js';
import { closeGap } from './lagrangian.js';
import { improve } from './local-search.js';
import { coverFirst } from './repair.js';
import { permittedSites } from './rules.js';
import type { Solve, Step } from './step.js';

/** The first sites hold this multiple of the load, so that a greedy assignment finds room. */
const SPARE = 1.1;
/** Among more `pairs`, capacities are loose if this share of the load overflows them when ignored. */
const LOOSE = { pairs: 1e6, overflow: 0.03, gap: 1e-3 };
/** The search for a region that lacks capacity lists at most this many pairs. */
const MOST_PAIRS = 4e6;

/** Brings the protocol's sites to K and to enough capacity, and packs the clients into them. */
export const fitStep: Step = {
  name: 'repair',
  isNeeded: ({ model, best }) => isCapacitated(model) && !best.open,
  async run(solve) {
    const { model, best, stop } = solve;
    if (!isCapacitated(model)) return;
    offerObviousPrices(model, best);
    const open = hasLimitsOrFloors(model)
      ? await packUnderRules(solve, model)
      : await packFreely(solve, model);
    if (best.open) return;
    if (model.hasGaps) await solve.perform(checkRegions(model), stop.lastCall);
    const isDone = (): boolean => best.open !== undefined;
    const search = new CapacitySearch(model, best, varied(solve, { isDone }));
    await solve.perform(search.run(open), stop.lastCall);
    if (!best.open) await solve.perform(settleIfSmall(solve, model), stop.lastCall);
    if (!best.open) solve.options.signal?.throwIfAborted();
  },
};

/** Offers greedy plans, and returns the sites to search from. */
async function packFreely(solve: Solve, model: Capacitated): Promise<Int32Array> {
  const { best } = solve;
  const spare = model.sitesWanted ? 1 : SPARE;
  const open = enlarged(model, await sitesToStartFrom(solve), spare);
  best.offerPlan(pack(model, open, !model.sitesWanted));
  solve.start = { ...solve.start, open: best.open ?? open };
  // The protocol knows nothing of capacities, and an even spread often fills its sites better.
  const spread = spreadOut(model, model.sites, model.sitesWanted || (model.leastOpen ?? 0));
  best.offerPlan(pack(model, enlarged(model, spread, spare), !model.sitesWanted));
  return open;
}

/** The same under limits on sites or least loads. */
async function packUnderRules(solve: Solve, model: Capacitated): Promise<Int32Array> {
  const { best } = solve;
  const plain = withoutCapacities(model);
  const reaching = model.limits
    ? await permittedSites(solve, plain)
    : await sitesToStartFrom(solve);
  const from = reaching ? await improvedFreely(solve, model, reaching) : solve.start.open;
  const roomy = model.sitesWanted ? from : enlarged(model, from, SPARE);
  const open = permittedFrom(model, model.sites, roomy);
  for (const sites of [open, from]) {
    if (model.capacity.floors) best.offerPlan(toppedUp(model, pack(model, sites, false)));
    best.offerPlan(toppedUp(model, packToFloors(model, sites)));
  }
  const first = best.open ?? open;
  solve.start = { ...solve.start, open: first.length > 0 ? first : solve.start.open };
  return solve.start.open;
}

/**
 * Sites that are good without the loads, and no more than their floors allow. Such sites are spread
 * evenly, and the search for them is far quicker than one that takes a flow for each move.
 */
async function improvedFreely(
  solve: Solve,
  full: Capacitated,
  open: Int32Array,
): Promise<Int32Array> {
  const own = limitsOf(full);
  const least = Math.max(own.least, full.leastOpen ?? 0);
  const fitting = full.capacity.floors && likelyMost({ ...full, limits: undefined });
  const most = Math.max(least, Math.min(own.most, fitting || Infinity));
  const model = { ...withoutCapacities(full), sitesWanted: 0, limits: { ...own, least, most } };
  const best = new Incumbent(model);
  best.offerPlan(planFor(model, permittedFrom(model, model.sites, open)));
  if (!best.open || model.travel !== 'summed' || solve.refine !== 'full') return open;
  const allowance = solve.budget.for('afterRounding', {
    pairs: model.sites.length * model.clients.length,
  });
  await solve.perform(searchFrom(varied(solve, { model, best }), best.open, allowance));
  return best.open;
}

export const capacityStep: Step = {
  name: 'lagrangian',
  isNeeded: (solve) =>
    isCapacitated(solve.model) &&
    solve.refine === 'full' &&
    solve.best.open !== undefined &&
    // A plan that is optimal for another objective may still have needlessly long distances.
    (solve.model.travel === 'summed' ? solve.goesOn() : !solve.stop.signal.aborted),
  async run(solve) {
    const { model, best, start } = solve;
    if (!isCapacitated(model)) return;
    const loose = await sitesIfLoose(solve, model);
    // A finer level goes on from this one, and has a budget of its own.
    const budget = model.isLevel ? solve.budget.part(SHARES.capacitiesOnLevel) : solve.budget;
    const search = new CapacitySearch(model, best, varied(solve, { budget }));
    await solve.perform(search.run(loose ?? start.open, !!loose));
    await solve.perform(settleIfSmall(solve, model));
    if (model.travel === 'summed' || !best.open || solve.stop.signal.aborted) return;
    await solve.perform(new CapacitySearch(model, best, solve).shorten());
  },
};

/** Where capacities hardly bind, the search without them finds better sites in the same time. */
async function sitesIfLoose(solve: Solve, full: Capacitated): Promise<Int32Array | undefined> {
  const { loads, limits, totalLoad } = full.capacity;
  if (
    full.travel !== 'summed' ||
    hasLimitsOrFloors(full) ||
    full.sites.length * full.clients.length <= LOOSE.pairs
  )
    return undefined;
  const model = withoutCapacities(full);
  const best = new Incumbent(model);
  best.offerPlan(planFor(model, solve.start.open));
  const budget = solve.budget.part(SHARES.withoutCapacities);
  const search = renumbered(
    varied(solve, { model, best, budget, isDone: () => best.gap < LOOSE.gap }),
  );
  await solve.perform(improve(search));
  if (!best.open) return undefined;
  const taken = takenBy(planFor(model, best.open), loads, limits.length);
  const overflow = taken.reduce((sum, load, site) => sum + Math.max(0, load - limits[site]), 0);
  if (overflow > LOOSE.overflow * totalLoad) return undefined;
  await solve.perform(closeGap(search));
  return best.open;
}

/** The protocol's sites, brought to K as if there were no capacities. */
async function sitesToStartFrom(solve: Solve): Promise<Int32Array> {
  const { start, stop } = solve;
  const model = withoutCapacities(solve.model);
  if (!model.sitesWanted) return start.open;
  const best = new Incumbent(model);
  const search = renumbered(varied(solve, { model, best }));
  const proceed = (work: Work): Promise<boolean> => solve.perform(work, stop.lastCall);
  await proceed(resize(search, search.start.open));
  if (!best.open && !stop.lastCall.aborted) await coverFirst(solve, search, proceed);
  return best.open ?? spreadOut(model, model.sites, model.sitesWanted);
}

/** Throws if some clients together outweigh all the sites in their reach. */
function* checkRegions(model: Capacitated): Work {
  const { clients } = model;
  if (meanListed(model, () => Infinity) * clients.length > MOST_PAIRS) return;
  const all = model.sites.toSorted();
  const capacity = { ...model.capacity, floors: undefined };
  const free = { ...guideFor(model), capacity, weights: model.weights.map(() => 0) };
  const arcs = yield* Arcs.around(free, all, all, Infinity);
  const flow = yield* flowTo(arcs, all);
  const shortage = flow && shortageIn(arcs, flow);
  if (!shortage) return;
  throw new InfeasibleError(
    `${describeShortage(model, shortage)} Raise those capacities or --max-distance, or give --unserved-cost.`,
  );
}

/** Tries every set of sites if they are few. Throws if that shows that there is no plan. */
function* settleIfSmall(solve: Solve, model: Capacitated): Work {
  if (solve.isDone() || solve.isExhausted) return;
  solve.isExhausted = yield* exhaust(model, solve.best, solve.budget);
  if (solve.isExhausted && !solve.best.open) throw cannotFit(model, 'Trying every set of sites');
}
