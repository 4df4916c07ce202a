import { LagrangianDual, picksClients } from '../bounds/dual.js';
import { startingPrices } from '../bounds/start.js';
import { isBySum } from '../model/model.js';
import { renumbered } from '../model/renumber.js';
import { type Search, varied } from '../model/search.js';
import { openAll, searchAround } from '../plans/neighbourhood.js';
import { searchFrom } from '../plans/permitted.js';
import { PrimalHeuristic } from '../plans/primal-heuristic.js';
import { RuledHeuristic } from '../plans/ruled-heuristic.js';
import { tabuSearch } from '../plans/tabu.js';
import { gapOf } from '../question/answer.js';
import type { Work } from '../work.js';
import { coverWithin } from './local-search.js';
import type { Step } from './step.js';

/** The search has stalled once so many `passes` together have closed less than `share` of the gap. */
const STAGES = [
  { gapBelow: 5e-4, method: 'narrowGap', passes: 2, share: 0.3 },
  { gapBelow: 5e-3, method: 'middlingGap', passes: 6, share: 0.03 },
  { gapBelow: Infinity, method: 'wideGap', passes: 12, share: 0.03 },
] as const;
/** These give up sooner: a level, since a finer one goes on, and searches whose gap tends to stay wide. */
const STALLED = {
  onLevel: { passes: 2, share: 0.2 },
  coverAfterLevels: { passes: 2, share: 0.1 },
  onHardClients: { passes: 3, share: 0.1 },
  underRules: { passes: 2, share: 0.15 },
};
/** Kicks get more with every pass: this much per pair of sites up to a cap, or this share of the dual's. */
const KICKS = { perPair: 200, cap: 2e6, share: 0.05 };

/** Tabu search follows if the gap is this wide and the input this small. */
const TABU = { gap: 1e-3, pairs: 1e6, depth: 5 };

/** Alternates between raising the bound and building plans from the relaxation's openings. */
export function* closeGap(search: Search): Work<LagrangianDual> {
  const { model, best, budget, isDone } = search;
  const isWarm = search.start.openings !== undefined;
  const open = openIn(search);
  const leastKicks = Math.min(KICKS.cap, KICKS.perPair * model.sites.length ** 2);
  const dual = new LagrangianDual(
    model,
    best,
    isWarm ? search.start : startingPrices(search, open),
    open,
  );
  const heuristic = new (model.limits ? RuledHeuristic : PrimalHeuristic)(search, dual, open);
  yield* dual.prepare();
  const patience = patienceOf(search);
  const gaps: number[] = [];
  for (let pass = 0; !isDone(); pass++) {
    const before = dual.effort;
    yield* dual.advance(Math.min(3 + (isWarm ? pass >> 1 : pass), 8), isDone);
    if (isDone()) break;
    const kicks = pass * Math.max(leastKicks, KICKS.share * (dual.effort - before));
    // A coarser level's plan is often all but optimal, and only the proof lags.
    const { aim = 0 } = search.start;
    const isProofLagging = isWarm && gapOf(best.cost, dual.listedBound) <= aim;
    if (!isProofLagging && !isLargeCover(search)) yield* heuristic.attempt(kicks);

    gaps.push(best.gap);
    const stage = STAGES.find(({ gapBelow }) => best.gap < gapBelow) ?? STAGES[0];
    const allowance = budget.for(stage.method, { clients: model.clients.length });
    const spent = Math.min(1, (dual.effort + heuristic.effort) / allowance);
    const { passes, share } = patience ?? stage;
    const hasStalled = best.gap > (1 - share) * gaps[pass - passes];
    budget.report(spent);
    if (pass > 0 && (spent === 1 || hasStalled)) break;
  }
  if (model.isLevel) best.noteOpenings(dual.openings);
  return dual;
}

/** Rounding the relaxation does not come near the search for a cover, when that has many clients. */
const isLargeCover = ({ model, start }: Search): boolean =>
  !model.penalties && picksClients(model, start);

function patienceOf(search: Search): { passes: number; share: number } | undefined {
  const { model, start } = search;
  if (model.isLevel) return STALLED.onLevel;
  if (model.limits) return STALLED.underRules;
  if (isLargeCover(search)) return STALLED.onHardClients;
  return start.openings && model.travel === 'free' ? STALLED.coverAfterLevels : undefined;
}

/** It may be best to serve nobody, but the relaxation needs sites to start from. */
const openIn = ({ best, start }: Search): Int32Array =>
  best.open?.length ? best.open : start.open;

export const lagrangianStep: Step = {
  name: 'lagrangian',
  isNeeded: (solve) => solve.refine === 'full' && isBySum(solve.model) && solve.goesOn(),
  async run(solve) {
    // Prices that began on the scale of a far dearer plan would take long to come down.
    for (let before = Infinity; solve.goesOn() && solve.best.cost < before / 10; ) {
      before = solve.best.cost;
      await solve.perform(closeGapAndCover(renumbered(solve)));
    }
    if (isLargeCover(solve) && solve.insists && solve.goesOn()) {
      const onAllClients = varied(solve, { start: { ...solve.start, aim: undefined } });
      await solve.perform(closeGap(renumbered(onAllClients)));
    }
    await solve.tryEverySet();
    if (solve.model.isLevel) return;
    if (solve.goesOn() && !solve.isExhausted) await solve.perform(searchOn(renumbered(solve)));
  },
};

/**
 * With unequal costs the search for a cover drowns in dear sites, so it runs again on those that the
 * prices speak for (Caprara, Fischetti and Toth, 1999).
 */
function* closeGapAndCover(search: Search): Work {
  const { model, best } = search;
  const dual = yield* closeGap(search);
  const { hasGaps, sitesWanted, penalties, sites, openingCosts } = model;
  const areAlike = sites.every((site) => openingCosts[site] === openingCosts[sites[0]]);
  if (
    model.limits ||
    !hasGaps ||
    sitesWanted ||
    penalties ||
    areAlike ||
    !best.open ||
    search.isDone()
  )
    return;
  yield* coverWithin(search, { ...model, sites: dual.coverCore(best.open) });
}

/** Where the bound stays open, the relaxation is a poor guide to plans. */
function* searchOn(search: Search): Work {
  const { model, best } = search;
  const pairs = model.sites.length * model.clients.length;
  const { open } = best;
  if (!open || pairs > TABU.pairs) return;
  if (model.limits) {
    yield* searchFrom(search, open, search.budget.for('tabuUnderRules', { pairs }));
    return;
  }
  if (best.gap < TABU.gap) return;
  const descent = yield* searchAround(model, model.sites.toSorted(), open, TABU.depth, best.cost);
  descent.swapsOnly = model.sitesWanted > 0;
  yield* openAll(descent, open);
  yield* tabuSearch(descent, search, search.budget.for('tabu', { pairs }));
}
