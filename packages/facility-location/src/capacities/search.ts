// The search with capacities: prices from the volume algorithm, and plans from its openings.
import { meanListed, spreadAround, topSites, union } from '../model/candidates.js';
import type { Incumbent } from '../model/incumbent.js';
import { rowOfClient, siteMarks } from '../model/model.js';
import { costOf, planFor } from '../model/plan.js';
import type { Search } from '../model/search.js';
import type { Work } from '../work.js';
import { Arcs, guideFor } from './arcs.js';
import { type Capacitated, hasLimitsOrFloors, knapsackLoads } from './knapsack.js';
import { justEnough, rounded } from './rounding.js';
import { SiteSearch } from './sites.js';
import { Volume } from './volume.js';

/** Lists reach this many open sites away, and twice as far whenever that leaves clients unserved. */
const DEPTH = 6;
/**
 * With more entries than this in the lists, or `onLevel` on cells, only so many sites around each open one are listed, and
 * those that are at least `opening` open. Pricing all the others counts as `pricing` reads of the lists.
 */
const SAMPLING = { entries: 4e6, onLevel: 5e5, perSite: 12, opening: 0.1, pricing: 50 };
/** The less there is left to win, the smaller the share of the allowance. */
const SHARE_BY_GAP = [
  { gapBelow: 5e-4, share: 0.15 },
  { gapBelow: 3e-3, share: 0.5 },
  { gapBelow: Infinity, share: 1 },
];
/** Below this many pairs the plans to try dwindle faster than the pairs do. */
const FEW_PAIRS = 200;
/** Iterations of the volume algorithm in a round: usually, and where every site is kept. */
const ITERATIONS = { usual: 150, keptSites: 50 };
/** So many rounds are taken whatever the effort, and move the prices even if those seem settled. */
const LEAST_ROUNDS = 3;
/**
 * Plans get as much effort as the prices took, or `growth` of the allowance for each round so far.
 * Early prices are a poor guide, so the first round gets only `early` of that, and the second twice it.
 */
const PLANS = { growth: 1 / 60, early: 0.4, descentsPerRound: 4, tightSets: 12 };
/** Moves may open the sites that are `opening` open, and those with the best terms: `perOpen` or `least`. */
const POOL = { opening: 0.02, perOpen: 2, least: 30 };
/** Lists grow once this share of the prices is within `near` of their ends. */
const AT_THE_END = { share: 0.002, near: 0.99 };

export class CapacitySearch {
  private readonly guide: Capacitated;
  private depth = DEPTH;

  constructor(
    private readonly model: Capacitated,
    private readonly best: Incumbent,
    private readonly search: Omit<Search, 'model' | 'best'>,
  ) {
    this.guide = guideFor(model);
  }

  /** Rounds of prices and plans from the sites `from`, until done or out of allowance. */
  *run(from: Int32Array, isPromising = false): Work {
    const { model, best, search } = this;
    const volume = new Volume(this.firstPrices(from), model.costs.length);
    const first = yield* this.arcsAround(from, search.start.radii, volume);
    const sites = new SiteSearch(first, search, (plan) => best.offerEqual(plan));
    const pairs = model.sites.length * model.clients.length;
    const allowance = search.budget.for(model.capacity.isSplit ? 'splitClients' : 'wholeClients', {
      clients: model.clients.length,
      pairs: pairs * Math.min(1, pairs / FEW_PAIRS),
    });
    const isSampled = first.lists.candidates.length < model.sites.length;
    const isFixed = model.kept.length === model.sites.length;
    if (isPromising || model.sitesWanted || hasLimitsOrFloors(model) || !best.open)
      yield* sites.settle(from);

    for (let round = 0; round === 0 || !search.isDone(); round++) {
      const before = sites.arcs.effort;
      if (round < LEAST_ROUNDS || !volume.hasConverged) {
        const target = Math.min(sites.flow?.cost ?? Infinity, best.cost);
        yield* volume.advance(sites.arcs, ITERATIONS[isFixed ? 'keptSites' : 'usual'], target);
        const loads = yield* offerListedPrices(model, best, volume.prices);
        sites.arcs.effort += isSampled ? SAMPLING.pricing * first.lists.size : 0;
        if (this.needsLongerLists(sites, volume) || (isSampled && round % 2 === 1)) {
          const { effort } = sites.arcs;
          const open = union(sites.flow?.open ?? from);
          const terms = model.costs.map((cost, site) => cost - loads[site]);
          sites.moveTo(yield* this.arcsAround(open, terms, volume));
          sites.arcs.effort += effort;
          volume.reopen();
        }
      }
      const share =
        Math.max(sites.arcs.effort - before, allowance * round * PLANS.growth) *
        Math.min(1, PLANS.early * (round + 1));
      yield* this.findPlans(sites, volume, round, share);
      const worthwhile = SHARE_BY_GAP.find(({ gapBelow }) => best.gap < gapBelow)?.share ?? 1;
      const spent = sites.arcs.effort / (worthwhile * allowance);
      search.budget.report(spent);
      if (
        (spent >= 1 && round + 1 >= LEAST_ROUNDS) ||
        (isFixed && model.capacity.isSplit && best.open)
      )
        return;
    }
  }

