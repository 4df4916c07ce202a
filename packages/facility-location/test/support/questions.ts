// Capacities, penalties, objectives and baselines at random, and their optima by enumeration.
import type { Objective } from '@roundtable/facility-location';
import fc from 'fast-check';
import { type Instance, times, whole } from './arbitraries.js';
import { type Case, withTerms } from './cases.js';

export interface Variant {
  readonly objective: Objective;
  readonly capacities?: 'whole' | 'split';
  readonly mayGoUnserved?: boolean;
}

/** Random terms, made to fit the variant. */
export function asking(variant: Variant, instance: Instance): fc.Arbitrary<Case> {
  const { objective, capacities, mayGoUnserved } = variant;
  const { clients, sites } = instance.problem;
  const finite = instance.table.flat().filter(Number.isFinite);
  const distance = fc.constantFrom(1, ...finite.map((away) => Number(away.toPrecision(14))));
  const most = Math.ceil((9 * clients.ids.length) / sites.ids.length);
  const extras = fc.record({
    open: whole(1, Math.ceil(0.7 * sites.ids.length)),
    maxDistance: distance,
    unservedCost: distance.chain((away) => fc.constantFrom(0, away, 1.5 * away, 1000)),
    loads: times(clients.ids.length, whole(0, 6)),
    limits: times(
      sites.ids.length,
      fc.oneof({ arbitrary: whole(0, most + 6), weight: 9 }, fc.constant(Infinity)),
    ),
    baseline: fc.option(fc.subarray([...sites.ids], { minLength: 1 }), { nil: undefined, freq: 2 }),
  });
  return fc.tuple(withTerms(instance), extras).map(([{ terms }, extra]) => ({
    ...instance,
    problem: {
      ...instance.problem,
      clients: { ...clients, loads: Float64Array.from(extra.loads) },
      sites: { ...sites, capacities: Float64Array.from(extra.limits) },
    },
    terms: {
      ...terms,
      objective,
      baseline: extra.baseline,
      ...(objective !== 'cost' && { open: objective === 'fewest' ? undefined : extra.open }),
      ...((objective === 'coverage' || objective === 'fewest') && {
        maxDistance: extra.maxDistance,
      }),
      ...(capacities && { capacitated: true, split: capacities === 'split' }),
      ...(mayGoUnserved && { unservedCost: extra.unservedCost }),
    },
  }));
}

/** The quantity minimised, at its least for these sites, or Infinity if they cannot serve. */
export function valueAt({ problem, table, terms }: Case, open: readonly number[]): number {
  const { objective = 'cost', costPerDistance = 1, maxDistance = Infinity, unservedCost } = terms;
  const { demands, loads = demands } = problem.clients;
  const isSphere = 'geometry' in problem.distances && problem.distances.geometry === 'great-circle';
  const { reaches } = problem.clients;
  const { sites, suppliers } = problem;
  const raised = (limit: number) =>
    Math.min(limit * (1 + 2 ** -40) + (isSphere ? 1e-9 : 0), Number.MAX_VALUE);
  const reachOf = (client: number) =>
    raised(reaches?.[client] >= 0 ? reaches[client] : maxDistance);
  const chargeAt = (site: number) =>
    (terms.handlingCost ?? sites.handlingCosts?.[site] ?? 0) +
    (suppliers ? terms.inboundCost * suppliers.distances[site] : 0);
  if (open.some((site) => suppliers?.distances[site] === Infinity)) return Infinity;
  const total = demands.reduce((a, b) => a + b);
  for (const { share, within } of terms.service ?? []) {
    const isNear = (client: number) =>
      open.some((site) => table[client][site] <= Math.min(reachOf(client), raised(within)));
    const far = demands.reduce((sum, demand, client) => (isNear(client) ? sum : sum + demand), 0);
    if (far > (share < 1 ? (1 - share + 4.4e-16) * total * (1 + 1e-10) : 0)) return Infinity;
  }
  const perDemand = objective === 'coverage' ? 1 : unservedCost;
  // The last option is to go unserved.
  const options = table.map((row, client) => {
    const rate = { cost: demands[client] * costPerDistance, worst: 1, coverage: 0, fewest: 0 }[
      objective
    ];
    const isInReach = (site: number) => row[site] <= reachOf(client);
    const isCovered = open.filter(isInReach).length >= (terms.coverTimes ?? 1);
    const served = open.map((site) =>
      isCovered && isInReach(site) ? rate * row[site] + demands[client] * chargeAt(site) : Infinity,
    );
    return [...served, perDemand === undefined ? Infinity : perDemand * demands[client]];
  });
  const cheapest = options.map((costs) => Math.min(...costs));
  if (objective === 'worst') return Math.max(...cheapest);
  const room = [
    ...open.map((site) => (terms.capacitated ? sites.capacities[site] : Infinity)),
    Infinity,
  ];
  const floors = [...open.map((site) => terms.minLoad ?? sites.minLoads?.[site] ?? 0), 0];
  let service = cheapest.reduce((a, b) => a + b);
  if (terms.capacitated || floors.some(Boolean)) {
    // With whole numbers, some best flow splits clients only into units of load.
    const pieces = options.flatMap((costs, client) => {
      const count = terms.split ? loads[client] || 1 : 1;
      return Array(count).fill({
        load: loads[client] / count,
        costs: costs.map((cost) => cost / count),
      });
    });
    service = leastFitting(pieces, room, floors);
  }
  const costOf = (site: number) => terms.openingCost ?? problem.sites.costs?.[site] ?? 0;
  if (objective === 'cost') return open.reduce((sum, site) => sum + costOf(site), service);
  return service + (objective === 'fewest' ? open.length : 0);
}

