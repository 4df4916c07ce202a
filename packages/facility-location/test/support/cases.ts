import type { Terms } from '@roundtable/facility-location';
import fc from 'fast-check';
import { type Instance, scales } from './arbitraries.js';

export interface Case extends Instance {
  readonly terms: Terms;
}

const oneIn = <Value>(odds: number, value: fc.Arbitrary<Value>) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds - 1 }, value);

/** Adds every term at random, so that all their combinations occur, contradictory ones too. */
export function withTerms(instance: Instance): fc.Arbitrary<Case> {
  const { problem, table } = instance;
  const { ids } = problem.sites;
  const few = fc.subarray([...ids], { maxLength: Math.ceil(ids.length / 3) });
  // Limits lie on a distance, as a person would type it: 3.3 for a path of 1.1 and 2.2.
  const limits = table
    .flat()
    .filter(Number.isFinite)
    .map((distance) => Number(distance.toPrecision(14)));
  return fc
    .record({
      openingCost: oneIn(
        3,
        fc.oneof(
          fc.constant(0),
          scales.chain((scale) => scale),
        ),
      ),
      costPerDistance: oneIn(3, fc.constantFrom(0, 0.001, 0.7, 3)),
      open: oneIn(2, fc.integer({ min: 1, max: Math.ceil(0.7 * ids.length) })),
      keep: oneIn(3, few),
      forbid: oneIn(3, few),
      maxDistance: oneIn(3, fc.constantFrom(0, ...limits)),
    })
    .map((terms) => ({ ...instance, terms }));
}
