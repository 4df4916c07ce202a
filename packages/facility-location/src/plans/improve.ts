// Two ways out of a local optimum: round the relaxation, and kick.
import { SUPPORT } from '@roundtable/protocols/solver';
import type { Relaxation } from '../bounds/relaxation.js';
import { inBatches, type Work } from '../work.js';
import type { Descent } from './descent.js';

/** A site is passed over if open sites already hold this share of its load. */
const CONTESTED = 0.2;

/** Opens sites by descending fractional opening, shaken by `noise`, unless they would share clients. */
export function* round(
  { plan }: Descent,
  { openings, pricesByClient }: Relaxation,
  noise: () => number,
): Work {
  const { start, clients, costs } = plan.columns;
  const prices = Float64Array.from(plan.lists.model.clients, (client) => pricesByClient[client]);
  const keys = openings.map((opening) => (opening > SUPPORT ? opening * noise() : 0));
  const order = plan.lists.candidates
    .filter((site) => keys[site] > 0)
    .sort((a, b) => keys[b] - keys[a] || a - b);
  yield* inBatches(order.length, 64, (from, to) => {
    for (const site of order.subarray(from, to)) {
      let load = 0;
      let contested = 0;
      for (let entry = start[site]; entry < start[site + 1]; entry++) {
        const share = Math.max(0, prices[clients[entry]] - costs[entry]);
        load += share;
        if (plan.first[clients[entry]] < prices[clients[entry]]) contested += share;
      }
      if (!plan.isOpen[site] && contested <= CONTESTED * load) plan.toggle(site);
    }
  });
}

/** Forces sites of `pool` open, lets their surroundings settle, and keeps what is no worse. */
export function* kick(
  descent: Descent,
  pool: Int32Array,
  effort: number,
  random: () => number,
): Work {
  const { plan, pinned } = descent;
  const pick = (from: number, to: number): number => from + Math.floor(random() * (to - from));
  const nearby = (site: number): number => {
    const { columns, lists } = plan;
    if (columns.start[site] === columns.start[site + 1]) return site;
    const at = columns.clients[pick(columns.start[site], columns.start[site + 1])];
    return lists.sites[pick(lists.start[at], lists.end[at])];
  };

  for (const limit = plan.effort + effort; plan.effort < limit && pool.length > 0; ) {
    const before = descent.objective;
    const forced: number[] = [];
    plan.journal.length = 0;
    plan.effort += 200;
    let site = pool[pick(0, pool.length)];
    do {
      if (force(descent, site)) forced.push(site);
      site = nearby(site);
    } while (random() < 0.5);
    yield* descent.settle();
    for (const freed of forced) {
      pinned[freed] = 0;
      descent.wake(freed);
    }
    if (descent.objective > before) {
      for (const changed of plan.journal) descent.wake(changed);
    }
    yield* descent.settle();
    if (descent.objective > before + descent.tolerance) plan.undo();
    if (forced.length > 0) yield;
  }
}

function force(descent: Descent, site: number): boolean {
  const { plan, swapsOnly } = descent;
  if (plan.isOpen[site]) return false;
  descent.score(site);
  const { partner } = descent;
  if (swapsOnly && partner < 0) return false;
  descent.watching(() => {
    plan.toggle(site);
    if (swapsOnly) plan.toggle(partner);
  });
  descent.pinned[site] = 1;
  return true;
}
