import type { Baseline, Result } from '@roundtable/facility-location';
import { objectiveOf } from '@roundtable/facility-location/question';
import { hasSamePoints, type Problem } from '@roundtable/metrics';
import { pack, packIds } from './pack.js';
import { distanceSuffix } from './places.js';
import { indexer, type Service, tripsOf } from './trips.js';
import type { OutcomeData, Packed, PlanData, ServiceData } from './types.js';

function serviceData(problem: Problem, service: Service): ServiceData {
  const rank = pack(service.open.map(indexer(problem.sites.ids, 'a site')));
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

function todayData(problem: Problem, baseline: Baseline): OutcomeData['today'] {
  const { ids } = problem.clients;
  const moved = new Set(baseline.moved);
  const served = new Set(baseline.assignments.map(({ client }) => client));
  // Today's sites may have no route to a client, even where a plan must serve everyone.
  const unserved = ids.filter((id) => !served.has(id));
  return {
    ...serviceData(problem, { ...baseline, unserved }),
    moved: pack(ids.map((id) => Number(moved.has(id)))),
  };
}

/** What differs between two plans for one problem. */
export function outcomeData(problem: Problem, result: Result): OutcomeData {
  const { sites, baseline } = result;
  const column = (key: 'openingCost' | 'connectionCost' | 'load' | 'capacity'): Packed =>
    pack(sites.map((site) => site[key] ?? Infinity));
  const hasCosts = !objectiveOf(result).ignores.includes('openingCost') || result.openingCost > 0;
  const hasLoads = sites.some(({ load }) => load !== undefined);
  return {
    service: serviceData(problem, result),
    costs: hasCosts ? { toOpen: column('openingCost'), toServe: column('connectionCost') } : null,
    loads: hasLoads ? { load: column('load'), capacity: column('capacity') } : null,
    today: baseline ? todayData(problem, baseline) : null,
  };
}

export function planData(problem: Problem, result: Result, unit?: string): PlanData {
  const { clients, sites, distances } = problem;
  const sharesIds =
    sites.ids.length === clients.ids.length && sites.ids.every((id, at) => id === clients.ids[at]);
  return {
    distanceSuffix: distanceSuffix(problem, unit),
    firstClient: hasSamePoints(distances) ? 0 : sites.ids.length,
    clientIds: packIds(clients.ids),
    siteIds: sharesIds ? undefined : packIds(sites.ids),
    demand: pack(clients.demands),
    ...outcomeData(problem, result),
  };
}