  /** Among the plans that are as good as the best, looks for one with less travel. */
  *shorten(): Work {
    const { best, guide, model, search } = this;
    const { open, plan } = best;
    if (!open || !plan) return;
    const endless = new Volume(
      new Float64Array(model.clients.length).fill(Infinity),
      model.costs.length,
    );
    const arcs = yield* this.arcsAround(open, search.start.radii, endless);
    const sites = new SiteSearch(arcs, { random: search.random, isDone: () => false }, (shorter) =>
      best.offerEqual(shorter),
    );
    sites.cost = costOf(guide, plan).cost;
    const effort = search.budget.for('shortenWithCapacities', { pairs: arcs.lists.size });
    const flow = yield* sites.settle(open);
    if (flow) yield* sites.descend(flow, arcs.effort + effort);
    if (!model.capacity.isSplit) yield* sites.makeWhole(effort);
  }

  private *findPlans(sites: SiteSearch, volume: Volume, round: number, effort: number): Work {
    const { arcs } = sites;
    const { candidates } = arcs.lists;
    const { isSplit } = this.model.capacity;
    const forSites = isSplit ? effort : effort / 2;
    const begin = arcs.effort;
    const used = candidates.filter((site) => volume.openings[site] > POOL.opening);
    const count = Math.max(POOL.least, POOL.perOpen * (sites.flow?.open.length ?? 0));
    sites.pool = union(
      used,
      topSites(
        candidates,
        volume.terms.map((term) => -term),
        count,
      ),
    );
    const { random } = this.search;
    for (let tried = 0; tried < PLANS.tightSets && arcs.effort < begin + forSites; tried++) {
      const open = justEnough(arcs, volume, sites.pool, random);
      if (open) yield* sites.settle(open);
    }
    // However much the tight sets took, the descents keep half as much.
    const until = Math.max(begin + forSites, arcs.effort + forSites / 2);
    let attempt = 0;
    do {
      const flow = yield* sites.settle(
        rounded(arcs, volume, attempt === 0 && round % 2 === 0, random),
      );
      if (flow) yield* sites.descend(flow, (arcs.effort + until) / 2);
      if (sites.flow) yield* sites.descend(sites.flow, until);
      if (round > 1 && arcs.effort < until) yield* sites.kick(until);
    } while (
      ++attempt < PLANS.descentsPerRound * (round + 1) &&
      arcs.effort < until &&
      !this.search.isDone()
    );
    if (!isSplit) yield* sites.makeWhole(effort);
  }

  /** What each client pays at its nearest site, and its share by load of what the sites cost. */
  private firstPrices(open: Int32Array): Float64Array {
    const { guide } = this;
    const { clients, weights, penalties, capacity, sitesWanted, travel } = guide;
    const plan = planFor(guide, open);
    const { openingCost, connectionCost } = costOf(guide, plan);
    const shared = openingCost + (sitesWanted ? connectionCost / 2 : 0);
    return Float64Array.from(clients, (client) => {
      const penalty = penalties?.[client] ?? Infinity;
      if (travel === 'free' && penalties) return penalty / 2;
      const paid = plan.sites[client] < 0 ? 0 : weights[client] * plan.distances[client];
      const part = capacity.loads[client] / capacity.totalLoad || 0.1 / clients.length;
      return Math.min(penalty, paid + shared * part);
    });
  }

  /** Where all sites would be too many, takes from each patch the one with the least of `ranks`. */
  private *arcsAround(open: Int32Array, ranks: Float64Array, volume: Volume): Work<Arcs> {
    const { guide, depth } = this;
    const marks = siteMarks(guide, open);
    const reachOf = (client: number): number =>
      guide.travel === 'summed' ? rowOfClient(guide, client).kthDistance(marks, DEPTH) : Infinity;
    const most = guide.isLevel ? SAMPLING.onLevel : SAMPLING.entries;
    const isDense = meanListed(guide, reachOf) * guide.clients.length > most;
    const used = guide.sites.filter((site) => volume.openings[site] > SAMPLING.opening);
    const candidates = isDense
      ? union(yield* spreadAround(guide, open, SAMPLING.perSite, ranks), used, guide.kept)
      : guide.sites.toSorted();
    return yield* Arcs.around(guide, candidates, open, depth, volume.prices);
  }

  private needsLongerLists({ arcs, flow }: SiteSearch, { prices }: Volume): boolean {
    const { reach, ceilings } = arcs.lists;
    const isShort = (at: number): boolean => reach[at] < ceilings[at];
    if (flow?.shortfall && prices.some((_, at) => isShort(at))) {
      this.depth *= 2;
      return true;
    }
    return (
      prices.filter((price, at) => isShort(at) && price >= AT_THE_END.near * reach[at]).length >
      AT_THE_END.share * prices.length
    );
  }
}

/** Holds prices, given in the order of the lists, to every site of the model. Returns the loads. */
export function* offerListedPrices(
  model: Capacitated,
  best: Incumbent,
  listed: Float64Array,
): Work<Float64Array> {
  const prices = new Float64Array(model.weights.length);
  for (const [at, client] of model.clients.entries()) prices[client] = listed[at];
  const subsidies = model.capacity.floors?.map(() => 0);
  const loads = yield* knapsackLoads(model, prices, subsidies);
  best.offerPrices(prices, loads, subsidies && { minLoad: [...subsidies] });
  return loads;
}
