import type { Search } from '../model/search.js';
import type { Work } from '../work.js';
import type { Descent } from './descent.js';
import { offer } from './neighbourhood.js';

/** How long a site stays as a move left it: so many moves, and up to this share of the open sites more. */
const TENURE = { least: 2, share: 0.5, spread: 6 };
/** After this many moves without a gain, some sites are forced open at random. */
const MOVES_PER_SHAKE = 150;

/**
 * Tabu search: takes the best add, drop or swap even if it costs more, and does not undo it for a
 * while. Where costs have no geometry every move touches every site, and kicks have no neighbourhood
 * to stay in. It ends when it has read `allowance` list entries without a gain.
 */
export function* tabuSearch(
  descent: Descent,
  { best, random, isDone }: Search,
  allowance: number,
): Work {
  const { plan, swapsOnly, pinned } = descent;
  const { candidates, model } = plan.lists;
  const freeAt = new Float64Array(pinned.length);
  const isKept = pinned.slice();
  let record = { cost: plan.cost, move: 0, effort: plan.effort };
  let shakenAt = 0;

  for (let move = 1; plan.effort < record.effort + allowance && !isDone(); move++) {
    for (const site of plan.open) pinned[site] = freeAt[site] > move ? 1 : isKept[site];
    const shakes = move - Math.max(record.move, shakenAt) - MOVES_PER_SHAKE;
    if (shakes > 2 + random() * plan.open.length) shakenAt = move;
    const tried = shakes > 0 ? [candidates[Math.floor(random() * candidates.length)]] : candidates;

    let gain = -Infinity;
    let first = -1;
    let second = -1;
    for (const site of tried) {
      if (plan.isOpen[site]) {
        const saved = swapsOnly || plan.open.length === 1 ? -Infinity : descent.dropGain(site);
        if (saved > gain) [gain, first, second] = [saved, site, -1];
        continue;
      }
      descent.score(site);
      const swaps = swapsOnly || descent.swapGain > descent.addGain;
      const saved = swaps ? descent.swapGain : descent.addGain;
      const isAllowed = freeAt[site] <= move || plan.cost - saved < record.cost - descent.tolerance;
      if (saved > gain && isAllowed)
        [gain, first, second] = [saved, site, swaps ? descent.partner : -1];
    }
    for (const site of [first, second].filter((chosen) => chosen >= 0)) {
      plan.toggle(site);
      const most = plan.isOpen[site] ? TENURE.share * plan.open.length : TENURE.spread;
      freeAt[site] = move + TENURE.least + Math.floor(random() * most);
    }
    plan.journal.length = 0;
    plan.effort += model.clients.length;
    plan.refresh();
    if (plan.cost < record.cost - descent.tolerance) {
      record = { cost: plan.cost, move, effort: plan.effort };
      offer(best, descent);
    }
    yield;
  }
}
