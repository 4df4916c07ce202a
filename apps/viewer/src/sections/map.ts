import type { PointDistances, Problem } from '@roundtable/metrics';
import { html, type Markup } from '../html.js';

/** The canvas and controls that the plan and the replay both use. */
export function mapFrame(id: string, label: string, moreButtons?: Markup): Markup {
  return html`<div class="map" id="${id}">
<div class="surface" tabindex="0" role="application" aria-label="${label}. Arrow keys pan, plus and minus zoom, 0 shows everything, Enter picks the point nearest the centre."><canvas></canvas></div>
<div class="zoom">
<button type="button" class="zoom-in" aria-label="Zoom in">+</button>
<button type="button" class="zoom-out" aria-label="Zoom out">−</button>
<button type="button" class="zoom-fit" aria-label="Fit everything">Fit</button>${moreButtons}
</div>
<div class="scale" hidden></div>
<div class="card picked" role="status"></div>
<div class="card tooltip" role="tooltip"></div>
</div>`;
}

const views = { plan: 'This plan', today: 'Today', moves: 'Who moves' };

/** The page's script shows those that a plan needs. */
const marks = {
  unserved: 'Not served',
  shared: 'Smaller part of a split client',
  supplier: 'Supplier, with a line to each site that it supplies',
  opens: 'New site',
  closes: 'Site that closes',
};

function remarksOn(
  { dimension, clients, sites }: PointDistances,
  roads?: Problem['roads'],
): string[] {
  const isUnknown = (side?: Float64Array): boolean => side?.some(Number.isNaN) === true;
  return [
    dimension > 2 &&
      `The ${dimension} dimensions are drawn on their two principal axes, so points may be further apart than they look.`,
    isUnknown(clients) && 'Clients without a position are not drawn.',
    isUnknown(sites) && 'Sites without a position are not drawn.',
    roads && 'Distances run along the roads; a straight line only joins the two ends of a trip.',
    roads?.credit && `Roads: ${roads.credit}`,
  ].filter((remark) => typeof remark === 'string');
}

export function mapSection(points: PointDistances, roads?: Problem['roads']): Markup {
  const remarks = remarksOn(points, roads);
  return html`<section id="map" aria-label="Map">
<div class="views" role="group" aria-label="What the map shows" hidden>${Object.entries(views).map(([view, label]) => html`<button type="button" value="${view}">${label}</button>`)}</div>
${mapFrame('plan-map', 'Map of the plan')}
<ul class="key">
<li><i class="site"></i>Open site (a plain dot when crowded)</li>
<li><i class="client"></i>Client, in the colour of its site</li>
${points.sites && html`<li><i class="candidate"></i>Candidate left closed</li>`}
${Object.entries(marks).map(([mark, label]) => html`<li data-mark="${mark}" hidden><i class="${mark}"></i>${label}</li>`)}
<li class="hint">Drag to pan, scroll or pinch to zoom, click a point for its details.</li>
</ul>
${remarks.length > 0 && html`<p class="caption">${remarks.join(' ')}</p>`}
</section>`;
}
