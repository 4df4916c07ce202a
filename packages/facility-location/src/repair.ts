// The protocol opens as many sites as it sees fit. These bring its answer to exactly K.
import { Best } from './best.js';
import { InfeasibleError, NoSolutionError } from './errors.js';
import { solveExactly } from './exact/exact.js';
import { type Model, rowOfClient, siteMarks } from './model.js';
import { costOf, planFor } from './plan.js';
import { spreadAround } from './search/candidates.js';
import { openAll, reachCount, searchAround } from './search/neighbourhood.js';
import { closeGap, type Search } from './search/refine.js';
import { perform, type Work } from './search/work.js';

/** An opening cost at which about K sites pay for themselves, for the protocol to run with. */
export function guessSurcharge(model: Model): number {
  const { sites, sitesWanted, clients, weights, costs } = model;
  if (!sitesWanted) return 0;
  const spread = Array.from(
    { length: sitesWanted },
    (_, at) => sites[Math.floor(((at + 0.5) * sites.length) / sitesWanted)],
  );
  const marks = siteMarks(model, spread);
  const connectionCost = clients.reduce(
    (sum, client) =>
      sum + weights[client] * (rowOfClient(model, client).nearest(marks)?.distance ?? 0),
    0,
  );
  // In the plane the connection cost falls as 1/√K, so the K-th site saves cost/2K. These sites
  // were not chosen well, hence a little less.
  const typicalCost = Float64Array.from(spread, (site) => costs[site]).sort()[sitesWanted >> 1];
  return Math.max(0, connectionCost / (3 * sitesWanted) - typicalCost);
}

/** Opens or closes sites greedily, and offers the result if it serves every client. */
function* resize({ model, best, start }: Search, from: Int32Array): Work {
  const { sitesWanted } = model;
  let open = from;
  do {
    // Lists reach a few open sites away, so each step may at most halve the number that is open.
    const wanted = Math.max(sitesWanted, Math.floor(open.length / 2));
    let candidates = open;
    for (
      let quota = Math.ceil((4 * wanted) / open.length);
      candidates.length < Math.min(model.sites.length, wanted > open.length ? 2 * wanted : 0);
      quota *= 2
    ) {
      candidates = yield* spreadAround(model, open, quota, start.radii);
    }
    const { cost } = costOf(model, planFor(model, open));
    const dearest = candidates.reduce((most, site) => Math.max(most, model.costs[site]), 0);
    const descent = yield* searchAround(
      model,
      candidates,
      open,
      6,
      1e4 * (cost + dearest) || 1e100,
    );
    yield* openAll(descent, open);
    descent.service.refresh();
    yield* reachCount(descent, wanted);
    open = Int32Array.from(descent.service.open).sort();
    if (planFor(model, open).sites.includes(-1)) return;
  } while (open.length > sitesWanted);
  best.offerSolution(open, costOf(model, planFor(model, open)).cost);
}

/** Leaves `search.best` with a plan of exactly K sites, or throws. */
export async function repair(
  search: Search,
  from: Int32Array,
  exact: boolean,
  signal: AbortSignal,
): Promise<void> {
  await perform(resize(search, from), signal);
  if (!search.best.open)
    await perform(resize(search, await smallCover(search, from, exact, signal)), signal);
  if (!search.best.open) signal.throwIfAborted();
}

/** At most K sites that reach every client: the same search, with every site at 1 and travel free. */
async function smallCover(
  search: Search,
  from: Int32Array,
  exact: boolean,
  signal: AbortSignal,
): Promise<Int32Array> {
  const { sitesWanted, costs, weights, kept, maxDistance } = search.model;
  const model: Model = {
    ...search.model,
    openingCosts: costs.map(() => 1),
    costs: costs.map((cost) => (cost < Infinity ? 1 : Infinity)),
    sunkCost: kept.length,
    weights: weights.map(() => 0),
    sitesWanted: 0,
    isIntegral: true,
  };
  for (const site of kept) model.costs[site] = 0;
  const best = new Best(model);
  best.offerSolution(from, from.length);
  const isDone = (): boolean => best.cost <= sitesWanted || best.bound > sitesWanted;
  const start = { ...search.start, prices: model.weights, surcharge: 0 };
  await perform(closeGap({ ...search, model, best, start, isDone }, from), signal);
  if (exact && !isDone()) await solveExactly(model, best, 0, signal);
  if (best.open && best.cost <= sitesWanted) return best.open;

  const reach =
    maxDistance < Infinity
      ? `within --max-distance ${maxDistance}`
      : 'over the pairs that are given';
  const including = kept.length > 0 ? ', with those of --keep' : '';
  if (best.bound > sitesWanted) {
    throw new InfeasibleError(
      `--open ${sitesWanted} is too few: serving every client ${reach} takes at least ${best.bound} ` +
        `sites${including}. ${best.cost} are enough.`,
    );
  }
  throw new NoSolutionError(
    `No plan with ${sitesWanted} sites was found that serves every client ${reach}, though one may ` +
      `exist. ${best.cost} sites are enough. Raise --open${exact ? '' : ', or settle it with --exact'}.`,
  );
}
