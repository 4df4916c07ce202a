import { formatPercent } from '../../src/format.js';
import { element, find } from '../dom.js';
import { type Column, NO_VALUE, showTable } from '../table.js';
import { swatch } from '../theme.js';
import type { Numbers } from '../unpack.js';
import type { PlanMap } from './map.js';
import { fullnessOf, isServed, type Place, type Plan, totalCostOf } from './plan.js';

const numbers = (heading: string, values: Numbers): Column => ({
  heading,
  value: (row) => values[row],
});

const ifAny = (heading: string, values: Numbers | undefined): Column[] =>
  values ? [numbers(heading, values)] : [];

const inUnit = (heading: string, { distanceSuffix }: Plan): string =>
  heading + (distanceSuffix && ` (${distanceSuffix.trim()})`);

/** With a map, a name leads to its place there. */
function names(
  heading: string,
  plan: Plan,
  map: PlanMap | undefined,
  placeOf: (row: number) => Place,
): Column {
  const value = (row: number): string => {
    const { kind, index } = placeOf(row);
    return kind === 'site' ? plan.siteName(index) : plan.clientName(index);
  };
  const cell = (row: number): Node | string => {
    const place = placeOf(row);
    const isSite = place.kind === 'site';
    if (isSite && place.index === plan.open.rank.length) return element('em', '', value(row));
    if (!map) return value(row);
    const button = element('button', 'link', value(row));
    if (isSite) button.prepend(swatch(map.colourOf(place.index)));
    button.title = 'Show on the map';
    button.addEventListener('click', () => map.reveal(place));
    return button;
  };
  return { heading, value, cell };
}

function gauge(share: number): Node | string {
  if (Number.isNaN(share)) return NO_VALUE;
  const bar = element('i', '');
  bar.style.width = `${100 * Math.min(1, share)}%`;
  return element('span', '', formatPercent(share), element('span', 'gauge', bar));
}

function siteColumns(plan: Plan, map: PlanMap | undefined): Column[] {
  const { open, costs, loads, today, groups, ruled } = plan;
  const existing = new Set(today?.open.rank);
  const columns = [
    names('Site', plan, map, (index) => ({ kind: 'site', index })),
    ...(groups ? [{ heading: 'Group', value: (row: number) => groups[row], isBrief: true }] : []),
    numbers('Clients', open.clients),
    numbers('Demand served', open.demand),
  ];
  if (loads) {
    const value = (row: number): number => fullnessOf(plan, row);
    // A load is the demand served, unless the clients have loads of their own.
    const isDemand = open.demand.every((sum, at) => Math.abs(sum - loads.load[at]) <= 1e-9 * sum);
    if (!isDemand) columns.push(numbers('Load', loads.load));
    columns.push(...ifAny('Least load', ruled.minLoad));
    if (!ruled.minLoad || Array.from(loads.capacity).some(Number.isFinite)) {
      columns.push(numbers('Capacity', loads.capacity));
      columns.push({ heading: 'Full', value, cell: (row) => gauge(value(row)) });
    }
  }
  columns.push(
    numbers(inUnit('Mean distance', plan), open.meanDistance),
    numbers(inUnit('Longest distance', plan), open.longestDistance),
  );
  const { supplierRank } = ruled;
  if (supplierRank) {
    columns.push({
      heading: 'Supplier',
      value: (row) => plan.rankName(supplierRank[row]),
      isBrief: true,
    });
    columns.push(...ifAny(inUnit('From supplier', plan), ruled.supplierDistance));
  }
  if (costs) {
    columns.push(
      numbers('Cost to open', costs.toOpen),
      numbers('Cost to serve', costs.toServe),
      ...ifAny('Cost to handle', ruled.toHandle),
      ...ifAny('Cost to supply', ruled.toSupply),
      {
        heading: 'Total cost',
        value: (row) => totalCostOf(plan, row),
      },
    );
  }
  if (today) {
    const value = (row: number): string => (existing.has(open.rank[row]) ? 'stays' : 'opens');
    columns.push({ heading: 'Change', value, isBrief: true });
  }
  return columns;
}

/** A split client has a row for each of its parts. */
function clientColumns(plan: Plan, map: PlanMap | undefined): Column[] {
  const { trips, demand, today } = plan;
  const { clientOf, share } = trips;
  const columns: Column[] = [
    names('Client', plan, map, (row) => ({ kind: 'client', index: clientOf(row) })),
    names('Served by', plan, map, (row) => ({ kind: 'site', index: trips.site[row] })),
    { heading: 'Demand', value: (row) => demand[clientOf(row)] * (share?.[row] ?? 1) },
    {
      heading: inUnit('Distance', plan),
      value: (row) => (isServed(plan, row) ? trips.distance[row] : Infinity),
    },
  ];
  if (share) columns.push({ ...numbers('Share', share), cell: (row) => formatPercent(share[row]) });
  if (today) {
    const before = (row: number): string => today.siteName(today.trips.site[clientOf(row)]);
    columns.push(
      { heading: 'Today', value: (row) => (today.moved[clientOf(row)] ? before(row) : 'the same') },
      {
        heading: inUnit('Distance today', plan),
        value: (row) => today.trips.distance[clientOf(row)],
        like: (row) => trips.distance[row],
      },
    );
  }
  return columns;
}

/** Fills the tables of sites and clients, in place of what they held. */
export function showLists(plan: Plan, map: PlanMap | undefined): void {
  showTable(find(document, '#sites'), {
    rows: plan.open.rank.length,
    sortedBy: plan.groups ? 3 : 2,
    columns: siteColumns(plan, map),
  });
  showTable(find(document, '#clients'), {
    rows: plan.trips.site.length,
    sortedBy: 3,
    columns: clientColumns(plan, map),
  });
}
