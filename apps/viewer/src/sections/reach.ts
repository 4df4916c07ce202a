import type { Result } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { distanceSuffix } from '../data/places.js';
import type { Service } from '../data/trips.js';
import { formatCompact, formatNumber, formatPercent, formatShare, roundStep } from '../format.js';
import { html, type Markup } from '../html.js';
import { type Corner, type Line, plot, plotRow, plotTable, staircase } from './plot.js';

/** The curve is worked out at this many distances from one row of the table to the next. */
const STEPS_PER_ROW = 40;
const LEAST_ROWS = 3;

/** The demand served within 0, 1, … `steps` times `step`. */
function demandWithin(
  { clients }: Problem,
  { assignments }: Service,
  step: number,
  steps: number,
): Float64Array {
  const within = new Float64Array(steps + 1);
  let at = 0;
  for (const { client, distance, share = 1 } of assignments) {
    while (at < clients.ids.length && clients.ids[at] !== client) at++;
    within[Math.max(0, Math.ceil(distance / step - 1e-9))] += share * clients.demands[at];
  }
  for (let index = 1; index <= steps; index++) within[index] += within[index - 1];
  return within;
}

/** The share of demand within each distance of its site, in the plan and today. */
export function reachSection(problem: Problem, result: Result, unit?: string): Markup {
  const services = [result, ...(result.baseline ? [result.baseline] : [])];
  const longest = services
    .flatMap(({ assignments }) => assignments)
    .reduce((most, { distance }) => Math.max(most, distance), 0);
  const total = problem.clients.demands.reduce((sum, demand) => sum + demand, 0);
  if (longest === 0 || total === 0) return html``;
  const suffix = distanceSuffix(problem, unit);
  const rowStep = roundStep(longest / LEAST_ROWS);
  const rowCount = Math.ceil(longest / rowStep - 1e-12);
  const steps = rowCount * STEPS_PER_ROW;
  const curves = services.map((each) =>
    demandWithin(problem, each, rowStep / STEPS_PER_ROW, steps),
  );
  const lines = curves.map((curve, index): Line => {
    const points = Array.from(curve, (part, at): Corner => [(100 * at) / steps, part / total]);
    const corners = staircase(points.filter(([, y], at) => y !== points[at - 1]?.[1]));
    return { corners, name: index ? 'Today' : 'This plan', style: index ? 'today' : 'cost' };
  });
  const marks = Array.from({ length: rowCount + 1 }, (_, row) => row);
  const rows = marks.slice(1).map((row) =>
    plotRow(
      formatNumber(row * rowStep) + suffix,
      curves.map((curve) => formatShare(curve[row * STEPS_PER_ROW], total)),
    ),
  );
  return html`<section id="reach">
<h2 id="reach-heading">Demand within each distance</h2>
<p class="caption">The share of all demand that is served from no further away.</p>
<div class="panel split">
${plot({
  description: 'The share of demand within each distance. The table beside it has the figures.',
  axis: { ticks: [0, 0.25, 0.5, 0.75, 1], label: formatPercent },
  lines,
  dividers: marks.map((row) => ({
    x: (100 * row) / rowCount,
    label: formatCompact(row * rowStep),
  })),
  below: html`<figcaption>Distance${suffix && ` (${suffix.trim()})`}</figcaption>`,
})}
${plotTable('reach-heading', ['Within', ...lines.map(({ name }) => name)], rows)}
</div>
</section>`;
}
