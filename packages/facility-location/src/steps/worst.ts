// The least radius within which K sites cover everyone. Covers bring it down, and prices that show
// K sites to be too few at some radius bring the bound up.

import { LagrangianDual, picksClients } from '../bounds/dual.js';
import { InfeasibleError } from '../errors.js';
import { solveExactly } from '../exact/exact.js';
import { chargedClients } from '../model/budget.js';
import { union } from '../model/candidates.js';
import { Incumbent } from '../model/incumbent.js';
import { allowedMarks, countingSites, type Model, rowOfClient } from '../model/model.js';
import { costOfSites, planFor } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import { completed } from '../model/rough.js';
import { type Search, varied } from '../model/search.js';
import { countingMissed, sitesOnly } from '../model/stand-ins.js';
import { CoverSearch } from '../plans/cover.js';
import { findPermitted } from '../plans/permitted.js';
import { resize } from '../plans/resize.js';
import { inBatches, type Work } from '../work.js';
import { PROVEN_ABOVE } from './repair.js';
import type { Solve, Step } from './step.js';

/** The passes that the prices may take at one radius, and how many radii they try. */
const PROOF = { passes: 30, passesUnderLimits: 5, radii: 16 };
/**
 * A radius aims for prices that prove `spare` more than K, and moves as the power `pace` of what they
 * miss that by. It rests once `patience` proofs together have closed less than `share` of the gap.
 */
const FOLLOWING = {
  passes: 20,
  epochs: [3, 3],
  spare: 0.002,
  pace: 0.65,
  first: 0.92,
  patience: 2,
  share: 0.1,
};
/** One step of the halving keeps at least this share of the radius, so that its start stays near. */
const LEAST_KEPT = { usual: 0.85, onceDear: 0.96 };
/** Halving ends at an interval of this share of the radius. */
const NARROW = 2e-3;
/** Far above the rounding of a distance, and far below the gap that counts as optimal. */
const JUST_BELOW = 1 - 1e-9;

const isWorst = (solve: Solve): boolean =>
  solve.model.travel === 'longest' && solve.refine === 'full' && solve.goesOn();

function within(model: Model, radius: number): Model {
  return { ...countingSites(model), maxDistance: radius, hasGaps: true };
}

export const radiusStep: Step = {
  name: 'local-search',
  isNeeded: isWorst,
  async run(solve) {
    proveRemotest(solve);
    await solve.perform(shrink(solve, renumbered(solve)));
    await solve.tryEverySet();
  },
};

/** No plan brings a client closer than its nearest site. A price above K on that client shows it. */
function proveRemotest({ model, best }: Solve): void {
  const { distances } = planFor(model, model.sites);
  const client = distances.reduce((far, away, at) => (away > distances[far] ? at : far), 0);
  const prices = distances.map((_, at) => (at === client ? model.sitesWanted + 1 : 0));
  best.offerProof(prices, distances[client]);
}

function* shrink(solve: Solve, search: Search): Work {
  const { model, best, budget } = search;
  let failedAt = solve.best.bound;
  let spent = 0;
  let leap = 2 * NARROW;
  let kept = LEAST_KEPT.usual;
  while (best.open && !search.isDone() && spent < budget.for('radii')) {
    const before = best.cost;
    const isLast = before - failedAt < NARROW * before;
    const radius = isLast ? JUST_BELOW * before : Math.max((failedAt + before) / 2, kept * before);
    const allowance = budget.for(isLast ? 'coverAtBestRadius' : 'coverWhileHalving');
    const near = within(model, radius);
    const effort = yield* (model.limits ? permittedAt : coverAt)(solve, search, near, allowance);
    // Among many clients a radius that fails is dear.
    if (picksClients(near, search.start) && effort > budget.for('coverAtBestRadius') / 2) {
      kept = LEAST_KEPT.onceDear;
    }
    spent += effort + 100 * chargedClients(model);
    budget.report(Math.min(1, spent / budget.for('radii')) / 2);
    if (best.cost < before) {
      // A failure with little effort proved nothing, so halving resumes ever further below.
      if (best.cost <= failedAt) {
        leap = Math.min(0.1, 2 * leap);
        failedAt = Math.max(solve.best.bound, (1 - leap) * best.cost);
      }
    } else if (isLast) return;
    else failedAt = radius;
    yield;
  }
}

