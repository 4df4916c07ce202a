import type { Rule } from '../costs.js';

export const unserved: Rule = {
  apply: ({ demands }, { unservedCost }) =>
    unservedCost === undefined
      ? undefined
      : { penalties: demands.map((demand) => demand * unservedCost) },

  flagIn: ({ unservedCost }) => (unservedCost === undefined ? undefined : '--unserved-cost'),
};
