// Which sites each part of the search looks at. Only the final bound has to see them all.

import { inBatches, type Work } from '../work.js';
import { allowedMarks, isSearched, type Model, rowOfClient, siteMarks } from './model.js';

const SAMPLED_CLIENTS = 256;
/** Lists may hold this many entries, or this many a client, before sites are sampled. */
const PAIR_BUDGET = { least: 120_000, perClient: 48 };

export function union(...groups: Iterable<number>[]): Int32Array {
  return Int32Array.from(new Set(groups.flatMap((group) => [...group]))).sort();
}

/** The `count` sites with the highest scores. */
export function topSites(sites: Int32Array, scores: Float64Array, count: number): Int32Array {
  if (count >= sites.length) return sites;
  return sites.toSorted((a, b) => scores[b] - scores[a] || a - b).subarray(0, count);
}

/** How many sites a client has within `reachOf` it, judged on a sample, each up to about `enough`. */
export function meanListed(
  model: Model,
  reachOf: (client: number) => number,
  enough = Infinity,
): number {
  const { clients } = model;
  const everySite = allowedMarks(model);
  const stride = Math.ceil(clients.length / SAMPLED_CLIENTS);
  const sample = clients.filter((_, at) => at % stride === 0);
  const count = (client: number): number =>
    rowOfClient(model, client).within(everySite, reachOf(client), Infinity, enough).count;
  return sample.reduce((sum, client) => sum + count(client), 0) / sample.length;
}

/** Whether listing every site within each client's price would be too much. */
export function isDense(model: Model, prices: Float64Array): boolean {
  const { clients, weights } = model;
  const reachOf = (client: number): number =>
    weights[client] > 0 ? prices[client] / weights[client] : Infinity;
  const allowed = Math.max(PAIR_BUDGET.least / clients.length, PAIR_BUDGET.perClient);
  return isSearched(model) && meanListed(model, reachOf) > allowed;
}

/**
 * The open sites and about `quota` others around each, evenly spread. From each small patch it takes
 * the site with the least radius, which is the one that is cheap for the demand around it.
 */
export function* spreadAround(
  model: Model,
  open: Int32Array,
  quota: number,
  radii: Float64Array,
): Work<Int32Array> {
  if (!isSearched(model)) return model.sites.toSorted();
  const marks = siteMarks(model, open);
  const cells = new Map<number, number[]>(Array.from(open, (site) => [site, []]));
  yield* inBatches(model.sites.length, 2048, (start, end) => {
    for (const site of model.sites.subarray(start, end)) {
      cells.get(model.space.betweenSites.row(site).nearest(marks)?.rank ?? -1)?.push(site);
    }
  });
  const picked = [...cells.values()].flatMap((cell) => {
    if (cell.length <= quota) return cell;
    return Array.from({ length: quota }, (_, patch) =>
      cell
        .slice(
          Math.floor((patch * cell.length) / quota),
          Math.floor(((patch + 1) * cell.length) / quota),
        )
        .reduce((a, b) => (radii[b] < radii[a] ? b : a)),
    );
  });
  return union(open, picked);
}

/** The nearest few sites to each of `centres`. */
export function nextTo(model: Model, centres: Int32Array, count: number): number[] {
  const everySite = allowedMarks(model);
  return [...centres].flatMap((centre) => {
    const row = model.space.betweenSites.row(centre);
    const hits = row.within(everySite, row.kthDistance(everySite, count));
    return [...hits.ranks.subarray(0, Math.min(hits.count, 2 * count))];
  });
}
