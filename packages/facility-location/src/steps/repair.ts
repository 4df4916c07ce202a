// The protocol opens as many sites as it sees fit. These bring its answer to exactly K.
import { InfeasibleError, NoSolutionError } from '../errors.js';
import { solveExactly } from '../exact/exact.js';
import { Incumbent, type Search } from '../incumbent.js';
import { spreadAround } from '../model/candidates.js';
import type { Model } from '../model/model.js';
import { openAll, reachCount, searchAround } from '../plans/neighbourhood.js';
import { costOf, planFor } from '../plans/plan.js';
import { perform, type Work } from '../work.js';
import { closeGap } from './lagrangian.js';
import type { Step } from './step.js';

/** Lists reach this many open sites away, so one step may at most halve the number that is open. */
const DEPTH = 6;
/** An unserved client must cost more than any plan that closing sites could lead to. */
const CEILING_FACTOR = 1e4;
const HINT_GAP = 0.1;

/** At least twice as many sites as are wanted, if there are that many. */
function* sitesToAdd({ model, start }: Search, open: Int32Array): Work<Int32Array> {
  for (let quota = Math.ceil((4 * model.sitesWanted) / open.length); ; quota *= 2) {
    const candidates = yield* spreadAround(model, open, quota, start.radii);
    if (candidates.length >= Math.min(model.sites.length, 2 * model.sitesWanted)) return candidates;
  }
}

/** Opens or closes sites greedily, and offers the result if it serves every client. */
function* resize(search: Search, from: Int32Array): Work {
  const { model, best } = search;
  let plan = planFor(model, from);
  while (plan.open.length !== model.sitesWanted) {
    const { open } = plan;
    const candidates = open.length < model.sitesWanted ? yield* sitesToAdd(search, open) : open;
    const dearest = candidates.reduce((most, site) => Math.max(most, model.costs[site]), 0);
    const ceiling = CEILING_FACTOR * (costOf(model, plan).cost + dearest) || 1e100;
    const descent = yield* searchAround(model, candidates, open, DEPTH, ceiling);
    yield* openAll(descent, open);
    descent.plan.refresh();
    yield* reachCount(descent, Math.max(model.sitesWanted, open.length >> 1));
    plan = planFor(model, Int32Array.from(descent.plan.open).sort());
    if (plan.sites.includes(-1)) return;
  }
  best.offerSites(plan.open, costOf(model, plan).cost);
}

/** Leaves a plan of exactly K sites, or throws. */
export const repairStep: Step = {
  name: 'repair',
  isNeeded: ({ best }) => !best.open,
  async run(solve) {
    const { best, start, options, stop } = solve;
    const signal = options.signal ?? new AbortController().signal;
    await perform(resize(solve, start.open), signal);
    if (best.open) return;
    const cover = await smallCover(solve, start.open, signal, options.exact ? stop : undefined);
    await perform(resize(solve, cover), signal);
    if (!best.open) signal.throwIfAborted();
  },
};

/** At most K sites that reach every client: the same search, with every site at 1 and travel free. */
async function smallCover(
  search: Search,
  from: Int32Array,
  signal: AbortSignal,
  exactUntil: AbortSignal | undefined,
): Promise<Int32Array> {
  const { sitesWanted, costs, weights, kept, maxDistance } = search.model;
  const model: Model = {
    ...search.model,
    openingCosts: costs.map(() => 1),
    costs: costs.map((cost) => (cost < Infinity ? 1 : Infinity)),
    sunkCost: kept.length,
    weights: weights.map(() => 0),
    sitesWanted: 0,
    isIntegral: true,
  };
  for (const site of kept) model.costs[site] = 0;
  const best = new Incumbent(model);
  best.offerSites(from, from.length);
  const isSettled = (): boolean => best.cost <= sitesWanted || best.bound > sitesWanted;
  // Once K is proven too few, a little more search tells the user how many it would take.
  const isDone = (): boolean => isSettled() && (best.cost <= sitesWanted || best.gap <= HINT_GAP);
  const start = { ...search.start, prices: model.weights, surcharge: 0 };
  await perform(
    closeGap({ random: search.random, onSpent: search.onSpent, model, best, start, isDone }),
    signal,
  );
  if (exactUntil && !isSettled()) await solveExactly(model, best, 0, exactUntil);
  if (best.open && best.cost <= sitesWanted) return best.open;

  const reach =
    maxDistance < Infinity
      ? `within --max-distance ${maxDistance}`
      : 'over the pairs that are given';
  const including = kept.length > 0 ? ', with those of --keep' : '';
  if (best.bound > sitesWanted) {
    throw new InfeasibleError(
      `--open ${sitesWanted} is too few: serving every client ${reach} takes at least ${best.bound} ` +
        `sites${including}. ${best.cost} are enough.`,
    );
  }
  signal.throwIfAborted();
  const remedy = exactUntil ? 'give --exact more time' : 'settle it with --exact';
  throw new NoSolutionError(
    `No plan with ${sitesWanted} sites was found that serves every client ${reach}, though one may ` +
      `exist. ${best.cost} sites are enough. Raise --open, or ${remedy}.`,
  );
}
