import type { Rule } from '../costs.js';

/** A site charges for each unit of demand that it serves. */
export const handling: Rule = {
  apply({ tariff }, { handlingCost, costPerDistance: rate = 1 }, { sites }) {
    const charges =
      handlingCost === undefined
        ? sites.handlingCosts
        : new Float64Array(sites.ids.length).fill(handlingCost);
    return charges && { tariff: { ...tariff, rate, handling: charges } };
  },

  flagIn({ handlingCost }, { sites }) {
    if (handlingCost !== undefined) return '--handling-cost';
    return sites.handlingCosts && '--handling-column';
  },

  objectives: ['cost'],
};
