// A result in the planner's terms, which differ by objective.
import type { Objective, Result } from '@roundtable/facility-location';
import { counted, formatNumber, listed } from '../terminal/wording.js';

/** What `cost` measures, as the head of a column. */
export const QUANTITIES: Readonly<Record<Objective, string>> = {
  cost: 'Cost',
  coverage: 'Uncovered',
  fewest: 'Sites',
  worst: 'Longest distance',
};

/** To a tenth of a percent, rounded so that it claims no more than is known. */
export function percent(part: number, total: number, way: 'down' | 'up' = 'down'): string {
  const tenths = total > 0 ? (1000 * part) / total : 1000;
  return `${(way === 'up' ? Math.ceil(tenths - 1e-9) : Math.floor(tenths + 1e-9)) / 10}%`;
}

/** `suffix` is the unit of a distance, with its space. */
export function headline(result: Result, suffix = ''): string {
  const { objective, cost, openingCost, connectionCost, unservedCost, coverage, sites } = result;
  const demand = sites.reduce((sum, site) => sum + site.demand, 0);
  const travel = sites.reduce((sum, site) => sum + site.demand * site.meanDistance, 0);
  const mean = `The mean distance is ${formatNumber(demand > 0 ? travel / demand : 0)}${suffix}.`;
  if (objective === 'fewest')
    return `It covers every client with ${counted(cost, 'site')}. ${mean}`;
  if (objective === 'worst')
    return `The longest distance is ${formatNumber(cost)}${suffix}. ${mean}`;
  if (objective === 'coverage' && coverage) {
    const { covered, total } = coverage;
    const amounts = `${formatNumber(covered)} of ${formatNumber(total)}`;
    return `It covers ${percent(covered, total)} of demand (${amounts}). ${mean}`;
  }
  const unserved = unservedCost === undefined ? '' : ` + unserved ${formatNumber(unservedCost)}`;
  return `Cost ${formatNumber(cost)} = opening ${formatNumber(openingCost)} + connection ${formatNumber(connectionCost)}${unserved}`;
}

/** What a lower bound says, as a clause. */
export function limitOf({ objective, coverage, open, cost }: Result, bound: number): string {
  const no = open.length === 1 ? 'no single site' : `no ${counted(open.length, 'site')}`;
  const s = open.length === 1 ? 's' : '';
  if (objective === 'fewest') return `it takes at least ${counted(bound, 'site')}`;
  if (objective === 'worst') return `${no} bring${s} it below ${formatNumber(bound)}`;
  if (objective !== 'coverage' || !coverage)
    return `no plan costs less than ${formatNumber(bound)}`;
  const most = percent(coverage.total - bound, coverage.total, 'up');
  return `${no} cover${s} more${bound < cost * (1 - 1e-6) ? ` than ${most}` : ''}`;
}

/** Who is left out, and how full the sites are. */
export function describeService({
  objective,
  unserved,
  coverage,
  sites,
  assignments,
}: Result): string[] {
  const lines: string[] = [];
  if (unserved?.length) {
    const label = objective === 'coverage' ? 'Not covered' : 'Unserved';
    lines.push(`${label}, ${counted(unserved.length, 'client')}: ${listed(unserved, 100)}`);
  }
  if (coverage && !objective) {
    lines.push(`It serves ${percent(coverage.covered, coverage.total)} of demand.`);
  }
  const limited = sites.flatMap(({ id, load = 0, capacity }) =>
    capacity ? { id, load, capacity } : [],
  );
  if (limited.length === 0) return lines;
  const load = limited.reduce((sum, site) => sum + site.load, 0);
  const capacity = limited.reduce((sum, site) => sum + site.capacity, 0);
  const full = limited.filter((site) => site.load >= 0.99 * site.capacity).map(({ id }) => id);
  const fullest = full.length > 0 ? ` At 99% or more: ${listed(full, 80)}` : '';
  lines.push(`The sites are ${percent(load, capacity)} full.${fullest}`);
  const shared = assignments.filter(({ client }, at) => client === assignments[at + 1]?.client);
  const split = new Set(shared.map(({ client }) => client)).size;
  return split > 0 ? [...lines, `Split between sites: ${counted(split, 'client')}.`] : lines;
}

export function describeBaseline({ baseline, objective, coverage }: Result): string[] {
  if (!baseline) return [];
  const { open, cost, saving, opens, closes, moved, isFeasible } = baseline;
  const today = `Today, with ${counted(open.length, 'site')}${isFeasible ? '' : ' that miss the terms'}`;
  const lines = ['', `${today}: some clients have no route.`];
  if (cost !== null && saving !== null) {
    const size = formatNumber(Math.abs(saving));
    if (objective === 'coverage' && coverage) {
      const covered = percent(coverage.total - cost, coverage.total);
      lines[1] = `${today}: ${covered} covered. The plan covers ${size} ${saving < 0 ? 'less' : 'more'}.`;
    } else if (objective === 'fewest') {
      lines[1] = `${today}: the plan has ${size} ${saving < 0 ? 'more' : 'fewer'}.`;
    } else {
      const state = `${QUANTITIES[objective ?? 'cost'].toLowerCase()} ${formatNumber(cost)}`;
      const share = cost > 0 ? ` (${percent(Math.abs(saving), cost)})` : '';
      lines[1] = `${today}: ${state}. The plan ${saving < 0 ? 'adds' : 'saves'} ${size}${share}.`;
    }
  }
  if (opens.length > 0) lines.push(`Opens: ${listed(opens)}`);
  if (closes.length > 0) lines.push(`Closes: ${listed(closes)}`);
  return [...lines, `Served from elsewhere: ${counted(moved.length, 'client')}.`];
}
