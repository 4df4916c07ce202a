import { requireAmount, requireKind } from './checks.js';
import { randomFor } from './random.js';

export const costKinds = ['uniform', 'log-uniform'] as const;
export type CostKind = (typeof costKinds)[number];

export interface CostOptions {
  /** Default 1. */
  readonly seed?: number | string | undefined;
  /**
   * `uniform`, the default, gives every site the opening cost. `log-uniform` spreads the costs
   * from a thousandth of it to a thousand times it, which puts the radii in many classes.
   */
  readonly costs?: CostKind | undefined;
  /** By default, a cost at which about one site in twenty opens if all cost the same. */
  readonly openingCost?: number | undefined;
}

const LOG_UNIFORM_SPREAD = 1000;
const CLIENTS_PER_SITE = 20;

export function openingCosts(n: number, options: CostOptions, usualCost: number): Float64Array {
  const { seed, costs = 'uniform', openingCost = usualCost } = options;
  requireKind('opening cost', costs, costKinds);
  requireAmount('The opening cost', openingCost);
  const same = new Float64Array(n).fill(openingCost);
  if (costs === 'uniform') return same;
  const random = randomFor('costs', seed);
  return same.map((cost) => cost * LOG_UNIFORM_SPREAD ** (2 * random() - 1));
}

/**
 * The cost at which a site pays for itself with twenty clients, at one point per unit of volume.
 * They fill a ball. The site's own client saves the radius, the others 1/(dimension + 1) of it.
 */
export function costAtUnitDensity(dimension: number): number {
  // In logarithms, because the unit ball's volume underflows in a few hundred dimensions.
  let logUnitBall = dimension % 2 ? Math.LN2 : 0;
  for (let d = dimension; d > 1; d -= 2) logUnitBall += Math.log((2 * Math.PI) / d);
  const radius = Math.exp((Math.log(CLIENTS_PER_SITE) - logUnitBall) / dimension);
  return radius * (1 + (CLIENTS_PER_SITE - 1) / (dimension + 1));
}
