// The search for free sites. It runs on cells of clients, and holds what it finds to the real ones.
import type { Budget } from '../model/budget.js';
import { Level } from '../model/level.js';
import type { Work } from '../work.js';
import { alternate } from './alternate.js';
import { FreeBest } from './best.js';
import { Field } from './field.js';
import { Pool } from './pool.js';
import type { Position } from './surface.js';
import { type Survey, survey } from './survey.js';

/** With m cells to an open site, shared prices lose about `perSite` over m of the cost. */
const LOSS = { perSite: 0.4, ofAim: 0.5 };
const CELLS = { least: 2000, growth: 4 };
/** Loads that are too high may widen the gap by this share of itself, or of the aim. */
const TOLERANCE = { ofGap: 0.1, ofAim: 0.2, widestGap: 0.05 };
/** A level aims for this share of what its loss leaves, since the real loads are bounded afresh. */
const OWN_AIM = 0.65;
/** Sites go on moving while a pass saves this share of the gap that is aimed for. */
const WORTHWHILE = 0.01;
/** The search has stalled once so many `rounds` together have closed less than `share` of the gap. */
const STALLED = { rounds: 8, share: 0.1 };
/** Below this gap there is little left to win, and the search gets less effort. */
const NARROW_GAP = 5e-4;
/** Looking at a cell of bids costs about as much as reading this many entries of a list. */
const EFFORT_PER_CELL = 6;
/** Kicks get this share of the effort of a round. */
const KICKS = 0.1;
/** A price within this share of what a kept site costs its cell is taken to be that. */
const AT_KEPT = 1e-3;

export interface FreeSearch {
  readonly best: FreeBest;
  /** The gap at which it ends. */
  readonly aim: number;
  /** That gap was asked for, so finer cells follow while they could reach it. */
  readonly insists: boolean;
  readonly budget: Budget;
  readonly random: () => number;
}

/** Prices by real client, and the addition to opening costs that goes with them. */
export interface FreeStart {
  readonly prices: Float64Array;
  readonly surcharge: number;
}

/** Moves the sites of `from` to where they serve the real clients best. */
export function settle({ best, aim }: FreeSearch, from: readonly Position[]): Work {
  return alternate(best.field, from, WORTHWHILE * aim, best.offerPlan);
}

/** Offers what `prices` prove, as closely as it matters at about the gap `expected`. */
export function* prove(
  best: FreeBest,
  prices: Float64Array,
  budget: number,
  expected: number,
  aim: number,
): Work<Survey> {
  const { field, plan } = best;
  const { ofGap, ofAim, widestGap } = TOLERANCE;
  const share = Math.max(ofGap * Math.min(widestGap, expected), ofAim * Math.min(widestGap, aim));
  const tolerance = share * (field.freeCount ? plan.cost / field.freeCount : field.openingCost);
  const found = yield* survey(field, prices, { budget, tolerance, sites: plan.free.length });
  best.offerProof(found.proof);
  return found;
}

/** Alternates between raising the bound and building plans from the relaxation. */
export function* closeFreeGap(search: FreeSearch, from: FreeStart): Work {
  const { best, aim, insists } = search;
  const { model, kept } = best.field;
  const sites = kept.length + best.plan.free.length;
  let count = Math.max(CELLS.least, Math.ceil((LOSS.perSite * sites) / (LOSS.ofAim * aim)));
  for (let start = from; best.gap > aim; count *= CELLS.growth) {
    const level = new Level(model, count, [], false);
    const loss = level.mayBeFiner ? (LOSS.perSite * sites) / level.cellCount : 0;
    const reached = yield* searchOn(level, loss, search, start);
    if (!reached || !insists || !level.mayBeFiner) return;
    start = reached;
  }
}

/** Returns where it ended, if it closed the level's own gap. */
function* searchOn(
  level: Level,
  loss: number,
  search: FreeSearch,
  { prices, surcharge }: FreeStart,
): Work<FreeStart | undefined> {
  const { best, budget, random } = search;
  const field = new Field(level.modelFor(best.field.model));
  const aim = OWN_AIM * (search.aim - loss);
  const own = new FreeBest(field, { free: best.plan.free, cost: Infinity });
  const improve = (from: readonly Position[]): Work =>
    alternate(field, from, WORTHWHILE * aim, own.offerPlan);
  yield* improve(best.plan.free);
  let settled = own.plan;
  let carried = own.proof;
  function* carry(): Work {
    if (own.plan !== settled) yield* settle(search, own.plan.free);
    settled = own.plan;
    if (own.proof === carried) return;
    carried = own.proof;
    const shared = sharedPrices(level, field, best.field, carried.prices);
    yield* prove(best, shared, carried.load, own.gap + loss, search.aim);
  }

  const pool = new Pool(field, own.plan.free, level.summed(prices), surcharge, random);
  const gaps: number[] = [];
  let surveyEffort = 0;
  // Where a survey gave up, no later one asks for as fine a tolerance.
  let finest = aim;
  for (let round = 0; best.gap > search.aim && own.gap > aim; round++) {
    const before = pool.effort;
    if (round > 0) yield* pool.relax(own.plan.free);
    const found = yield* prove(own, pool.prices, pool.budget, own.gap, finest);
    if (!found.proof) finest = 2 * Math.max(finest, own.gap);
    pool.admit(found.peaks, own.plan.free.length);
    surveyEffort += EFFORT_PER_CELL * found.effort;
    const plan = own.gap > aim && (yield* pool.plan(KICKS * (pool.effort - before)));
    if (plan) yield* improve(plan);
    if (own.gap + loss < best.gap / 2) yield* carry();

    gaps.push(own.gap);
    const method = own.gap < NARROW_GAP ? 'narrowGap' : 'wideGap';
    const allowance = budget.for(method, { clients: field.model.clients.length });
    const spent = (pool.effort + surveyEffort) / allowance;
    budget.report(spent);
    if (spent >= 1 || own.gap > (1 - STALLED.share) * gaps[round - STALLED.rounds]) break;
  }
  yield* carry();
  if (own.gap > aim) return undefined;
  return { prices: sharedPrices(level, field, best.field, pool.prices), surcharge: pool.surcharge };
}

/** Where a kept site is all that limits a cell's price, each client pays what that site costs it. */
function sharedPrices(
  level: Level,
  coarse: Field,
  real: Field,
  prices: Float64Array,
): Float64Array {
  const { weights } = real.model;
  const isAtKept = level.shared(
    prices.map((price, cell) =>
      Number(level.mayBeFiner && price >= (1 - AT_KEPT) * coarse.ceilings[cell]),
    ),
    weights,
  );
  return level
    .shared(prices, weights)
    .map((price, client) => (isAtKept[client] > 0 ? real.ceilings[client] : price));
}
