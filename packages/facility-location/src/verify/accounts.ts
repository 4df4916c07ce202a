import type { Result } from '../question/answer.js';
import type { Service } from './feasibility.js';
import type { Findings } from './findings.js';
import type { Question } from './question.js';

/** A recomputed amount, and how far doubt about its distances could move it. */
export interface Amount {
  readonly value: number;
  readonly doubt: number;
}

function sum<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}

function weigh({ ruler }: Question, services: readonly Service[], by: Float64Array): Amount {
  return {
    value: sum(services, ({ client, distance, share }) => share * by[client] * distance),
    doubt: sum(services, ({ client, distance }) => by[client] * ruler.doubt(distance)),
  };
}

/** What the sites charge these clients, at so much for a unit of demand. */
function charged(
  { demands }: Question,
  services: readonly Service[],
  bySite: Float64Array | undefined,
): number {
  return bySite
    ? sum(services, ({ client, site, share }) => share * demands[client] * bySite[site])
    : 0;
}

function unservedCostOf({ penalties }: Question, services: readonly Service[]): Amount {
  if (!penalties) return { value: 0, doubt: 0 };
  const left = penalties.map(() => 1);
  for (const { client, share } of services) left[client] -= share;
  // What shares lack of 1 is known only to the last digit of that 1.
  const parts = services.filter(({ share }) => share !== 1);
  return {
    value: penalties.reduce((total, penalty, at) => total + penalty * Math.max(0, left[at]), 0),
    doubt: sum(parts, ({ client }) => 2 ** -51 * penalties[client]),
  };
}

/** The quantity minimised. */
export function costOf(
  question: Question,
  open: ReadonlySet<number>,
  services: readonly Service[],
): Amount {
  const { goal, costs, weights, ruler } = question;
  if (goal.travel === 'longest') {
    const value = services.reduce((most, { distance }) => Math.max(most, distance), 0);
    return { value, doubt: 3 * ruler.doubt(value) };
  }
  const unserved = unservedCostOf(question, services);
  const connection = weigh(question, goal.travel === 'free' ? [] : services, weights);
  return {
    value:
      sum([...open], (site) => goal.perSite ?? costs[site]) +
      connection.value +
      unserved.value +
      charged(question, services, question.handling) +
      charged(question, services, question.inbound),
    doubt: connection.doubt + unserved.doubt,
  };
}

/** Checks the totals and returns the plan's cost. */
export function checkTotals(
  question: Question,
  result: Result,
  open: ReadonlySet<number>,
  services: readonly Service[],
  findings: Findings,
): Amount {
  const { objective, penalties, demands } = question;
  const compare = (subject: string, stated: number | undefined, { value, doubt }: Amount): void =>
    findings.compare('totals', subject, stated ?? Number.NaN, value, doubt);
  const exactly = (value: number): Amount => ({ value, doubt: 0 });
  if ((result.objective ?? 'cost') !== objective) {
    const sentence = `The result is for --objective ${result.objective ?? 'cost'}, not ${objective}.`;
    findings.add('objectives', sentence);
  }
  const cost = costOf(question, open, services);
  compare(
    'The opening cost',
    result.openingCost,
    exactly(sum([...open], (site) => question.costs[site])),
  );
  compare(
    'The connection cost',
    result.connectionCost,
    weigh(question, services, question.weights),
  );
  for (const kind of ['handling', 'inbound'] as const) {
    const stated = result[`${kind}Cost`] ?? (question[kind] ? undefined : 0);
    compare(`The ${kind} cost`, stated, exactly(charged(question, services, question[kind])));
  }
  compare('The cost', result.cost, cost);
  if (!penalties) return cost;
  const total = demands.reduce((a, b) => a + b);
  const covered = sum(services, ({ client, share }) => share * demands[client]);
  compare('The total demand', result.coverage?.total, exactly(total));
  compare('The demand covered', result.coverage?.covered, exactly(covered));
  if (question.goal.perUnserved === undefined) {
    compare('The unserved cost', result.unservedCost, unservedCostOf(question, services));
  } else {
    const atMost = { value: total - result.lowerBound, doubt: 1e-12 * total };
    compare('The most that can be covered', result.coverage?.atMost, atMost);
  }
  return cost;
}

export function checkSummaries(
  question: Question,
  result: Result,
  services: readonly Service[],
  findings: Findings,
): void {
  const { sites, open } = result;
  if (sites.length !== open.length || sites.some(({ id }, at) => id !== open[at])) {
    findings.add('summaries', 'The summaries in "sites" are not those of the sites in "open".');
    return;
  }
  const bySite = new Map<number, Service[]>();
  for (const service of services) {
    if (!bySite.get(service.site)?.push(service)) bySite.set(service.site, [service]);
  }
  for (const summary of sites) {
    const site = question.siteIndexes.get(summary.id);
    if (site === undefined) continue;
    const compare = (what: string, stated: number, actual: number, doubt = 0): void => {
      const subject = `The ${what} of site "${summary.id}"`;
      findings.compare('wrong figures of sites', subject, stated, actual, doubt);
    };
    const own = bySite.get(site) ?? [];
    const demand = sum(own, ({ client, share }) => share * question.demands[client]);
    const mean = demand > 0 ? weigh(question, own, question.demands).value / demand : 0;
    const longest = own.reduce((most, { distance }) => Math.max(most, distance), 0);
    const connection = weigh(question, own, question.weights);
    compare('number of clients', summary.clients, own.length);
    compare('demand', summary.demand, demand);
    compare('mean distance', summary.meanDistance, mean, question.ruler.doubt(longest));
    compare('longest distance', summary.longestDistance, longest, question.ruler.doubt(longest));
    compare('opening cost', summary.openingCost, question.costs[site]);
    compare('connection cost', summary.connectionCost, connection.value, connection.doubt);
    for (const kind of ['handling', 'inbound'] as const) {
      compare(`${kind} cost`, summary[`${kind}Cost`] ?? 0, charged(question, own, question[kind]));
    }
    const { suppliers, floors, groups } = question;
    compare('least load', summary.minLoad ?? 0, floors?.[site] ?? 0);
    compare('supplier distance', summary.supplierDistance ?? 0, suppliers?.distances[site] ?? 0);
    const group = groups ? groups[site] || undefined : summary.group;
    if (
      summary.supplier !== suppliers?.ids[suppliers.nearest[site]] ||
      (summary.group ?? group) !== group
    ) {
      findings.add('wrong labels of sites', `Site "${summary.id}" has another group or supplier.`);
    }
    const capacity = question.capacities?.[site];
    if (capacity === undefined) continue;
    const load = sum(own, ({ client, share }) => share * question.loads[client]);
    compare('load', summary.load ?? Number.NaN, load);
    if (capacity < Infinity || 'capacity' in summary) {
      compare('capacity', summary.capacity ?? Number.NaN, Math.min(capacity, Number.MAX_VALUE));
    }
  }
}
