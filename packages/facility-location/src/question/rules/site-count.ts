import { InfeasibleError } from '../../errors.js';
import type { Rule } from '../costs.js';

export const siteCount: Rule = {
  apply: (_, { open = 0 }) => ({ sitesWanted: open }),
  check({ sitesWanted: open, kept, costs }, { forbid }) {
    if (open && open < kept.length) {
      throw new InfeasibleError(
        `--open ${open} is fewer than the ${kept.length} sites that are kept.`,
      );
    }
    const allowed = costs.filter(Number.isFinite).length;
    if (open <= allowed) return;
    const which = forbid?.length ? 'that are not forbidden' : 'that there are';
    throw new InfeasibleError(`--open ${open} is more than the ${allowed} sites ${which}.`);
  },
};
