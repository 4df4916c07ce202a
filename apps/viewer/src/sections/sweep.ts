import type { Result, RuleSweep, Sweep } from '@roundtable/facility-location';
import {
  capitalised,
  formatCompact,
  formatExactShare,
  formatNumber,
  formatPercent,
} from '../format.js';
import { html, type Markup } from '../html.js';
import { aimOf } from './aims.js';
import { axisAround, type Corner, depthOf, percentOf, plot, plotRow, plotTable } from './plot.js';
import { distancesOf } from './summary.js';

const MOST_LABELS = 8;

type AnySweep = Sweep | RuleSweep;

interface SweepWords {
  /** What the values are, at the head of their column and in "What the … changes". */
  readonly term: string;
  readonly subject: string;
  /** A value in the table and on the axis. */
  value(value: number): string;
  tick(value: number): string;
  /** Follows "The plan with 3 sites". */
  condition(value: number): string;
}

export function wordsOfSweep(sweep: AnySweep, suffix: string): SweepWords {
  const plain = (term: string, condition: SweepWords['condition']): SweepWords => ({
    term,
    subject: term,
    value: formatNumber,
    tick: formatCompact,
    condition,
  });
  switch (sweep.over) {
    case 'open':
      return { ...plain('sites to open', () => ''), subject: 'number of sites' };
    case 'openingCost':
      return plain('opening cost', (cost) => `, at an opening cost of ${formatNumber(cost)}`);
    case 'budget':
      return plain('budget', (budget) => `, on a budget of ${formatNumber(budget)}`);
    case 'service': {
      const within = `within ${formatNumber(sweep.within ?? 0)}${suffix}`;
      return {
        term: `share ${within}`,
        subject: 'service level',
        value: formatExactShare,
        tick: formatExactShare,
        condition: (share) => `, for ${formatExactShare(share)} ${within}`,
      };
    }
  }
}

/** Where each value lies, from 0 to 100. Costs such as 1, 10 and 100 are spread by their ratios. */
function positionsOf({ over, values }: AnySweep): number[] {
  const isLogarithmic = over === 'openingCost' && Math.min(...values) > 0;
  const warped = values.map(isLogarithmic ? Math.log : Number);
  const low = Math.min(...warped);
  const span = Math.max(...warped) - low;
  return warped.map((value) => (span > 0 ? (100 * (value - low)) / span : 50));
}

function curve(sweep: AnySweep, suffix: string): Markup {
  const words = wordsOfSweep(sweep, suffix);
  const { values, results } = sweep;
  const aim = aimOf(results[0], suffix);
  const { total } = aim;
  // Planners think of what is covered, where the solver minimises what is not.
  const height = (result: Result, key: 'cost' | 'lowerBound'): number =>
    total ? 1 - result[key] / total : result[key];
  const x = positionsOf(sweep);
  const order = [...values.keys()].sort((a, b) => x[a] - x[b]);
  const [found, proven] = (['cost', 'lowerBound'] as const).map((key) =>
    order.map((at): Corner => [x[at], height(results[at], key)]),
  );
  const around = axisAround([...found, ...proven].map(([, y]) => y));
  const shares = { ticks: around.ticks.filter((tick) => tick < 1 + 1e-9), label: formatPercent };
  const axis = total ? shares : around;
  const labelled: number[] = [];
  for (const at of order) {
    if (labelled.every((other) => x[at] - x[other] >= 100 / MOST_LABELS)) labelled.push(at);
  }
  return plot({
    description: `${aim.figures[0].label} for each value. The table beside it has the figures.`,
    axis,
    lines: [
      { name: aim.figures[0].label, style: 'cost', corners: found },
      { name: total ? 'Proven ceiling' : 'Proven lower bound', style: 'bound', corners: proven },
    ],
    band: [...found, ...[...proven].reverse()],
    dividers: labelled.map((at) => ({ x: x[at], label: words.tick(values[at]) })),
    marks: results.map((result, at) => {
      const y = percentOf(depthOf(axis, height(result, 'cost')));
      return html`<circle data-point="${at}" cx="${percentOf(x[at])}" cy="${y}" r="5"><title>${words.value(values[at])}: ${aimOf(result, suffix).figures[0].value}</title></circle>`;
    }),
    below: html`<figcaption>${capitalised(words.term)}</figcaption>`,
  });
}

/** The point to show at first: the bottom of a curve that dips, and otherwise the middle one. */
function firstChoice({ results }: AnySweep): number {
  const costs = results.map(({ cost }) => cost);
  const least = Math.min(...costs);
  const dips = least < costs[0] && least < costs[costs.length - 1];
  return dips ? costs.indexOf(least) : (costs.length - 1) >> 1;
}

/** The curve and its table. `suffix` follows a distance. */
export function sweepSection(sweep: AnySweep, suffix: string): Markup {
  const { over, values, results, skipped } = sweep;
  const words = wordsOfSweep(sweep, suffix);
  const sites = (cell: string): string[] => (over === 'open' ? [] : [cell]);
  const rows = results.map((result, at) =>
    plotRow(
      html`<button type="button" class="link" data-point="${at}">${words.value(values[at])}</button>`,
      [
        ...sites(formatNumber(result.open.length)),
        ...aimOf(result, suffix).figures.map(({ value }) => value),
        formatNumber(distancesOf(result).mean) + suffix,
      ],
    ),
  );
  const labels = aimOf(results[0], suffix).figures.map(({ label }) => label);
  const headings = [capitalised(words.term), ...sites('Sites'), ...labels, 'Mean distance'];
  const gaps = skipped.map(
    ({ value, reason }) => html`<li>No plan for ${words.value(value)}: ${reason}</li>`,
  );
  return html`<section id="sweep" data-first="${firstChoice(sweep)}">
<h2 id="sweep-heading">What the ${words.subject} changes</h2>
<p class="caption">Choose a point or a row to see its plan below.</p>
<div class="panel split">
${curve(sweep, suffix)}
${plotTable('sweep-heading', headings, rows)}
</div>
${gaps.length > 0 && html`<ul class="notice" aria-label="Values without a plan">${gaps}</ul>`}
</section>`;
}
