// Plans under rules without a relaxation to guide them.
import { meanListed, spreadAround, union } from '../model/candidates.js';
import { Incumbent } from '../model/incumbent.js';
import { limitsOf, permittedFrom } from '../model/limits.js';
import {
  allowedMarks,
  isCovered,
  isSearched,
  type Model,
  rowOfClient,
  siteMarks,
} from '../model/model.js';
import { spreadOut } from '../model/rough.js';
import { type Search, varied } from '../model/search.js';
import { sitesOnly } from '../model/stand-ins.js';
import { cheapestCounted, poolOf } from '../question/site-limits.js';
import type { Work } from '../work.js';
import { RuledSearch } from './ruled-search.js';

/** Up to so many `pairs` every site is a candidate. Beyond, covers list about `entries`, and travel so many a site. */
const SAMPLE = { pairs: 1e6, entries: 2e6, perSite: 12 };

/** The sites for a search from `open`. They hold a permitted set, and reach whoever can be reached. */
function* candidatesFor({ model, start }: Search, open: Int32Array): Work<Int32Array> {
  const { sites, clients, kept, service = [], hasGaps, weights, coverTimes = 1 } = model;
  if (!isSearched(model) || sites.length * clients.length <= SAMPLE.pairs) return sites.toSorted();
  const limits = limitsOf(model);
  const cheapest = cheapestCounted(
    limits,
    poolOf(kept, sites),
    limits.budget?.costs ?? model.costs,
  );
  const radii = [...service.map(({ within }) => within), ...(hasGaps ? [Infinity] : [])];
  const listed = radii.reduce((sum, radius) => sum + meanListed(model, () => radius), 0);
  const share = weights.some(Boolean) ? 0 : SAMPLE.entries / (listed * clients.length);
  const around = yield* spreadAround(model, open, SAMPLE.perSite, start.radii);
  let candidates = union(
    around,
    cheapest.sites,
    spreadOut(model, sites, Math.ceil(share * sites.length)),
  );
  for (const radius of radii) {
    const near = { ...model, maxDistance: Math.min(model.maxDistance, radius) };
    candidates = union(candidates, sitesForTheRest(near, candidates, coverTimes));
    yield;
  }
  return candidates;
}

/** The nearest sites of each client that these do not cover often enough. */
function sitesForTheRest(model: Model, candidates: Int32Array, times: number): number[] {
  const marks = siteMarks(model, candidates);
  const allowed = allowedMarks(model);
  return [...model.clients].flatMap((client) => {
    const row = rowOfClient(model, client);
    if (isCovered(row, marks, times)) return [];
    const radius = row.kthDistance(allowed, Math.min(times, model.sites.length));
    const { count, ranks } = row.within(allowed, radius);
    return [...ranks.subarray(0, Math.min(count, times))];
  });
}

/** Descends from the permitted sites that are most like `from`, and goes on by tabu search. Returns the effort. */
export function* searchFrom(search: Search, from: Int32Array, allowance: number): Work<number> {
  const { model } = search;
  const open = permittedFrom(model, model.sites, from);
  const reference = open.length > 0 ? open : model.sites.subarray(0, 1);
  const local = yield* RuledSearch.among(
    search,
    yield* candidatesFor(search, reference),
    reference,
  );
  yield* local.descendFrom(open);
  yield* local.tabu(allowance);
  return local.effort;
}

/** Looks for any sites that meet the rules, whatever they cost. */
export function* findPermitted(
  search: Search,
  from: Int32Array,
  allowance: number,
): Work<{ open: Int32Array | undefined; effort: number }> {
  const model = sitesOnly(search.model);
  const best = new Incumbent(model);
  const isDone = (): boolean => best.open !== undefined;
  const effort = yield* searchFrom(varied(search, { model, best, isDone }), from, allowance);
  return { open: best.open, effort };
}
