import { spreadAround } from './candidates.js';
import { openAll, searchAround } from './neighbourhood.js';
import { Prover } from './prover.js';
import { Planner } from './replan.js';
import { offer, type Search } from './search.js';
import type { Work } from './work.js';

export type { Search };

/** The allowance, in list entries read. Counting work, not time, keeps the result deterministic. */
const EFFORT = { base: 1e9, perClient: 4e4 };
/** Passes that the allowance cannot cut. */
const LEAST_PASSES = 4;
/**
 * The search ends when so many passes together have closed less than this share of the gap. The
 * less a planner has left to win, the sooner it gives up.
 */
const STALLS = [
  { gapBelow: 5e-4, passes: 2, share: 0.3 },
  { gapBelow: 5e-3, passes: 6, share: 0.03 },
  { gapBelow: Infinity, passes: 12, share: 0.03 },
];
/** Kicks get more with every pass: this much per pair of sites up to a cap, or this share of the prover's. */
const KICKS = { perPair: 200, cap: 2e6, share: 0.05 };
const FIRST_CANDIDATES_PER_SITE = 12;

/** Local search from the protocol's plan. */
export function* descendFrom(search: Search, open: Int32Array): Work {
  const { model, best, start } = search;
  const candidates = yield* spreadAround(model, open, FIRST_CANDIDATES_PER_SITE, start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, best.cost);
  descent.swapsOnly = model.sitesWanted > 0;
  yield* openAll(descent, open);
  yield* descent.descend();
  offer(search, descent);
}

/** Alternates between raising the bound and building plans from the relaxation's openings. */
export function* closeGap(search: Search, open: Int32Array): Work {
  const { model, best, start, isDone } = search;
  const allowance = EFFORT.base + EFFORT.perClient * model.clients.length;
  const leastKicks = Math.min(KICKS.cap, KICKS.perPair * model.sites.length ** 2);
  const prover = new Prover(model, best, start, open);
  const planner = new Planner(search, prover, open);
  yield* prover.prepare();
  const gaps: number[] = [];
  for (let pass = 0; !isDone(); pass++) {
    const before = prover.effort;
    yield* prover.advance(Math.min(3 + pass, 8), isDone);
    if (isDone()) return;
    yield* planner.attempt(pass * Math.max(leastKicks, KICKS.share * (prover.effort - before)));

    search.share = Math.min(1, (prover.effort + planner.effort) / allowance);
    gaps.push(best.gap);
    const { passes, share } = STALLS.find(({ gapBelow }) => best.gap < gapBelow) ?? STALLS[0];
    const hasStalled = best.gap > (1 - share) * gaps[pass - passes];
    if (gaps.length >= LEAST_PASSES && (hasStalled || search.share === 1)) return;
  }
}
