import { InputError, type Problem } from '@roundtable/metrics';
import { closest, distance } from 'fastest-levenshtein';
import { InfeasibleError, listIds } from '../errors.js';
import type { Terms } from '../options.js';

/** The sites under the user's terms. */
export interface SiteTerms {
  /** What each site costs in the result. */
  readonly openingCosts: Float64Array;
  /** What the search sees: 0 for a kept site, whose cost is sunk, and Infinity for a forbidden one. */
  readonly costs: Float64Array;
  readonly kept: readonly number[];
  readonly sunkCost: number;
}

/** Applies the terms to some of the sites. Ids that are not among them are passed over. */
export function applyTerms({ ids, costs: given }: Problem['sites'], terms: Terms): SiteTerms {
  const needsCosts = terms.open === undefined && terms.objective !== 'fewest';
  if (terms.openingCost === undefined && !given && needsCosts) {
    throw new InputError(
      'The sites have no opening cost. Give --opening-cost, add a cost column, or ask for a ' +
        'number of sites with --open.',
    );
  }
  const openingCosts = Float64Array.from(ids, (_, site) => terms.openingCost ?? given?.[site] ?? 0);
  const [keep, forbid] = [new Set(terms.keep), new Set(terms.forbid)];
  const kept = [...ids.keys()].filter((site) => keep.has(ids[site]));
  return {
    openingCosts,
    costs: openingCosts.map((cost, site) => {
      if (forbid.has(ids[site])) return Infinity;
      return keep.has(ids[site]) ? 0 : cost;
    }),
    kept,
    sunkCost: kept.reduce((sum, site) => sum + openingCosts[site], 0),
  };
}

/** Checks the terms against the ids of all sites, and against one another. */
export function checkTerms(ids: readonly string[], terms: Terms): void {
  const known = new Set(ids);
  const [keep, forbid] = [new Set(terms.keep), new Set(terms.forbid)];
  for (const [flag, named] of [
    ['--keep', keep],
    ['--forbid', forbid],
    ['--baseline', terms.baseline ?? []],
  ] as const) {
    const unknown = [...named].find((id) => !known.has(id));
    if (unknown === undefined) continue;
    const nearest =
      ids.find((id) => id.toLowerCase() === unknown.toLowerCase()) ?? closest(unknown, ids);
    const isFar = distance(unknown.toLowerCase(), nearest.toLowerCase()) > unknown.length / 2;
    const remedy = isFar ? ' If the ids are in another column, name it with --id-column.' : '';
    throw new InputError(
      `${flag} names "${unknown}", which is not a site. Did you mean "${nearest}"?${remedy}`,
    );
  }

  const both = [...keep].filter((id) => forbid.has(id));
  const allowed = ids.length - forbid.size;
  const { open } = terms;
  if (both.length > 0) {
    throw new InfeasibleError(
      `--keep and --forbid both name ${listIds(both)}. Remove it from one.`,
    );
  }
  if (allowed === 0) throw new InfeasibleError('--forbid names every site. Leave at least one.');
  if (open !== undefined && open < keep.size) {
    throw new InfeasibleError(
      `--open ${open} is fewer than the ${keep.size} sites that --keep names.`,
    );
  }
  if (open !== undefined && open > allowed) {
    const which = forbid.size ? 'that --forbid leaves' : 'that there are';
    throw new InfeasibleError(`--open ${open} is more than the ${allowed} sites ${which}.`);
  }
}

/** The opening costs that the protocol runs with. */
export function surcharged({ costs, kept }: SiteTerms, surcharge: number): Float64Array {
  const raised = costs.map((cost) => cost + surcharge);
  for (const site of kept) raised[site] = 0;
  return raised;
}
