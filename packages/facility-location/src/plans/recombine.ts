import { balancedChoice, DisjointSets } from '@roundtable/protocols/solver';
import type { Work } from '../work.js';
import type { Descent } from './descent.js';
import type { WorkingPlan } from './working-plan.js';

/**
 * Takes over the better parts of other plans. The sites on which two plans differ fall into groups
 * that compete for clients, and each group is tried on its own. With K, a group that takes more
 * sites needs others that give as many up.
 */
export function* recombine(descent: Descent, others: readonly Int32Array[]): Work {
  const { plan, swapsOnly, surcharge } = descent;
  const take = (sites: readonly number[]): void => {
    plan.journal.length = 0;
    const openFirst = sites.toSorted((a, b) => plan.isOpen[a] - plan.isOpen[b]);
    for (const site of openFirst) plan.toggle(site);
  };
  const uneven: { sites: number[]; added: number; saving: number }[] = [];
  const isClaimed = new Uint8Array(plan.isOpen.length);
  for (const other of others) {
    for (const sites of groupsOf(plan, other)) {
      const before = plan.cost;
      const count = plan.open.length;
      take(sites);
      const added = plan.open.length - count;
      const saving = before - plan.cost - surcharge * added;
      if (swapsOnly && added !== 0) uneven.push({ sites, added, saving });
      if (saving < 0 || (swapsOnly && added !== 0)) plan.undo();
      else for (const site of sites) isClaimed[site] = 1;
      yield;
    }
  }

  const apart = uneven
    .sort((a, b) => b.saving - a.saving)
    .filter(({ sites }) => {
      if (sites.some((site) => isClaimed[site])) return false;
      for (const site of sites) isClaimed[site] = 1;
      return true;
    });
  const before = plan.cost;
  take(balancedChoice(apart).flatMap(({ sites }) => sites));
  if (plan.cost > before) plan.undo();
}

function groupsOf(plan: WorkingPlan, other: Int32Array): Iterable<number[]> {
  const { start, end, sites, candidates } = plan.lists;
  const isOther = new Uint8Array(plan.isOpen.length);
  for (const site of other) isOther[site] = 1;
  const differs = (site: number): boolean => site >= 0 && isOther[site] !== plan.isOpen[site];
  const linked = new DisjointSets(isOther.length);
  for (let at = 0; at < start.length; at++) {
    if (!differs(plan.firstSite[at])) continue;
    let entry = start[at];
    while (entry < end[at] && !isOther[sites[entry]]) entry++;
    if (entry < end[at] && differs(sites[entry])) linked.join(sites[entry], plan.firstSite[at]);
  }
  return linked.groupsOf(candidates.filter(differs)).values();
}
