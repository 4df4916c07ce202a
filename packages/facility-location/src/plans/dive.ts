import type { Relaxation } from '../bounds/relaxation.js';
import type { Work } from '../work.js';

/** The discount for a fully open site, as a share of its cost: where it starts, and its growth. */
const DISCOUNT = { initial: 0.004, growth: 1.5, epochs: 10 };

/**
 * Drives a copy of the relaxation towards whole openings. Each epoch makes a site cheaper the more
 * open it already is, so a lead grows and the neighbours rearrange around it before anything is
 * fixed. That settles which of many nearly equal patterns to take better than local moves can.
 */
export function* dive(from: Relaxation, sites: Int32Array, random: () => number): Work<Relaxation> {
  const { model } = from;
  const costs = model.costs.slice();
  const { budgets } = from;
  const copy = from.copyFor({ ...model, costs });
  yield* copy.consider(sites);
  const luck = budgets.map(() => 1 - 0.5 * random());
  for (
    let epoch = 0, discount = DISCOUNT.initial;
    epoch < DISCOUNT.epochs;
    epoch++, discount *= DISCOUNT.growth
  ) {
    for (const site of sites) {
      costs[site] = model.costs[site] - discount * luck[site] * budgets[site] * copy.openings[site];
    }
    yield* copy.epoch();
    if (sites.every((site) => Math.abs(copy.openings[site] - 0.5) > 0.4)) break;
  }
  return copy;
}
