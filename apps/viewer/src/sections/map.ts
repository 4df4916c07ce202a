import type { PointDistances } from '@roundtable/metrics';
import { html, type Markup } from '../html.js';

/** The canvas and controls that the plan and the replay both use. */
export function mapFrame(id: string, label: string): Markup {
  return html`<div class="map" id="${id}">
<div class="surface" tabindex="0" role="application" aria-label="${label}. Arrow keys pan, plus and minus zoom, 0 shows everything, Enter picks the point nearest the centre."><canvas></canvas></div>
<div class="zoom">
<button type="button" class="zoom-in" aria-label="Zoom in">+</button>
<button type="button" class="zoom-out" aria-label="Zoom out">−</button>
<button type="button" class="zoom-fit" aria-label="Fit everything">Fit</button>
</div>
<div class="scale" hidden></div>
<div class="card picked" role="status"></div>
<div class="card tooltip" role="tooltip"></div>
</div>`;
}

export function mapSection({ dimension, sites }: PointDistances): Markup {
  const flattened = `The ${dimension} dimensions are drawn on their two principal axes, so points may be further apart than they look.`;
  return html`<section id="map" aria-label="Map">
${mapFrame('plan-map', 'Map of the plan')}
<ul class="key">
<li><i class="site"></i>Open site (a plain dot when crowded)</li>
<li><i class="client"></i>Client, in the colour of its site</li>
${sites && html`<li><i class="candidate"></i>Candidate left closed</li>`}
<li class="hint">Drag to pan, scroll or pinch to zoom, click a point for its details.</li>
</ul>
${dimension > 2 && html`<p class="caption">${flattened}</p>`}
</section>`;
}
