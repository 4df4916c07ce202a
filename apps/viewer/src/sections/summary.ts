import type { Result } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { isGeographic } from '../data/places.js';
import { counted, formatGap, formatNumber } from '../format.js';
import { html, type Markup } from '../html.js';
import { verdictOf } from './verdict.js';

function figure(label: string, value: string, detail: string): Markup {
  return html`<div><dt>${label}</dt><dd class="value">${value}</dd><dd>${detail}</dd></div>`;
}

function distanceFigure(problem: Problem, { sites }: Result): Markup {
  let demand = 0;
  let travelled = 0;
  let longest = 0;
  for (const site of sites) {
    demand += site.demand;
    travelled += site.demand * site.meanDistance;
    longest = Math.max(longest, site.longestDistance);
  }
  const suffix = isGeographic(problem.distances) ? ' km' : '';
  return figure(
    'Mean distance',
    formatNumber(demand > 0 ? travelled / demand : 0) + suffix,
    `weighted by demand; longest ${formatNumber(longest)}${suffix}`,
  );
}

export function summarySection(problem: Problem, result: Result): Markup {
  const { headline, sentences } = verdictOf(result);
  const opening = formatNumber(result.openingCost);
  const serving = formatNumber(result.connectionCost);
  const candidates = counted(problem.sites.ids.length, 'candidate');
  const clients = counted(problem.clients.ids.length, 'client');
  const warnings = result.warnings.map((warning) => html`<li>${warning}</li>`);
  return html`<section id="summary" aria-label="Summary">
<dl class="figures">${[
    figure('Total cost', formatNumber(result.cost), `${opening} to open, ${serving} to serve`),
    figure('Proven gap', formatGap(result.gap), `lower bound ${formatNumber(result.lowerBound)}`),
    figure('Open sites', formatNumber(result.open.length), `of ${candidates}, for ${clients}`),
    distanceFigure(problem, result),
  ]}</dl>
<p class="verdict ${result.status}"><strong>${headline}</strong> ${sentences.join(' ')}</p>
${warnings.length > 0 && html`<ul class="notice" aria-label="Warnings">${warnings}</ul>`}
</section>`;
}
