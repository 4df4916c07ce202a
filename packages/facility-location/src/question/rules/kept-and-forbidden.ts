import { InfeasibleError, listIds } from '../../errors.js';
import type { Rule } from '../costs.js';
import { mayServeNobody } from '../objectives/index.js';

export const keptAndForbidden: Rule = {
  apply({ costs, openingCosts }, terms, { sites: { ids } }) {
    const keep = new Set(terms.keep);
    const forbid = new Set(terms.forbid);
    const kept = [...ids.keys()].filter((site) => keep.has(ids[site]));
    return {
      kept,
      sunkCost: kept.reduce((sum, site) => sum + openingCosts[site], 0),
      costs: costs.map((cost, site) => {
        if (forbid.has(ids[site])) return Infinity;
        return keep.has(ids[site]) ? 0 : cost;
      }),
    };
  },
  check(stated, terms) {
    const { keep = [], forbid } = terms;
    const forbidden = new Set(forbid);
    const both = keep.filter((id) => forbidden.has(id));
    if (both.length > 0) {
      throw new InfeasibleError(
        `A site cannot be both kept and forbidden: ${listIds(both)}. Remove it from --keep ` +
          'or --forbid, or from the column or file that marks it.',
      );
    }
    if (stated.costs.some(Number.isFinite) || mayServeNobody(stated, terms)) return;
    throw new InfeasibleError('Every site is forbidden. Leave at least one.');
  },
};
