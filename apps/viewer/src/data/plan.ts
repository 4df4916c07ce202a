import type { Baseline, Result } from '@roundtable/facility-location';
import { objectiveOf } from '@roundtable/facility-location/question';
import { hasSamePoints, type Problem } from '@roundtable/metrics';
import type { Extras } from './extras.js';
import { pack, packIds } from './pack.js';
import { distanceSuffix } from './places.js';
import { type Service, tripsOf } from './trips.js';
import type { OutcomeData, Packed, PlanData, RuleColumn, ServiceData } from './types.js';

type RankOf = (site: string) => number;

function serviceData(problem: Problem, service: Service, rankOf: RankOf): ServiceData {
  const rank = pack(service.open.map(rankOf));
  const trips = tripsOf(problem, service);
  const moreClients = trips.slice(problem.clients.ids.length).map(({ client }) => client);
  return {
    rank,
    site: pack(trips.map(({ site }) => site)),
    distance: pack(trips.map(({ distance }) => distance)),
    split:
      moreClients.length > 0
        ? { share: pack(trips.map(({ share }) => share)), moreClients: pack(moreClients) }
        : undefined,
  };
}

function todayData(problem: Problem, baseline: Baseline, rankOf: RankOf): OutcomeData['today'] {
  const { ids } = problem.clients;
  const moved = new Set(baseline.moved);
  const served = new Set(baseline.assignments.map(({ client }) => client));
  // Today's sites may have no route to a client, even where a plan must serve everyone.
  const unserved = ids.filter((id) => !served.has(id));
  return {
    ...serviceData(problem, { ...baseline, unserved }, rankOf),
    moved: pack(ids.map((id) => Number(moved.has(id)))),
  };
}

function ruledData({ sites }: Result, extras: Extras): OutcomeData['ruled'] {
  const columns: Record<RuleColumn, (number | undefined)[]> = {
    toHandle: sites.map(({ handlingCost }) => handlingCost),
    toSupply: sites.map(({ inboundCost }) => inboundCost),
    minLoad: sites.map(({ minLoad }) => minLoad),
    supplierRank: sites.map(({ supplier }) =>
      supplier === undefined ? undefined : extras.rankOfSupplier(supplier),
    ),
    supplierDistance: sites.map(({ supplierDistance }) => supplierDistance),
  };
  return Object.fromEntries(
    Object.entries(columns)
      .filter(([, values]) => values.some((value) => value !== undefined))
      .map(([key, values]) => [key, pack(values.map((value) => value ?? 0))]),
  );
}

/** What differs between two plans for one problem. */
export function outcomeData(problem: Problem, result: Result, extras: Extras): OutcomeData {
  const rankOf = extras.ranksIn(result);
  const { sites, baseline } = result;
  const column = (key: 'openingCost' | 'connectionCost' | 'load' | 'capacity'): Packed =>
    pack(sites.map((site) => site[key] ?? Infinity));
  const hasBudget = result.rules?.some(({ rule }) => rule === 'budget');
  const hasCosts =
    hasBudget || !objectiveOf(result).ignores.includes('openingCost') || result.openingCost > 0;
  const hasLoads = sites.some(({ load }) => load !== undefined);
  return {
    service: serviceData(problem, result, rankOf),
    costs: hasCosts ? { toOpen: column('openingCost'), toServe: column('connectionCost') } : null,
    ruled: ruledData(result, extras),
    groups: sites.some(({ group }) => group) ? sites.map(({ group = '' }) => group) : null,
    loads: hasLoads ? { load: column('load'), capacity: column('capacity') } : null,
    today: baseline ? todayData(problem, baseline, rankOf) : null,
  };
}

export function planData(
  problem: Problem,
  result: Result,
  extras: Extras,
  unit?: string,
): PlanData {
  const { clients, sites, distances } = problem;
  const sharesIds =
    sites.ids.length === clients.ids.length && sites.ids.every((id, at) => id === clients.ids[at]);
  return {
    distanceSuffix: distanceSuffix(problem, unit),
    firstClient: hasSamePoints(distances) ? 0 : sites.ids.length,
    clientIds: packIds(clients.ids),
    siteIds: sharesIds ? undefined : packIds(sites.ids),
    demand: pack(clients.demands),
    extraNames: extras.names,
    supplierCount: problem.suppliers?.ids.length ?? 0,
    ...outcomeData(problem, result, extras),
  };
}
