import { LagrangianDual } from '../bounds/dual.js';
import type { Search } from '../incumbent.js';
import { renumbered } from '../model/renumber.js';
import { PrimalHeuristic } from '../plans/primal-heuristic.js';
import type { Work } from '../work.js';
import type { Step } from './step.js';

/**
 * When to give up: the less a planner has left to win, the sooner. The search ends when it has read
 * `base` list entries and `perClient` more for each client, or when so many `passes` together have
 * closed less than `share` of the gap. Counting work, not time, keeps the result deterministic.
 */
const PATIENCE = [
  { gapBelow: 5e-4, base: 3e8, perClient: 4e3, passes: 2, share: 0.3 },
  { gapBelow: 5e-3, base: 1.5e9, perClient: 2e4, passes: 6, share: 0.03 },
  { gapBelow: Infinity, base: 1.5e9, perClient: 6e4, passes: 12, share: 0.03 },
];
/** Kicks get more with every pass: this much per pair of sites up to a cap, or this share of the dual's. */
const KICKS = { perPair: 200, cap: 2e6, share: 0.05 };

/** Alternates between raising the bound and building plans from the relaxation's openings. */
export function* closeGap(search: Search): Work {
  const { model, best, start, isDone } = search;
  const { open } = best;
  if (!open) return;
  const leastKicks = Math.min(KICKS.cap, KICKS.perPair * model.sites.length ** 2);
  const dual = new LagrangianDual(model, best, start, open);
  const heuristic = new PrimalHeuristic(search, dual, open);
  yield* dual.prepare();
  const gaps: number[] = [];
  for (let pass = 0; !isDone(); pass++) {
    const before = dual.effort;
    yield* dual.advance(Math.min(3 + pass, 8), isDone);
    if (isDone()) return;
    yield* heuristic.attempt(pass * Math.max(leastKicks, KICKS.share * (dual.effort - before)));

    gaps.push(best.gap);
    const patience = PATIENCE.find(({ gapBelow }) => best.gap < gapBelow) ?? PATIENCE[0];
    const allowance = patience.base + patience.perClient * model.clients.length;
    const spent = Math.min(1, (dual.effort + heuristic.effort) / allowance);
    const hasStalled = best.gap > (1 - patience.share) * gaps[pass - patience.passes];
    search.onSpent(spent);
    if (pass > 0 && (spent === 1 || hasStalled)) return;
  }
}

export const lagrangianStep: Step = {
  name: 'lagrangian',
  isNeeded: (solve) => solve.refine === 'full' && solve.goesOn(),
  run: (solve) => solve.perform(closeGap(renumbered(solve))),
};
