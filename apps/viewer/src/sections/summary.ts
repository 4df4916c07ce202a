import type { Result } from '@roundtable/facility-location';
import { type Figure, meanDistanceOf, type Wording } from '@roundtable/facility-location/question';
import type { Problem } from '@roundtable/metrics';
import { distanceSuffix } from '../data/places.js';
import { counted, formatNumber, formatShare } from '../format.js';
import { html, type Markup } from '../html.js';
import { aimOf } from './aims.js';
import { verdictOf } from './verdict.js';

export function figureList(figures: readonly Figure[]): Markup {
  return html`<dl class="figures">${figures.map(
    ({ label, value, detail }) =>
      html`<div><dt>${label}</dt><dd class="value">${value}</dd><dd>${detail}</dd></div>`,
  )}</dl>`;
}

/** Of the demand that is served. */
export function distancesOf(result: Result): { mean: number; longest: number } {
  const longest = result.sites.reduce((most, site) => Math.max(most, site.longestDistance), 0);
  return { mean: meanDistanceOf(result), longest };
}

const clientsAre = (count: number): string =>
  `${counted(count, 'client')} ${count === 1 ? 'is' : 'are'}`;

function leftOut({ coverage, unserved = [] }: Result, aim: Wording): string[] {
  if (!coverage) return [];
  const { total, covered } = coverage;
  const missed = total - covered;
  if (unserved.length === 0 && missed <= total * 1e-9) return ['No client is left out.'];
  const state = aim.leftOut ?? 'left unserved';
  const share = formatShare(missed, total, Math.ceil);
  return [
    `A demand of ${formatNumber(missed)} (${share}) is ${state}.`,
    ...(unserved.length > 0 ? [`${clientsAre(unserved.length)} without a site.`] : []),
  ];
}

function fullness({ sites, assignments }: Result): string[] {
  const limited = sites.filter(({ capacity }) => capacity !== undefined);
  if (limited.length === 0) return [];
  const total = (key: 'load' | 'capacity'): number =>
    limited.reduce((sum, site) => sum + (site[key] ?? 0), 0);
  const which = limited.length < sites.length ? 'sites that have a limit' : 'open sites';
  const used = formatShare(total('load'), total('capacity'), Math.round);
  const shared = assignments.filter(({ client }, at) => client === assignments[at + 1]?.client);
  const split = new Set(shared.map(({ client }) => client)).size;
  return [
    `The ${which} use ${used} of their capacity.`,
    ...(split > 0 ? [`${clientsAre(split)} split.`] : []),
  ];
}

export function summarySection(problem: Problem, result: Result, unit?: string): Markup {
  const suffix = distanceSuffix(problem, unit);
  const aim = aimOf(result, suffix);
  const { mean, longest } = distancesOf(result);
  const isFree = result.sites.some(({ near }) => near !== undefined);
  const choice = isFree ? 'placed freely' : `of ${counted(problem.sites.ids.length, 'candidate')}`;
  const clients = counted(problem.clients.ids.length, 'client');
  const weights = result.unserved?.length ? 'of the demand served' : 'weighted by demand';
  const remarks = [...leftOut(result, aim), ...fullness(result)];
  const warnings = result.warnings.map((warning) => html`<li>${warning}</li>`);
  return html`<section id="summary" aria-label="Summary">
${figureList([
  ...aim.figures,
  {
    label: 'Open sites',
    value: formatNumber(result.open.length),
    detail: `${choice}, for ${clients}`,
  },
  {
    label: 'Mean distance',
    value: formatNumber(mean) + suffix,
    detail: `${weights}; longest ${formatNumber(longest)}${suffix}`,
  },
])}
${verdictOf(result, aim)}
${remarks.length > 0 && html`<p class="remarks">${remarks.join(' ')}</p>`}
${warnings.length > 0 && html`<ul class="notice" aria-label="Warnings">${warnings}</ul>`}
</section>`;
}