/** Tries every place for every piece, keeping the cheapest way to each state of the sites. */
function leastFitting(
  pieces: { load: number; costs: number[] }[],
  room: number[],
  floors: number[],
): number {
  let states = new Map([['', { taken: room.map(() => 0), cost: 0 }]]);
  for (const { load, costs } of pieces) {
    const next: typeof states = new Map();
    for (const state of states.values()) {
      for (const [place, price] of costs.entries()) {
        if (price === Infinity || load + state.taken[place] > room[place]) continue;
        const taken = state.taken.with(place, state.taken[place] + load);
        const cost = state.cost + price;
        if (cost < (next.get(`${taken}`)?.cost ?? Infinity)) next.set(`${taken}`, { taken, cost });
      }
    }
    states = next;
  }
  return [...states.values()]
    .filter(({ taken }) => taken.every((load, at) => load >= floors[at]))
    .reduce((least, { cost }) => Math.min(least, cost), Infinity);
}

function keepsLimits({ problem: { sites }, terms }: Case, open: number[]): boolean {
  const { atMost = Infinity, atLeast = 0, budget = Infinity, keep = [] } = terms;
  const added = open.filter((site) => !keep.includes(sites.ids[site]));
  const spent = added.reduce(
    (sum, site) => sum + (terms.openingCost ?? sites.costs?.[site] ?? 0),
    0,
  );
  const countFor = (counts, group) => (typeof counts === 'object' ? counts[group] : counts);
  const keepsGroups = [...new Set(sites.groups)].filter(Boolean).every((group) => {
    const { length } = open.filter((site) => sites.groups[site] === group);
    return !(
      length > countFor(terms.groupAtMost, group) || length < countFor(terms.groupAtLeast, group)
    );
  });
  return (
    keepsGroups && open.length <= atMost && open.length >= atLeast && spent <= budget * (1 + 1e-10)
  );
}

/** The least value over all sets of sites, or Infinity if none meets the terms. */
export function bruteForce(given: Case): number {
  const { ids } = given.problem.sites;
  const { keep = [], forbid = [], open: count } = given.terms;
  const maskOf = (named: readonly string[]) =>
    named.reduce((mask, id) => mask | (1 << ids.indexOf(id)), 0);
  const [kept, forbidden] = [maskOf(keep), maskOf(forbid)];
  let least = Infinity;
  for (let mask = 0; mask < 1 << ids.length; mask++) {
    if ((mask & kept) !== kept || mask & forbidden) continue;
    const open = [...ids.keys()].filter((site) => mask & (1 << site));
    if (open.length === (count ?? open.length) && keepsLimits(given, open))
      least = Math.min(least, valueAt(given, open));
  }
  return least;
}
