import type { Search } from '../incumbent.js';
import { spreadAround } from '../model/candidates.js';
import { renumbered } from '../model/renumber.js';
import { offer, openAll, searchAround } from '../plans/neighbourhood.js';
import type { Work } from '../work.js';
import type { Step } from './step.js';

const FIRST_CANDIDATES_PER_SITE = 12;

/** Local search from the protocol's plan. */
function* descendFrom(search: Search): Work {
  const { model, best, start } = search;
  const { open } = best;
  if (!open) return;
  const candidates = yield* spreadAround(model, open, FIRST_CANDIDATES_PER_SITE, start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, best.cost);
  descent.swapsOnly = model.sitesWanted > 0;
  yield* openAll(descent, open);
  yield* descent.descend();
  offer(best, descent);
}

export const localSearchStep: Step = {
  name: 'local-search',
  isNeeded: (solve) => solve.refine === 'full' && solve.goesOn(),
  run: (solve) => solve.perform(descendFrom(renumbered(solve))),
};
