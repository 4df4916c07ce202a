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

/** The least cost over all sets of sites, or Infinity if none meets the terms. */
export function bruteForce({ problem, table, terms }: Case): number {
  const { ids, costs } = problem.sites;
  const { costPerDistance = 1, maxDistance = Infinity, keep = [], forbid = [] } = terms;
  const maskOf = (named: readonly string[]) =>
    named.reduce((mask, id) => mask | (1 << ids.indexOf(id)), 0);
  const [kept, forbidden] = [maskOf(keep), maskOf(forbid)];
  const isSphere = 'geometry' in problem.distances && problem.distances.geometry === 'great-circle';
  const reach = maxDistance * (1 + 2 ** -40) + (isSphere ? 1e-9 : 0);
  let least = Infinity;
  for (let mask = 1; mask < 1 << ids.length; mask++) {
    if ((mask & kept) !== kept || mask & forbidden) continue;
    const open = [...ids.keys()].filter((site) => mask & (1 << site));
    if (open.length !== (terms.open ?? open.length)) continue;
    let cost = open.reduce((sum, site) => sum + (terms.openingCost ?? costs?.[site] ?? 0), 0);
    for (const [client, row] of table.entries()) {
      const distance = Math.min(...open.map((site) => row[site]));
      const isServed = distance <= reach && distance < Infinity;
      cost += isServed ? problem.clients.demands[client] * costPerDistance * distance : Infinity;
    }
    least = Math.min(least, cost);
  }
  return least;
}
