// Coarse to fine: the steps run on cells of points first, and on finer ones until the gap is proven.
import { InfeasibleError, NoSolutionError } from '../errors.js';
import { union } from '../model/candidates.js';
import { FEW_POINTS } from '../model/cells.js';
import { Level } from '../model/level.js';
import { hasRules, type Model } from '../model/model.js';
import { likelyCount, roughPlan } from '../model/rough.js';
import type { SolveOptions } from '../question/options.js';
import { carryFirstPrices, carryPlan, carryPrices, carryProtocol } from './carry.js';
import { localSearchStep } from './local-search.js';
import type { Coarse, Solve, Step } from './step.js';

/** With fewer clients than this to an open site, cells would save little. */
const LEAST_PER_SITE = 40;
/** The cells of the first level: for each open site, and at least. */
const FIRST = { perSite: 10, least: 500 };
/** With m cells to an open site, shared prices lose about this much over m of the cost. */
const LOSS = 0.4;
/**
 * A level has `usual` times the cells of the last, or from `least` to `most` times if that brings its
 * loss down to the share `lossOfRoom` of what is left for it of the wanted gap.
 */
const FINER = { usual: 4, least: 2, most: 7, lossOfRoom: 0.6 };
/** A level must have this many times fewer cells than there are clients, by what travel costs. */
const SAVING = { summed: 4, free: 2.5, longest: 2.5 };
/** Unless a gap was asked for, no later level has more clients than this, in all or for each open site. */
const UNASKED = { clients: 100_000, perSite: 200 };
/** A level's own gap: this share of what its loss leaves, or of that loss, which counts up to `most`. */
const AIM = { ofRest: 0.8, ofLoss: 0.5, most: 0.005 };
/**
 * How closely real loads are bounded: to `close` times the loss of a level that may be the last, and
 * else to `rough` times, but no closer than `roughly`.
 */
const TOLERANCE = { close: 0.6, rough: 2, roughly: 0.01, most: 0.1 };
/** Finer levels cannot close a gap of which less than this share is owed to the cells. */
const OWED_TO_CELLS = 0.3;

/** The level on which the protocol runs, if many points share a site and the options allow one. */
export function firstLevel(
  model: Model,
  options: SolveOptions,
  extra: Iterable<number> = [],
): Level | undefined {
  const { coarsen = 'auto', refine = 'full', onTrace } = options;
  const { distances, clients, sites } = model;
  if (coarsen === 'off' || refine !== 'full' || onTrace) return undefined;
  if (distances.kind !== 'points' || clients.length < FEW_POINTS || sites.length === 0)
    return undefined;
  const count = likelyOpen(model);
  if (clients.length < LEAST_PER_SITE * count) return undefined;
  return new Level(model, Math.max(FIRST.least, FIRST.perSite * count), extra, true);
}

function likelyOpen(model: Model): number {
  const { sitesWanted, leastOpen = 0, kept, hasGaps } = model;
  if (sitesWanted) return sitesWanted;
  // A rough cover has about twice the sites of a good one.
  const byCost = hasGaps ? roughPlan(model).open.length / 2 : likelyCount(model);
  return Math.ceil(Math.max(byCost, leastOpen, kept.length));
}

/** Where only reach counts and all must be covered, the search picks the hard clients itself. Cells know no rules. */
const isForCells = (model: Model): boolean =>
  !hasRules(model) &&
  (model.travel === 'summed' || model.penalties !== undefined || model.capacity !== undefined);

/** The protocol's step, on the first level if there is one. */
export function onFirstLevel(step: Step): Step {
  return {
    ...step,
    async run(solve) {
      const { level, warmStart } = solve.setup;
      if (!level) return step.run(solve);
      if (warmStart) await step.run(solve);
      const coarse = coarseOn(level, solve, (LOSS * likelyOpen(solve.model)) / level.cellCount);
      if (isForCells(solve.model)) solve.coarse = coarse;
      if (warmStart) return;
      await coarse.solve.take(step, solve);
      carryProtocol(solve, coarse);
      // With K, a plan is more urgent than the bound, which then waits for the repair.
      if (solve.best.open || !solve.coarse) await carryFirstPrices(solve, coarse);
    },
  };
}

/** A step that finds plans. It turns to the real points only if the present level gives them none. */
export function onLevel(step: Step): Step {
  return {
    ...step,
    async run(solve) {
      const { coarse } = solve;
      if (coarse) await planOn(solve, step);
      if (!coarse || !solve.best.open) await step.run(solve);
      if (coarse) await carryFirstPrices(solve, coarse);
    },
  };
}

