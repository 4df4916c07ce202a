import type { Rule } from '../costs.js';
import { NO_LIMITS } from '../site-limits.js';
import { tolerated } from '../tolerance.js';
import { capacities } from './capacities.js';
import { handling } from './handling.js';
import { withRounding } from './reach.js';
import { suppliers } from './suppliers.js';
import { unserved } from './unserved.js';

/** A share is written to about sixteen digits, so what it lacks of 1 may be off by this much. */
const SHARE_ERROR = 2 * Number.EPSILON;

/** At least a share of the demand is served within a distance. */
export const service: Rule = {
  apply({ limits = NO_LIMITS, demands }, { service: levels = [] }, { distances }) {
    if (levels.length === 0) return undefined;
    const total = demands.reduce((sum, demand) => sum + demand, 0);
    const own = levels.map((stated) => ({
      stated,
      within: withRounding(distances)(stated.within),
      spare: stated.share < 1 ? tolerated((1 - stated.share + SHARE_ERROR) * total) : 0,
    }));
    return { limits, service: own };
  },

  flagIn: ({ service: levels }) => (levels?.length ? '--service' : undefined),

  objectives: ['cost', 'fewest'],

  // With any of these a client may not be at its nearest site.
  excludes: [capacities, unserved, handling, suppliers],

  summarise({ service: levels = [], demands }, _, { beyond, multipliers }) {
    const total = demands.reduce((sum, demand) => sum + demand, 0);
    return levels.map(({ stated, within }, at) => {
      const value = total > 0 ? 1 - beyond(within) / total : 1;
      const saving = (multipliers.service?.[at] ?? 0) * total;
      const limit = stated.share;
      const binds = saving > 0 || value <= tolerated(limit);
      return { rule: 'service', within: stated.within, limit, value, binds, saving };
    });
  },

  word({ rule, within = 0, limit, value, saving = 0 }, { number, share, unit }, worth) {
    if (rule !== 'service') return undefined;
    const level = `${share(limit, 1, 'nearest')} within ${number(within)}${unit}`;
    const easing = worth('One percentage point less', saving / 100);
    return `The service level of ${level} binds: the plan has ${share(value, 1)}.${easing}`;
  },
};
