import { InputError } from '@roundtable/metrics';
import { figure, InfeasibleError } from '../../errors.js';
import type { Rule } from '../costs.js';
import { mayServeNobody } from '../objectives/index.js';
import { cheapestCounted, NO_LIMITS, poolOf, sumOver } from '../site-limits.js';
import { sufficient, tolerated } from '../tolerance.js';

/** The stated opening costs of the sites that are not kept sum to no more than the budget. */
export const budget: Rule = {
  apply({ limits, openingCosts, kept }, terms, { sites }) {
    if (terms.budget === undefined) return undefined;
    if ((terms.openingCost ?? sites.costs) === undefined) {
      throw new InputError(
        'The sites have no opening cost for --budget to limit. Give --opening-cost, or add a cost column.',
      );
    }
    const costs = openingCosts.slice();
    for (const site of kept) costs[site] = 0;
    const own = { amount: tolerated(terms.budget), costs };
    return { limits: { ...NO_LIMITS, ...limits, budget: own } };
  },

  check(stated, terms) {
    const { limits, kept, costs } = stated;
    if (!limits?.budget) return;
    const pool = poolOf(
      kept,
      [...costs.keys()].filter((site) => costs[site] < Infinity),
    );
    const least = Math.max(limits.least, mayServeNobody(stated, terms) ? 0 : 1);
    const { sites } = cheapestCounted({ ...limits, least }, pool, limits.budget.costs);
    const spent = sumOver(sites, limits.budget.costs);
    if (spent <= limits.budget.amount) return;
    const added = sites.length - kept.length;
    const which =
      added === 1
        ? 'site that the other terms allow costs'
        : `${added} new sites that the other terms ask for cost`;
    throw new InfeasibleError(
      `--budget ${figure(terms.budget ?? 0)} is too little: the cheapest ${which} ${figure(spent)}.`,
    );
  },

  flagIn: (terms) => (terms.budget === undefined ? undefined : '--budget'),

  summarise({ limits }, { budget: limit }, { open, multipliers }) {
    if (!limits?.budget || limit === undefined) return [];
    const value = sumOver(open, limits.budget.costs);
    // The budget also limits the number of sites. Then one more is worth about what one has cost.
    const paid = open.filter((site) => Number(limits.budget?.costs[site]) > 0).length;
    const ofCount = open.length < limits.most && paid > 0 ? Math.max(0, multipliers.count ?? 0) : 0;
    const saving = (multipliers.budget ?? 0) + (ofCount && (ofCount * paid) / value);
    return [
      { rule: 'budget', limit, value, binds: saving > 0 || value >= sufficient(limit), saving },
    ];
  },

  word({ rule, limit, value, saving }, { number }, worth) {
    if (rule !== 'budget') return undefined;
    const spent = `${number(value)} of ${number(limit)} is spent`;
    return `The budget binds: ${spent}.${worth('Each unit more', saving)}`;
  },
};
