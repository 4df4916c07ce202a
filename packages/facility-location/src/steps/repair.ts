// The protocol opens as many sites as it sees fit. This step brings its answer to exactly K.

import { LagrangianDual } from '../bounds/dual.js';
import { InfeasibleError, NoSolutionError } from '../errors.js';
import { solveExactly } from '../exact/exact.js';
import { Incumbent } from '../model/incumbent.js';
import { countingSites } from '../model/model.js';
import { renumbered } from '../model/renumber.js';
import { completed } from '../model/rough.js';
import type { Search } from '../model/search.js';
import { CoverSearch } from '../plans/cover.js';
import { resize } from '../plans/resize.js';
import { wordReach } from '../question/rules/reach.js';
import { wordLimits } from '../question/rules/site-count.js';
import type { Work } from '../work.js';
import type { Solve, Step } from './step.js';

const BOUND_PASSES = 12;
/** A count of missed clients that is far above any rounding. */
export const PROVEN_ABOVE = 1e-6;

/** Leaves a plan of exactly K sites, or throws. */
export const repairStep: Step = {
  name: 'repair',
  isNeeded: ({ best, model }) => !best.open && !model.capacity && !model.limits,
  async run(solve) {
    const search = renumbered(solve);
    const proceed = (work: Work): Promise<boolean> => solve.perform(work, solve.stop.lastCall);
    await proceed(resize(search, search.start.open));
    if (!solve.best.open && !solve.stop.lastCall.aborted) await coverFirst(solve, search, proceed);
    if (solve.best.open) return;
    solve.options.signal?.throwIfAborted();
    solve.offerPlain(solve.settleForRoughPlan());
  },
};

/** Looks for at most K sites that reach every client, and for a proof that there are none. */
export async function coverFirst(
  solve: Solve,
  search: Search,
  proceed: (work: Work) => Promise<boolean>,
): Promise<void> {
  const { sitesWanted, kept } = search.model;
  const model = countingSites(search.model);
  const fewest = new Incumbent(model);
  const from = completed(model, search.start.open);
  const cover = new CoverSearch(model, model.costs, from, search.random);
  const isSettled = (): boolean => fewest.cost <= sitesWanted || fewest.bound > sitesWanted;
  const searchFor = async (effort: number): Promise<void> => {
    await proceed(cover.run(sitesWanted, effort));
    fewest.offerSites(cover.best, cover.best.length);
  };

  const allowance = search.budget.for('lastCover');
  await searchFor(search.budget.for('firstCover'));
  if (!isSettled()) {
    const start = { ...search.start, prices: model.weights, surcharge: 0 };
    await proceed(
      raiseBound(new LagrangianDual(model, fewest, start, cover.best), allowance, isSettled),
    );
  }
  if (!isSettled()) await searchFor(allowance);
  const { exact } = solve.options;
  if (exact && !isSettled()) await solveExactly(model, fewest, 0, solve.stop.signal, isSettled);
  if (fewest.open && fewest.cost <= sitesWanted) {
    await proceed(resize(search, fewest.open));
    if (search.best.open) return;
  }

  const reach = wordReach(solve.options, model);
  const asked = wordLimits(solve.options);
  const including = kept.length > 0 ? ', with the kept ones' : '';
  if (fewest.bound > sitesWanted) {
    throw new InfeasibleError(
      `${asked} is too few: serving every client ${reach} takes at least ` +
        `${fewest.bound} sites${including}. ${fewest.cost} are enough.`,
    );
  }
  if (solve.stop.lastCall.aborted) return;
  const remedy = exact ? 'give --exact more time' : 'settle it with --exact';
  throw new NoSolutionError(
    `No plan with ${sitesWanted} sites was found that serves every client ${reach}, though one may ` +
      `exist. ${fewest.cost} sites are enough. Raise ${solve.options.open ? '--open' : asked}, or ${remedy}.`,
  );
}

export function* raiseBound(
  dual: LagrangianDual,
  allowance: number,
  isSettled: () => boolean,
): Work {
  yield* dual.prepare();
  for (let pass = 0; pass < BOUND_PASSES && dual.effort < allowance; pass++) {
    yield* dual.advance(4, isSettled);
  }
}
