// The best plan so far, which all nodes put together from the best regions of every plan tried.
import { type Board, type Ledger, message } from '@roundtable/core';
import { type Marks, marksOn } from '@roundtable/metrics';
import { plan, shortfall } from '../refinement/plan.js';
import { iterate, scatter } from './iterate.js';
import { ranksOf } from './marks.js';
import { balancedChoice, DisjointSets } from './regions.js';

/** A client's site in the plan just searched, and what it pays there. */
export const served = message('served', ['site', 'cost']);

export interface BestPlan {
  readonly open: Marks;
  /** By rank: a client's site, which may not be its nearest, and what it pays there. */
  readonly sites: Float64Array;
  readonly costs: Float64Array;
  /** Without the cost of kept sites. Infinity until there is a plan. */
  readonly cost: number;
  /** The cost after each plan that was tried, and the epoch in which it was. */
  readonly history: readonly { readonly cost: number; readonly epoch: number }[];
}

export const bestPlan: Ledger<BestPlan> = {
  initial(n) {
    const nothing = new Float64Array(n);
    return { open: marksOn(n, []), sites: nothing, costs: nothing, cost: Infinity, history: [] };
  },
  update(best, board) {
    const heard = board.heard(served);
    if (heard.count === 0) return best;
    const searched = board.read(plan);
    const { costs: openingCosts, epoch } = board.read(iterate);
    let next: Omit<BestPlan, 'cost' | 'history'> = {
      open: searched.open,
      sites: scatter(new Float64Array(board.n).fill(-1), heard.from, heard.site),
      costs: scatter(new Float64Array(board.n), heard.from, heard.cost),
    };
    if (best.cost < Infinity) next = recombined(best, next, board);
    let cost = next.costs.reduce((sum, own) => sum + own, 0);
    for (const site of ranksOf(next.open)) cost += openingCosts[site];
    const isBetter = cost < best.cost && (best.cost < Infinity || shortfall(searched) === 0);
    const kept = isBetter ? { ...next, cost } : best;
    return { ...kept, history: [...best.history, { cost: kept.cost, epoch }] };
  },
};

type Assignment = Pick<BestPlan, 'open' | 'sites' | 'costs'>;

/**
 * The sites on which two plans differ fall into regions that share no client, so each region can
 * take the better of the two. With K, the regions taken must together add no site.
 */
function recombined(old: Assignment, fresh: Assignment, board: Board): Assignment {
  const { costs: openingCosts, sitesWanted } = board.read(iterate);
  const differs = (site: number): boolean =>
    site >= 0 && (old.open[site] === 0) !== (fresh.open[site] === 0);
  const linked = new DisjointSets(board.n);
  const differing: number[] = [];
  for (let rank = 0; rank < board.n; rank++) {
    if (differs(rank)) differing.push(rank);
    if (differs(old.sites[rank]) && differs(fresh.sites[rank])) {
      linked.join(old.sites[rank], fresh.sites[rank]);
    }
  }
  const regions = new Map<number, { added: number; saving: number }>();
  for (const [root, sites] of linked.groupsOf(differing)) {
    const sign = (site: number): number => (fresh.open[site] === 0 ? 1 : -1);
    const added = sites.reduce((sum, site) => sum + sign(site), 0);
    const saving = sites.reduce((sum, site) => sum - sign(site) * openingCosts[site], 0);
    regions.set(root, { added, saving });
  }
  const regionOf = (client: number): { saving: number } | undefined => {
    const site = differs(old.sites[client]) ? old.sites[client] : fresh.sites[client];
    return differs(site) ? regions.get(linked.rootOf(site)) : undefined;
  };
  for (let client = 0; client < board.n; client++) {
    const region = regionOf(client);
    if (region) region.saving += old.costs[client] - fresh.costs[client];
  }

  const all = [...regions.values()];
  const uneven = sitesWanted ? all.filter(({ added }) => added !== 0) : [];
  const even = all.filter(({ added, saving }) => saving > 0 && !(sitesWanted && added !== 0));
  const taken = new Set<unknown>([...even, ...balancedChoice(uneven)]);
  const [open, sites, costs] = [old.open, old.sites, old.costs].map((column) => column.slice());
  for (const site of differing) {
    if (taken.has(regions.get(linked.rootOf(site)))) open[site] = fresh.open[site];
  }
  for (let client = 0; client < board.n; client++) {
    const region = regionOf(client);
    if (region ? !taken.has(region) : !(fresh.costs[client] < old.costs[client])) continue;
    sites[client] = fresh.sites[client];
    costs[client] = fresh.costs[client];
  }
  return { open, sites, costs };
}