/** Looks for K sites that reach everyone in `near`, and offers them. Returns the effort. */
function* coverAt(solve: Solve, search: Search, near: Model, allowance: number): Work<number> {
  const { model, best, random, start } = search;
  const from = completed(near, best.open ?? start.open);
  const cover = new CoverSearch(near, near.costs, from, random, solve.hardClients);
  yield* cover.run(model.sitesWanted, allowance);
  solve.hardClients = cover.watched;
  // Among many clients it is dear to list those that gave no trouble.
  if (picksClients(near, start) && cover.missed.length > solve.hardClients.length / 3) {
    solve.hardClients = cover.missed;
  }
  if (cover.best.length <= model.sitesWanted) yield* resize(search, cover.best);
  return cover.effort;
}

/** The same for any sites that the limits permit. */
function* permittedAt(solve: Solve, search: Search, near: Model, allowance: number): Work<number> {
  const { model, best, start, budget } = search;
  const pairs = model.sites.length * model.clients.length;
  const most = Math.min(allowance, budget.for('lastPermitted', { pairs }) / 4);
  const { open, effort } = yield* findPermitted(
    varied(search, { model: near }),
    best.open ?? start.open,
    most,
  );
  if (open) best.offerSites(open, costOfSites(model, open));
  solve.hardClients = model.clients;
  return effort;
}

export const radiusBoundStep: Step = {
  name: 'lagrangian',
  isNeeded: isWorst,
  async run(solve) {
    const isLarge = picksClients(countingSites(solve.model), solve.start);
    await solve.perform(isLarge ? followRadius(solve) : raiseRadius(solve));
  },
};

function* raiseRadius(solve: Solve): Work {
  const { model, best, budget } = solve;
  // With K, prices must show that a cover takes more sites. Under limits, that every set misses a client.
  const counting = model.limits ? countingMissed : countingSites;
  const enough = model.limits ? PROVEN_ABOVE : model.sitesWanted;
  const passes = model.limits ? PROOF.passesUnderLimits : PROOF.passes;
  let failedAt = best.cost;
  let prices: Float64Array = best.prices.map(() => 0);
  for (let tried = 0; tried < PROOF.radii && best.open && !solve.isDone(); tried++) {
    // The plan is often optimal or nearly so, which makes the top of the interval the best guess.
    const drop = Math.min((failedAt - best.bound) / 2, tried ** 2 * 0.01 * failedAt);
    const radius = Math.max(best.bound, JUST_BELOW * failedAt - drop);
    const count = new Incumbent({ ...counting(model), isIntegral: false });
    const start = { ...solve.start, open: best.open, prices, surcharge: 0 };
    const local = renumbered(varied(solve, { best: count, start }));
    const near = { ...counting(within(local.model, radius)), clients: solve.hardClients };
    if (near.clients.length === 0) return;
    const dual = new LagrangianDual(
      near,
      local.best,
      local.start,
      completed(near, local.start.open),
    );
    const isProven = (): boolean => count.bound > enough;
    yield* dual.prepare();
    for (let pass = 0; pass < passes && dual.effort < budget.for('radiusProof'); pass++) {
      const before = count.bound;
      yield* dual.advance(4, isProven);
      const isHopeless = pass > 1 && count.bound + 8 * (count.bound - before) < model.sitesWanted;
      if (isProven() || isHopeless) break;
    }
    if (count.bound > 0) prices = count.prices;
    if (isProven()) {
      const bound = yield* nextDistance(model, prices, radius, best.cost);
      best.offerProof(prices, bound, count.multipliers);
    } else failedAt = radius;
    budget.report(0.5 + tried / (2 * PROOF.radii));
    if (failedAt - best.bound <= NARROW * (best.cost - best.bound) * 10) return;
  }
}

/**
 * With many clients, prices take too long to settle at each of many radii. So the radius moves after
 * every pass, to where they would just show K sites to be too few.
 */
