import { InputError } from '@roundtable/metrics';
import { closest, distance } from 'fastest-levenshtein';
import type { Costs, Places, Rule } from '../costs.js';
import { objectiveOf } from '../objectives/index.js';
import { allTerms, flagOf, type Terms } from '../terms.js';
import { capacities } from './capacities.js';
import { keptAndForbidden } from './kept-and-forbidden.js';
import { reach } from './reach.js';
import { siteCount } from './site-count.js';
import { unserved } from './unserved.js';

const rules: readonly Rule[] = [keptAndForbidden, siteCount, reach, unserved, capacities];

/** The costs as the user states them. Ids in the terms that are not among the sites are passed over. */
export function costsUnder(places: Places, terms: Terms): Costs {
  const { clients, sites } = places;
  const { openingCost, costPerDistance = 1 } = terms;
  const openingCosts = Float64Array.from(
    sites.ids,
    (_, at) => openingCost ?? sites.costs?.[at] ?? 0,
  );
  const costs: Costs = {
    openingCosts,
    costs: openingCosts,
    kept: [],
    sunkCost: 0,
    sitesWanted: 0,
    demands: clients.demands,
    weights: clients.demands.map((demand) => demand * costPerDistance),
    travel: 'summed',
    maxDistance: Infinity,
  };
  for (const rule of rules) Object.assign(costs, rule.apply(costs, terms, places));
  return costs;
}

/** The same for a whole problem. Throws if the terms do not fit it, or contradict each other. */
export function checkedCostsUnder(places: Places, terms: Terms): Costs {
  for (const [key, value] of Object.entries(terms)) {
    if (allTerms[key]?.kind === 'ids' && Array.isArray(value))
      checkIds(flagOf(key), value, places.sites.ids);
  }
  const costs = costsUnder(places, terms);
  for (const rule of rules) rule.check?.(costs, terms);
  const hasCosts = (terms.openingCost ?? places.sites.costs) !== undefined;
  if (hasCosts || costs.sitesWanted || objectiveOf(terms).ignores.includes('openingCost'))
    return costs;
  throw new InputError(
    'The sites have no opening cost. Give --opening-cost, add a cost column, or ask for a ' +
      'number of sites with --open.',
  );
}

function checkIds(flag: string, named: readonly string[], ids: readonly string[]): void {
  const known = new Set(ids);
  const unknown = named.find((id) => !known.has(id));
  if (unknown === undefined) return;
  const nearest =
    ids.find((id) => id.toLowerCase() === unknown.toLowerCase()) ?? closest(unknown, ids);
  const isFar = distance(unknown.toLowerCase(), nearest.toLowerCase()) > unknown.length / 2;
  const remedy = isFar ? ' If the ids are in another column, name it with --id-column.' : '';
  throw new InputError(
    `${flag} names "${unknown}", which is not a site. Did you mean "${nearest}"?${remedy}`,
  );
}
