import type { Question } from './question.js';

/** What rounding may have added, as a share of all that was added and subtracted. */
const ROUNDING = 1e-14;

/**
 * The Lagrangian bound. For any prices v, no solution costs less than Σ v_j plus the least that a
 * permitted choice of sites makes of Σ (f_i − load_i), where load_i = Σ_j max(0, v_j − w_j·d_ij).
 */
export function boundFrom(question: Question, prices: readonly number[]): number {
  const { weights, costs, kept, forbidden, count, maxDistance, ruler } = question;
  const allowed = [...costs.keys()].filter((site) => !forbidden.has(site));
  const search = ruler.among(allowed);
  const loads = new Float64Array(costs.length);
  for (const [client, price] of prices.entries()) {
    if (price <= 0) continue;
    const weight = weights[client];
    search(client, Math.min(price / weight, maxDistance), (site, distance) => {
      loads[site] += Math.max(0, price - weight * distance);
    });
  }

  const termOf = (site: number): number => costs[site] - loads[site];
  const free = allowed.filter((site) => !kept.has(site));
  const added =
    count === undefined
      ? free.filter((site) => termOf(site) < 0)
      : free.sort((a, b) => termOf(a) - termOf(b)).slice(0, Math.max(0, count - kept.size));
  const parts = [...prices, ...[...kept, ...added].map(termOf)];

  // Without this allowance, huge prices that cancel could pass their rounding off as a proof.
  const size = parts.reduce((total, part) => total + Math.abs(part), 0);
  const bound = parts.reduce((total, part) => total + part, 0) - ROUNDING * size;
  if (!(bound > 0)) return 0;
  const isWhole =
    ruler.isWhole &&
    weights.every(Number.isInteger) &&
    allowed.every((site) => Number.isInteger(costs[site]));
  return isWhole ? Math.ceil(bound) : bound;
}
