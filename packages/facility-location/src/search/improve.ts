// Three ways out of a local optimum: round the relaxation, borrow from another plan, and kick.
import type { Descent } from './descent.js';
import type { Relaxation } from './relaxation.js';
import { inBatches, type Work } from './work.js';

/** Openings below this are the relaxation's noise. */
export const SUPPORT = 1e-3;
/** A site is passed over if open sites already hold this share of its load. */
const CONTESTED = 0.2;

/** Opens sites by descending fractional opening, shaken by `noise`, unless they would share clients. */
export function* round(
  { service }: Descent,
  { openings, prices }: Relaxation,
  noise: () => number,
): Work {
  const { start, clients, costs } = service.columns;
  const keys = openings.map((opening) => (opening > SUPPORT ? opening * noise() : 0));
  const order = service.lists.candidates
    .filter((site) => keys[site] > 0)
    .sort((a, b) => keys[b] - keys[a] || a - b);
  yield* inBatches(order.length, 64, (from, to) => {
    for (const site of order.subarray(from, to)) {
      let load = 0;
      let contested = 0;
      for (let entry = start[site]; entry < start[site + 1]; entry++) {
        const share = Math.max(0, prices[clients[entry]] - costs[entry]);
        load += share;
        if (service.first[clients[entry]] < prices[clients[entry]]) contested += share;
      }
      if (!service.isOpen[site] && contested <= CONTESTED * load) service.toggle(site);
    }
  });
}

/**
 * Takes over the better parts of another plan. The sites on which the two differ fall into groups
 * that compete for clients, and each group is tried on its own.
 */
export function* borrow(descent: Descent, other: Int32Array): Work {
  const { service } = descent;
  const { start, end, sites, candidates } = service.lists;
  const isOther = new Uint8Array(service.isOpen.length);
  for (const site of other) isOther[site] = 1;
  const differs = (site: number): boolean => site >= 0 && isOther[site] !== service.isOpen[site];
  const parent = Int32Array.from(isOther.keys());
  const rootOf = (site: number): number => {
    let root = site;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  };
  for (let at = 0; at < start.length; at++) {
    if (!differs(service.firstSite[at])) continue;
    let entry = start[at];
    while (entry < end[at] && !isOther[sites[entry]]) entry++;
    if (entry < end[at] && differs(sites[entry]))
      parent[rootOf(sites[entry])] = rootOf(service.firstSite[at]);
  }

  const groups = new Map<number, number[]>();
  for (const site of candidates.filter(differs)) {
    const group = groups.get(rootOf(site));
    if (group) group.push(site);
    else groups.set(rootOf(site), [site]);
  }
  for (const group of groups.values()) {
    const [before, count] = [descent.objective, service.open.length];
    service.journal.length = 0;
    for (const site of group.sort((a, b) => isOther[b] - isOther[a])) service.toggle(site);
    if (descent.objective > before || (descent.swapsOnly && service.open.length !== count))
      service.undo();
    yield;
  }
}

/** Forces sites of `pool` open, lets their surroundings settle, and keeps what is no worse. */
export function* kick(
  descent: Descent,
  pool: Int32Array,
  effort: number,
  random: () => number,
): Work {
  const { service, pinned } = descent;
  const pick = (from: number, to: number): number => from + Math.floor(random() * (to - from));
  const nearby = (site: number): number => {
    const { columns, lists } = service;
    if (columns.start[site] === columns.start[site + 1]) return site;
    const at = columns.clients[pick(columns.start[site], columns.start[site + 1])];
    return lists.sites[pick(lists.start[at], lists.end[at])];
  };

  for (const limit = service.effort + effort; service.effort < limit && pool.length > 0; ) {
    const before = descent.objective;
    const forced: number[] = [];
    service.journal.length = 0;
    service.effort += 200;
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
      for (const changed of service.journal) descent.wake(changed);
    }
    yield* descent.settle();
    if (descent.objective > before + descent.tolerance) service.undo();
    if (forced.length > 0) yield;
  }
}

function force(descent: Descent, site: number): boolean {
  const { service, swapsOnly } = descent;
  if (service.isOpen[site]) return false;
  descent.score(site);
  const { partner } = descent;
  if (swapsOnly && partner < 0) return false;
  descent.watching(() => {
    service.toggle(site);
    if (swapsOnly) service.toggle(partner);
  });
  descent.pinned[site] = 1;
  return true;
}
