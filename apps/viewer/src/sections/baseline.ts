import type { Baseline, Result } from '@roundtable/facility-location';
import type { Figure, Wording } from '@roundtable/facility-location/question';
import type { Problem } from '@roundtable/metrics';
import { nameOfSite } from '../data/extras.js';
import { distanceSuffix } from '../data/places.js';
import { formatNumber, formatShare, ROUNDING_GAP } from '../format.js';
import { html, type Markup } from '../html.js';
import { aimOf } from './aims.js';
import { figureList } from './summary.js';

const MOST_NAMES = 6;

function named(ids: readonly string[]): string {
  const rest = ids.length - MOST_NAMES;
  // An id may hold a comma.
  const names = ids.slice(0, MOST_NAMES).join(' · ') || 'none';
  return rest > 0 ? `${names} and ${formatNumber(rest)} more` : names;
}

function savingFigure({ cost, saving, lowerBound, certainSaving }: Baseline, aim: Wording): Figure {
  if (cost === null || saving === null) {
    return { label: 'Saving', value: 'unknown', detail: 'today some clients have no route' };
  }
  if (certainSaving !== undefined && lowerBound !== undefined) {
    return {
      label: aim.total === undefined ? 'Certain saving' : 'More demand covered for certain',
      value: certainSaving > 0 ? aim.amount(certainSaving, 'down') : 'none',
      detail: `today's ${aim.quantity} is at least ${aim.amount(lowerBound, 'down')}; the best found is ${aim.amount(cost)}`,
    };
  }
  const isWorse = saving < -ROUNDING_GAP * cost;
  const value = aim.amount(Math.abs(saving) > ROUNDING_GAP * cost ? Math.abs(saving) : 0);
  if (aim.total !== undefined) {
    const today = formatShare(aim.total - cost, aim.total);
    const label = isWorse ? 'Less demand covered' : 'More demand covered';
    return { label, value, detail: `today's sites cover ${today}` };
  }
  const today = `today's ${aim.quantity} of ${aim.amount(cost)}`;
  return {
    label: isWorse ? 'Increase' : 'Saving',
    value,
    detail: cost > 0 ? `${formatShare(Math.abs(saving), cost)} of ${today}` : `on ${today}`,
  };
}

export function baselineSection(problem: Problem, result: Result, unit?: string): Markup {
  const { baseline } = result;
  if (!baseline) return html``;
  const { ids, demands } = problem.clients;
  const moved = new Set(baseline.moved);
  const opens = new Set(baseline.opens);
  const total = demands.reduce((sum, demand) => sum + demand, 0);
  const moving = demands.reduce((sum, demand, at) => sum + (moved.has(ids[at]) ? demand : 0), 0);
  const listed = (label: string, sites: readonly string[]): Figure => ({
    label,
    value: formatNumber(sites.length),
    detail: named(sites),
  });
  const fault = baseline.isUndecided
    ? html`No assignment was found under which today's sites meet`
    : html`Today's sites do not meet`;
  return html`<section id="baseline" aria-labelledby="baseline-heading">
<h2 id="baseline-heading">Compared with today</h2>
${figureList([
  savingFigure(baseline, aimOf(result, distanceSuffix(problem, unit))),
  listed('Sites that open', result.sites.filter(({ id }) => opens.has(id)).map(nameOfSite)),
  listed('Sites that close', baseline.closes),
  {
    label: 'Clients that move',
    value: formatNumber(moved.size),
    detail: `${formatShare(moving, total, Math.round)} of demand`,
  },
])}
${!baseline.isFeasible && html`<p class="notice">${fault} the limits that the plan must keep to, so the two are not compared on equal terms.</p>`}
</section>`;
}
