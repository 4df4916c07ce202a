import type { Result } from '../result/result.js';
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

function weigh(question: Question, services: readonly Service[], by: Float64Array): Amount {
  return {
    value: sum(services, ({ client, distance }) => by[client] * distance),
    doubt: sum(services, ({ client, distance }) => by[client] * question.ruler.doubt(distance)),
  };
}

/** Checks the three totals and returns the plan's cost. */
export function checkTotals(
  question: Question,
  result: Result,
  open: ReadonlySet<number>,
  services: readonly Service[],
  findings: Findings,
): Amount {
  const opening = sum([...open], (site) => question.costs[site]);
  const { value: connection, doubt } = weigh(question, services, question.weights);
  findings.compare('totals', 'The opening cost', result.openingCost, opening);
  findings.compare('totals', 'The connection cost', result.connectionCost, connection, doubt);
  findings.compare('totals', 'The cost', result.cost, opening + connection, doubt);
  return { value: opening + connection, doubt };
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
    const demand = sum(own, ({ client }) => question.demands[client]);
    const mean = demand > 0 ? weigh(question, own, question.demands).value / demand : 0;
    const longest = own.reduce((most, { distance }) => Math.max(most, distance), 0);
    const connection = weigh(question, own, question.weights);
    compare('number of clients', summary.clients, own.length);
    compare('demand', summary.demand, demand);
    compare('mean distance', summary.meanDistance, mean, question.ruler.doubt(longest));
    compare('longest distance', summary.longestDistance, longest, question.ruler.doubt(longest));
    compare('opening cost', summary.openingCost, question.costs[site]);
    compare('connection cost', summary.connectionCost, connection.value, connection.doubt);
  }
}