function* followRadius(solve: Solve): Work {
  const { model, best, budget } = solve;
  const { passes, epochs, spare, pace, patience, share } = FOLLOWING;
  const gaps: number[] = [];
  let radius = Math.max(best.bound, FOLLOWING.first * best.cost);
  let prices: Float64Array = best.prices.map(() => 0);
  let openings: Float64Array | undefined;
  for (let pass = 0; pass < passes && best.open && !solve.isDone(); pass++) {
    const count = new Incumbent({ ...countingSites(model), isIntegral: false });
    const start = { ...solve.start, open: best.open, prices, surcharge: 0 };
    const local = renumbered(varied(solve, { best: count, start }));
    const near = within(local.model, radius);
    const dual = new LagrangianDual(
      near,
      local.best,
      { ...local.start, openings },
      completed(near, local.start.open),
    );
    const isProven = (): boolean => count.bound > model.sitesWanted;
    yield* dual.prepare();
    for (const each of epochs) yield* dual.advance(each, () => false);
    if (count.bound > 0) prices = count.prices;
    openings = dual.openings;
    if (isProven()) {
      best.offerProof(prices, radius);
      gaps.push(best.gap);
      if (best.gap > (1 - share) * gaps[gaps.length - 1 - patience]) break;
    }
    budget.report(0.5 + pass / (2 * passes));
    const aimed = radius * (count.bound / ((1 + spare) * model.sitesWanted)) ** pace;
    const least = Math.max((1 - 0.005 * (pass + 1)) * radius, (1 + NARROW) * best.bound);
    radius = Math.min(JUST_BELOW * best.cost, Math.max(least, aimed));
  }
  if (gaps.length === 0) return;
  best.offerProof(best.prices, yield* nextDistance(model, best.prices, best.priceBound, best.cost));
}

/** Prices that rule out `radius` rule out all below the next distance from a client that has one. */
function* nextDistance(
  model: Model,
  prices: Float64Array,
  radius: number,
  longest: number,
): Work<number> {
  const allowed = allowedMarks(model);
  let next = Infinity;
  yield* inBatches(prices.length, 256, (start, end) => {
    for (let client = start; client < end; client++) {
      if (!(prices[client] > 0)) continue;
      const { count, distances } = rowOfClient(model, client).within(
        allowed,
        Math.min(next, longest),
      );
      for (let at = 0; at < count; at++) {
        if (distances[at] > radius) next = Math.min(next, distances[at]);
      }
    }
  });
  return next;
}

/** Asks HiGHS for K sites that cover just below the best radius, until it shows that there are none. */
export async function settleRadius(solve: Solve): Promise<string | undefined> {
  const { model, best, stop } = solve;
  while (best.open && solve.goesOn()) {
    const near = within(model, JUST_BELOW * best.cost);
    if (model.limits) {
      const warning = await settleUnderLimits(solve, sitesOnly(near));
      if (warning || best.cost > near.maxDistance) return warning;
      continue;
    }
    const count = new Incumbent(near);
    const cover = completed(near, best.open);
    count.offerSites(cover, cover.length);
    const isSettled = (): boolean =>
      count.cost <= model.sitesWanted || count.bound > model.sitesWanted;
    const warning = await solveExactly(near, count, 0, stop.signal, isSettled);
    if (!isSettled() || !count.open) return warning;
    if (count.bound > model.sitesWanted) best.offerBound(near.maxDistance);
    else {
      const spare = model.sites.filter((site) => !count.open?.includes(site));
      const open = union(count.open, spare.subarray(0, model.sitesWanted - count.open.length));
      if (!best.offerSites(open, costOfSites(model, open))) return warning;
    }
  }
  return undefined;
}

async function settleUnderLimits(
  { model, best, stop }: Solve,
  near: Model,
): Promise<string | undefined> {
  const found = new Incumbent(near);
  try {
    const warning = await solveExactly(near, found, 0, stop.signal);
    if (found.open) best.offerSites(found.open, costOfSites(model, found.open));
    return warning;
  } catch (error) {
    if (!(error instanceof InfeasibleError)) throw error;
    best.offerBound(near.maxDistance);
    return undefined;
  }
}
