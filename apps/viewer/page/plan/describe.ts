import { formatNumber, formatPercent } from '../../src/format.js';
import type { Details } from '../map/card.js';
import type { Layers } from './layers.js';
import {
  fullnessOf,
  furtherTrips,
  isServed,
  type Place,
  type Plan,
  sitesSuppliedBy,
  totalCostOf,
} from './plan.js';

type Fact = Details['facts'][number];

const distance = (plan: Plan, value: number): string => formatNumber(value) + plan.distanceSuffix;

function tripFacts(plan: Plan, client: number): Fact[] {
  const { trips } = plan;
  const further = furtherTrips(plan).filter((trip) => trips.clientOf(trip) === client);
  if (further.length > 0) {
    return [client, ...further].map((trip) => [
      formatPercent(trips.share?.[trip] ?? 1),
      plan.siteName(trips.site[trip]) +
        (isServed(plan, trip) ? `, ${distance(plan, trips.distance[trip])}` : ''),
    ]);
  }
  if (!isServed(plan, client)) return [];
  return [
    ['Served by', plan.siteName(trips.site[client])],
    ['Distance', distance(plan, trips.distance[client])],
  ];
}

function describeClient(plan: Plan, client: number): Details {
  const { today } = plan;
  const facts = tripFacts(plan, client);
  facts.push(['Demand', formatNumber(plan.demand[client])]);
  if (today?.moved[client]) facts.push(['Today', today.siteName(today.trips.site[client])]);
  const subtitle = isServed(plan, client) ? 'Client' : 'Client, not served';
  return { title: plan.clientName(client), subtitle, facts };
}

function describeSite({ plan, isNew }: Layers, site: number): Details {
  const { open, costs, loads, groups, ruled } = plan;
  const facts: Fact[] = [
    ['Clients', formatNumber(open.clients[site])],
    ['Demand served', formatNumber(open.demand[site])],
    ['Mean distance', distance(plan, open.meanDistance[site])],
    ['Longest distance', distance(plan, open.longestDistance[site])],
  ];
  const full = fullnessOf(plan, site);
  if (loads && !Number.isNaN(full)) {
    facts.push(['Full', `${formatPercent(full)} of ${formatNumber(loads.capacity[site])}`]);
  }
  if (ruled.minLoad) facts.push(['Least load', formatNumber(ruled.minLoad[site])]);
  if (groups?.[site]) facts.push(['Group', groups[site]]);
  if (ruled.supplierRank && ruled.supplierDistance) {
    const supplier = plan.rankName(ruled.supplierRank[site]);
    facts.push(['Supplier', `${supplier}, ${distance(plan, ruled.supplierDistance[site])}`]);
  }
  if (costs) facts.push(['Total cost', formatNumber(totalCostOf(plan, site))]);
  return { title: plan.siteName(site), subtitle: isNew(site) ? 'New site' : 'Open site', facts };
}

function describeSupplier(plan: Plan, supplier: number): Details {
  const title = plan.rankName(plan.firstExtra + supplier);
  // Of today's sites, a result does not say where they draw from.
  if (!plan.ruled.supplierRank) return { title, subtitle: 'Supplier', facts: [] };
  const sites = sitesSuppliedBy(plan, supplier);
  const demand = sites.reduce((sum, site) => sum + plan.open.demand[site], 0);
  const facts: Fact[] = [
    ['Sites supplied', formatNumber(sites.length)],
    ['Demand supplied', formatNumber(demand)],
  ];
  return { title, subtitle: 'Supplier', facts };
}

export function describe(layers: Layers, { kind, index }: Place): Details {
  if (kind === 'site') return describeSite(layers, index);
  if (kind === 'client') return describeClient(layers.plan, index);
  if (kind === 'supplier') return describeSupplier(layers.plan, index);
  const subtitle = layers.closing.rank.includes(index)
    ? 'Site that closes'
    : 'Candidate left closed';
  return { title: layers.plan.rankName(index), subtitle, facts: [] };
}
