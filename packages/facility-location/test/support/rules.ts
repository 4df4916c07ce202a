// The rules of a network at random, on top of the other questions.
import fc from 'fast-check';
import { type Instance, scales, times, whole } from './arbitraries.js';
import type { Case } from './cases.js';
import { asking, type Variant } from './questions.js';

export interface RuledVariant extends Variant {
  /** Beside these, a case gets limits on its sites and own reaches by chance. */
  readonly rules: readonly ('tariff' | 'service' | 'coverTimes' | 'minLoad')[];
}

const sometimes = <Value>(odds: number, value: fc.Arbitrary<Value>) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds - 1 }, value);

export function askingWithRules(variant: RuledVariant, instance: Instance): fc.Arbitrary<Case> {
  const { clients, sites } = instance.problem;
  const count = sites.ids.length;
  const finite = instance.table.flat().filter(Number.isFinite);
  const distance = fc.constantFrom(1, ...finite.map((away) => Number(away.toPrecision(14))));
  const charge = fc.oneof(
    distance,
    fc.constant(0),
    scales.chain((scale) => scale),
  );
  const drawn = fc.record({
    keepsK: whole(0, 3),
    atMost: sometimes(2, whole(1, count)),
    atLeast: sometimes(4, whole(1, Math.ceil(count / 2))),
    // A budget is what some sites cost, to the last digit or a little more or less.
    paidFor: sometimes(2, fc.subarray([...sites.ids.keys()])),
    stretch: fc.constantFrom(1, 1, 0.999, 1.2),
    groups: times(count, fc.constantFrom('a', 'a', 'b', 'b', '__proto__', '')),
    groupAtMost: sometimes(3, fc.oneof(whole(1, 2), fc.constant({ a: 1 }), fc.constant({ a: 0 }))),
    groupAtLeast: sometimes(5, fc.constantFrom(1, { a: 1 })),
    reaches: sometimes(3, times(clients.ids.length, fc.oneof(distance, fc.constant(Number.NaN)))),
    handling: sometimes(2, times(count, charge)),
    handlingCost: sometimes(6, charge),
    fromSupplier: times(
      count,
      fc.oneof({ arbitrary: distance, weight: 12 }, fc.constant(Infinity)),
    ),
    inboundCost: fc.constantFrom(undefined, 0, 0.3, 2),
    service: fc.array(
      fc.record({ share: fc.constantFrom(0.2, 0.5, 0.75, 0.9, 1), within: distance }),
      { minLength: 1, maxLength: 2 },
    ),
    dropsReach: fc.boolean(),
    coverTimes: whole(2, 3),
    minLoads: times(count, whole(0, 2 * clients.ids.length)),
    minLoad: sometimes(3, whole(1, 6)),
    split: fc.boolean(),
  });
  return fc.tuple(asking(variant, instance), drawn).map(([given, extra]) => {
    const problem = {
      ...given.problem,
      clients: { ...given.problem.clients },
      sites: { ...given.problem.sites },
    };
    const { atMost, atLeast, groupAtMost, groupAtLeast } = extra;
    const terms = { ...given.terms, atMost, atLeast, groupAtMost, groupAtLeast };
    const costOf = (site: number) => terms.openingCost ?? sites.costs?.[site];
    if (extra.paidFor && costOf(0) !== undefined) {
      terms.budget = extra.stretch * extra.paidFor.reduce((sum, site) => sum + costOf(site), 0);
    }
    if (extra.keepsK > 0 && (atMost ?? terms.budget) !== undefined) terms.open = undefined;
    problem.sites.groups = extra.groups.with(0, 'a');
    if (extra.reaches) problem.clients.reaches = Float64Array.from(extra.reaches);
    if (variant.rules.includes('tariff')) {
      problem.sites.handlingCosts = extra.handling && Float64Array.from(extra.handling);
      terms.handlingCost = extra.handlingCost;
      terms.inboundCost = extra.inboundCost ?? (extra.handling ? undefined : 1);
      const distances = Float64Array.from(extra.fromSupplier, (away) =>
        terms.baseline ? Math.min(away, 7) : away,
      );
      const nearest = Int32Array.from(distances, (away) => (away < Infinity ? 0 : -1));
      if (terms.inboundCost !== undefined)
        problem.suppliers = { ids: ['plant'], nearest, distances };
    }
    if (variant.rules.includes('service')) {
      terms.service = extra.service;
      if (extra.dropsReach) terms.maxDistance = undefined;
    }
    if (variant.rules.includes('coverTimes')) terms.coverTimes = extra.coverTimes;
    if (variant.rules.includes('minLoad')) {
      problem.sites.minLoads = Float64Array.from(extra.minLoads);
      terms.minLoad = extra.minLoad;
      terms.split ??= extra.split;
    }
    return { ...given, problem, terms };
  });
}
