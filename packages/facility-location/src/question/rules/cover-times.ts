import type { Rule } from '../costs.js';
import { NO_LIMITS } from '../site-limits.js';
import { capacities } from './capacities.js';
import { service } from './service.js';

/** A client is covered only by so many open sites in its reach. */
export const coverTimes: Rule = {
  apply: ({ limits = NO_LIMITS }, { coverTimes: times = 1 }) =>
    times > 1 ? { limits, coverTimes: times } : undefined,

  flagIn: ({ coverTimes: times = 1 }) => (times > 1 ? '--cover-times' : undefined),

  objectives: ['fewest', 'coverage'],

  excludes: [capacities, service],
};
