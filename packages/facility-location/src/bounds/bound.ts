import type { CostModel, Model } from '../model/model.js';

/**
 * What prices prove once no site's load, Σ max(0, price − cost), exceeds its budget: its opening
 * cost plus the surcharge that stands for the limit of K sites. L(prices) is at least this.
 */
export function boundOf(model: CostModel, prices: Float64Array, surcharge: number): number {
  let bound = prices.reduce((sum, price) => sum + price, model.sunkCost);
  if (!model.sitesWanted) return bound;
  for (const cost of model.costs) bound += Math.min(0, cost + surcharge);
  const keptTerms = model.kept.length * Math.min(0, surcharge);
  return bound - keptTerms - surcharge * (model.sitesWanted - model.kept.length);
}

export function budgetsOf(model: Model, surcharge: number): Float64Array {
  const budgets = model.costs.map((cost) => Math.max(0, cost + surcharge));
  for (const site of model.kept) budgets[site] = 0;
  return budgets;
}
