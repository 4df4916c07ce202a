/** All that a bound needs of the sites. */
export interface SiteCosts {
  /** 0 for a kept site, whose cost is sunk, and Infinity for one that cannot open. */
  readonly costs: Float64Array;
  readonly kept: readonly number[];
  readonly sunkCost: number;
  /** K, or 0 if any number of sites will do. */
  readonly sitesWanted: number;
  /** Every plan's cost is a whole number, so a bound may be rounded up. */
  readonly isIntegral: boolean;
  /** By client: what it costs to leave it unserved, where that is allowed. */
  readonly penalties?: Float64Array | undefined;
  /** It takes this many sites, with the kept ones, to hold the load of all clients. */
  readonly leastOpen?: number | undefined;
}

export interface Proof {
  /** No plan costs less. */
  readonly bound: number;
  /** L(v), less its rounding error, before any rounding up. */
  readonly value: number;
  /** With a number of sites: the addition to every opening cost at which the last site taken breaks even. */
  readonly surcharge: number;
}

/** Two sound formulas for a distance may differ by this share, and the bound holds for both. */
const DISTANCE_ERROR = 2e-12;

/**
 * The one place where prices become a bound: L(v) = Σ v_j + the least Σ (f_i − load_i) over the
 * permitted sets of sites. `loads` are Σ_j max(0, v_j − c_ij) as summed in doubles, or more. Every
 * overload is charged, so the prices need not be feasible. With capacities, a load is the most of
 * that sum that fits into the site. A price earns nothing beyond its client's penalty.
 */
export function lagrangianBound(
  { costs, kept, sunkCost, sitesWanted, isIntegral, penalties, leastOpen = 0 }: SiteCosts,
  prices: Readonly<Float64Array>,
  loads: Readonly<Float64Array>,
): Proof {
  let priceSum = 0;
  // Where sites have least loads, a price may be negative.
  let priceSize = 0;
  for (let client = 0; client < prices.length; client++) {
    priceSum += prices[client];
    priceSize += Math.abs(prices[client]);
  }
  // A sum of k terms is off by at most k·ε of their size, and each v − c by 2ε of its price.
  const sumError = (prices.length + costs.length + 8) * Number.EPSILON;
  const termError = 4 * Number.EPSILON * priceSize;
  const terms = costs.map((cost, site) =>
    cost < Infinity ? cost - loads[site] * (1 + sumError) - termError : Infinity,
  );

  let value = priceSum + sunkCost;
  let size = priceSize + sunkCost;
  if (penalties) {
    value = prices.reduce(
      (sum, price, client) => sum + Math.min(price, penalties[client]),
      sunkCost,
    );
  }
  const take = (term: number): void => {
    value += term;
    size += Math.abs(term);
  };
  for (const site of kept) {
    take(terms[site]);
    terms[site] = Infinity;
  }
  let surcharge = 0;
  if (sitesWanted || leastOpen > kept.length) {
    // Sorting puts NaN last, where a load that was lost would go uncharged.
    if (terms.includes(Number.NaN)) value = Number.NaN;
    const needed = (sitesWanted || leastOpen) - kept.length;
    for (const term of terms.sort().subarray(0, needed)) {
      take(term);
      surcharge = sitesWanted ? -term : Math.min(0, -term);
    }
    if (!sitesWanted) for (const term of terms.subarray(needed)) if (term < 0) take(term);
  } else for (const term of terms) if (!(term >= 0)) take(term);

  value -= (sumError + DISTANCE_ERROR) * size;
  const proven = Math.max(0, value) || 0;
  return { bound: isIntegral ? Math.ceil(proven) : proven, value, surcharge };
}

/** The load at which each site breaks even. */
export function budgetsOf(
  { costs, kept }: Pick<SiteCosts, 'costs' | 'kept'>,
  surcharge: number,
): Float64Array {
  const budgets = costs.map((cost) => Math.max(0, cost + surcharge));
  for (const site of kept) budgets[site] = 0;
  return budgets;
}
