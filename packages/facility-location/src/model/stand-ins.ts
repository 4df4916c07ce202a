// Models that a method solves in the place of the one that was asked.
import { repriced } from '../question/costs.js';
import { hasRules, type Model, withoutCapacities, withoutRules } from './model.js';
import { costOf } from './plan.js';
import { roughPlan } from './rough.js';

/** The same sites and reach, where only travel costs anything. */
export function travelOnly(model: Model, weights = model.demands): Model {
  return {
    ...model,
    ...repriced(model, 0, weights),
    travel: 'summed',
    penalties: undefined,
    isIntegral: false,
  };
}

/** The paper's problem that is nearest to the model: summed travel, no capacities, and all served. */
export function paperProblemFor(model: Model): Model {
  if (hasRules(model)) return paperProblemFor(withoutRules(model));
  if (model.travel === 'summed' && !model.capacity && !model.penalties) return model;
  const plain = { ...withoutCapacities(model), penalties: undefined };
  if (model.travel === 'summed') return plain;
  if (model.travel === 'longest') return travelOnly(plain, model.weights);
  const near = travelOnly(plain);
  if (model.penalties) return { ...near, maxDistance: Infinity, hasGaps: model.missingPairs > 0 };
  // At this opening cost, about as many sites pay for themselves as a rough cover has.
  const cover = roughPlan(plain);
  const price = costOf(near, cover).connectionCost / cover.open.length || 1;
  return { ...near, ...repriced(near, price, near.weights) };
}

/** A demand counts as at least this share of all, so that ties are not broken below the rounding. */
const LEAST_SHARE = 1e-6;
/** A client without demand still prefers a near site, by this share of the smallest demand. */
const IDLE_WEIGHT = 1e-3;

/**
 * For a model whose travel is free: the same with travel so cheap that it only breaks ties. All
 * travel within `longest` together weighs `share` of one site, or of the smallest demand.
 */
export function breakingTies(model: Model, longest: number, share: number): Model {
  const { demands, penalties } = model;
  const total = demands.reduce((sum, demand) => sum + demand, 0) || 1;
  const smallest = demands.reduce((least, demand) => Math.min(least, demand || least), total);
  const unit = penalties ? Math.max(smallest, LEAST_SHARE * total) : 1;
  const rate = (share * unit) / (total * (longest || 1));
  const weights = demands.map((demand) => rate * (demand || IDLE_WEIGHT * smallest));
  return { ...model, weights, isIntegral: false };
}

/** The same rules, with these costs for the sites and none for anything else. By default all plans cost 0. */
export function sitesOnly(model: Model, siteCosts?: Float64Array): Model {
  const free = { ...model, ...repriced(model, 0, new Float64Array(model.weights.length)) };
  const costs = free.costs.map((cost, site) => cost + (siteCosts?.[site] ?? 0));
  return {
    ...free,
    costs,
    openingCosts: siteCosts ?? free.openingCosts,
    travel: 'free',
    isIntegral: false,
  };
}

/** Counts the clients that are out of reach. A bound above 0 shows that no permitted sites reach all. */
export function countingMissed(model: Model): Model {
  return { ...sitesOnly(model), penalties: model.weights.map(() => 1) };
}
