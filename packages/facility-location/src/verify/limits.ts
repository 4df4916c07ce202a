// What limits on the set of sites do to the bound: each is relaxed by the certificate's multiplier.
import type { Multipliers } from '../question/answer.js';
import { fewestToHold } from './capacities.js';
import type { Question } from './question.js';
import type { Limit } from './rules.js';

/**
 * Any permitted set pays at most the `refunds` in `charges`. So a bound for the charged costs and any
 * set of sites, less the refunds, holds under the limits.
 */
export function relaxLimits(
  question: Question,
  multipliers: Multipliers,
): { charges: Float64Array; refunds: number[] } {
  const { limits, costs, levels } = question;
  const charges = new Float64Array(costs.length);
  if (!limits) return { charges, refunds: [] };
  const rows: [Limit | undefined, number | undefined][] = [
    [tightened(question, limits.count, limits.budget), multipliers.count],
    [limits.budget, multipliers.budget],
    ...limits.groups.map((group, at): [Limit, number | undefined] => [
      group,
      multipliers.groups?.[at],
    ]),
  ];
  const refunds = rows.flatMap(([limit, multiplier]) => {
    if (!limit || !multiplier) return [];
    for (const [site, amount] of limit.amounts) charges[site] += multiplier * amount;
    return multiplier * (multiplier > 0 ? limit.most : limit.least);
  });
  const ofLevels = levels.map(({ spare }, at) => spare * (multipliers.service?.[at] ?? 0));
  return { charges, refunds: [...refunds, ...ofLevels] };
}

/** No more sites open than there are or the budget pays for, and no fewer than hold the load. */
function tightened(question: Question, count: Limit, budget: Limit | undefined): Limit {
  const { costs, kept, forbidden, capacities, penalties } = question;
  const free = [...costs.keys()].filter((site) => !kept.has(site) && !forbidden.has(site));
  let affordable = 0;
  let spent = 0;
  for (const price of free.map((site) => budget?.amounts.get(site) ?? 0).sort((a, b) => a - b)) {
    spent += price;
    if (spent <= (budget?.most ?? 0) * (1 + 1e-12)) affordable++;
  }
  const needed = capacities && !penalties ? fewestToHold(question, capacities, free) : 0;
  return {
    ...count,
    least: Math.max(count.least, kept.size + needed),
    most: Math.min(count.most, kept.size + affordable),
  };
}