/** A step that closes the gap, on ever finer levels and at last on the real points. */
export function onEveryLevel(step: Step, planners: readonly Step[]): Step {
  return {
    ...step,
    async run(solve) {
      const hadLevels = solve.coarse !== undefined;
      while (solve.coarse && solve.goesOn()) {
        const { coarse } = solve;
        const inner = coarse.solve;
        for (const planner of inner.best.open ? [] : planners) await takeOn(coarse, planner, solve);
        await planOn(solve, step);
        const target = targetFor(solve, inner);
        await carryPrices(solve, coarse, toleranceFor(coarse, target));
        solve.budget.report(Math.sqrt(target / solve.best.gap));
        if (solve.best.gap <= target || !solve.goesOn()) return;
        const count = clientsAfter(coarse, solve.model, target);
        const most = Math.max(UNASKED.clients, UNASKED.perSite * solve.start.open.length);
        if (count > most && !solve.insists && solve.best.open) return;
        solve.coarse =
          count < solve.model.clients.length ? finerThan(coarse, solve, count) : undefined;
      }
      // Where reach decides, only the real points show which sites can be spared.
      const mayCover = hadLevels && solve.model.hasGaps && !solve.model.penalties;
      for (const last of mayCover ? [localSearchStep, step] : [step]) {
        if (last.isNeeded(solve)) await last.run(solve);
      }
    },
  };
}

async function planOn(solve: Solve, step: Step): Promise<void> {
  const { coarse } = solve;
  if (!coarse) return;
  await takeOn(coarse, step, solve);
  await carryPlan(solve, coarse);
}

async function takeOn({ solve: inner }: Coarse, step: Step, solve: Solve): Promise<void> {
  try {
    await inner.take(step, solve);
  } catch (error) {
    // A level lacks most sites, so that it has no plan says nothing of the real points.
    if (!(error instanceof InfeasibleError || error instanceof NoSolutionError)) throw error;
  }
}

/** The gap that a level's own search could not close, and so no finer one will. */
const stalledAt = ({ best, wantedGap }: Solve): number =>
  best.gap > wantedGap && best.gap < 1 ? best.gap : 0;

/** The gap that was asked for. By default, no less than finer levels could still do much about. */
function targetFor(solve: Solve, inner: Solve): number {
  const { wantedGap, model } = solve;
  // Cells blur the edge of a site's reach, so there the real points have a better plan to give.
  if (solve.insists || model.hasGaps) return wantedGap;
  return Math.max(wantedGap, stalledAt(inner) / (1 - OWED_TO_CELLS));
}

/** What the target leaves to spare, if this level may reach it. Otherwise a rough bound will do. */
function toleranceFor({ solve: inner, loss }: Coarse, target: number): number {
  const spare = target - inner.best.gap - loss;
  return Math.min(
    TOLERANCE.most,
    spare > 0
      ? spare + TOLERANCE.close * loss
      : Math.max(TOLERANCE.roughly, TOLERANCE.rough * loss),
  );
}

/** The cells of the next level, which if it is near is fine enough. Or all clients, if they are as quick. */
function clientsAfter({ level, solve: inner, loss }: Coarse, model: Model, target: number): number {
  const room = target - stalledAt(inner);
  const needed = room > 0 ? loss / (FINER.lossOfRoom * room) : Infinity;
  const growth = needed <= FINER.most ? Math.max(FINER.least, needed) : FINER.usual;
  const count = Math.round(growth * level.cellCount);
  const all = model.clients.length;
  return SAVING[model.travel] * count <= all && level.mayBeFiner ? count : all;
}

function finerThan({ level, loss }: Coarse, solve: Solve, count: number): Coarse {
  const { model, start } = solve;
  const sampled = model.sites.filter((site) => (start.openings?.[site] ?? Number.NaN) >= 0);
  const isOnPlaces = model.hasGaps && !model.penalties;
  const finer = new Level(model, count, union(start.open, sampled), isOnPlaces);
  return coarseOn(finer, solve, (loss * level.cellCount) / count);
}

/** A level aims for what its loss leaves of the wanted gap, and for no less than a share of that loss. */
function coarseOn(level: Level, solve: Solve, loss: number): Coarse {
  const { ofRest, ofLoss, most } = AIM;
  const aim = Math.max(ofRest * (solve.wantedGap - loss), Math.min(most, ofLoss * loss));
  return { level, loss, solve: solve.on(level, aim) };
}
