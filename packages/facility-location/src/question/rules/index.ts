import { InputError } from '@roundtable/metrics';
import { closest, distance } from 'fastest-levenshtein';
import type { Result, RuleSummary } from '../answer.js';
import type { Costs, Outcome, Places, Rule, Worth } from '../costs.js';
import { objectiveOf } from '../objectives/index.js';
import type { Style } from '../objectives/style.js';
import { allTerms, flagOf, type Terms } from '../terms.js';
import { anywhere } from './anywhere.js';
import { budget } from './budget.js';
import { capacities } from './capacities.js';
import { coverTimes } from './cover-times.js';
import { groups } from './groups.js';
import { handling } from './handling.js';
import { keptAndForbidden } from './kept-and-forbidden.js';
import { minLoad } from './min-load.js';
import { reach } from './reach.js';
import { service } from './service.js';
import { siteCount } from './site-count.js';
import { suppliers } from './suppliers.js';
import { unserved } from './unserved.js';

/** In the order in which they apply. The count comes after those that make K one of several limits. */
const rules: readonly Rule[] = [
  keptAndForbidden,
  reach,
  unserved,
  capacities,
  handling,
  suppliers,
  minLoad,
  service,
  coverTimes,
  groups,
  budget,
  siteCount,
  anywhere,
];

/** Checked first, since the others' errors would be vaguer or rest on these. */
const CHECKED_FIRST: readonly Rule[] = [anywhere, suppliers, minLoad, keptAndForbidden, siteCount];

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
  checkCombination(places, terms);
  const costs = costsUnder(places, terms);
  for (const rule of new Set([...CHECKED_FIRST, ...rules])) rule.check?.(costs, terms, places);
  const hasCosts = (terms.openingCost ?? places.sites.costs) !== undefined;
  const isCounted =
    costs.sitesWanted > 0 ||
    (terms.atMost ?? terms.groupAtMost ?? terms.minLoad ?? places.sites.minLoads) !== undefined;
  if (hasCosts || isCounted || objectiveOf(terms).ignores.includes('openingCost')) return costs;
  throw new InputError(
    'The sites have no opening cost. Give --opening-cost, add a cost column, or ask for a ' +
      'number of sites with --open.',
  );
}

function checkCombination(places: Places, terms: Terms): void {
  const { objective = 'cost' } = terms;
  for (const { flagIn, objectives = [objective], excludes = [] } of rules) {
    const flag = flagIn?.(terms, places);
    if (!flag) continue;
    if (!objectives.includes(objective)) {
      throw new InputError(
        `${flag} does not work with --objective ${objective}, only with ${objectives.join(' and ')}. Drop one of them.`,
      );
    }
    const other = excludes.map((rule) => rule.flagIn?.(terms, places)).find(Boolean);
    if (other) throw new InputError(`${flag} does not work with ${other}. Drop one of them.`);
  }
}

/** A saving below this share of the cost is the search's noise. */
const LEAST_SAVING = 1e-9;

export function summariseRules(costs: Costs, terms: Terms, outcome: Outcome): RuleSummary[] {
  return rules
    .flatMap((rule) => rule.summarise?.(costs, terms, outcome) ?? [])
    .map(({ saving = 0, ...summary }) =>
      summary.binds && saving > 0 && objectiveOf(terms).wordSaving
        ? { ...summary, saving }
        : summary,
    );
}

/** A sentence for each rule that binds, with groups last and the dearest of those first. */
export function wordRules(result: Result, style: Style): string[] {
  const worth: Worth = (easing, saving = 0) => {
    const rough = style.number(Number(saving.toPrecision(2)));
    const effect = saving > LEAST_SAVING * result.cost && objectiveOf(result).wordSaving?.(rough);
    return effect ? ` ${easing} would ${effect}.` : '';
  };
  return (result.rules ?? [])
    .filter(({ binds }) => binds)
    .sort(
      (a, b) => Number('group' in a) - Number('group' in b) || (b.saving ?? 0) - (a.saving ?? 0),
    )
    .flatMap((summary) => rules.flatMap((rule) => rule.word?.(summary, style, worth) ?? []));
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
