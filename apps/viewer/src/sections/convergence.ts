import type { Progress, Result } from '@roundtable/facility-location';
import { formatCompact, formatNumber, roundStep } from '../format.js';
import { html, type Markup } from '../html.js';
import { stepLabels } from './step-labels.js';

/** `x` runs from 0 to 100. */
interface Sample extends Progress {
  readonly x: number;
}

/** Gives each step an equal width, and spreads the improvements it made evenly over it. */
function samplesOf({ steps, convergence }: Result): Sample[] {
  const bands = steps.map((): Progress[] => []);
  let current = 0;
  for (const progress of convergence) {
    const band = steps.findIndex(({ step }, at) => at >= current && step === progress.step);
    current = Math.max(current, band);
    bands[current]?.push(progress);
  }
  return bands.flatMap((band, index) => {
    const last = band.at(-1);
    const end = steps[index];
    if (last?.cost !== end.cost || last.lowerBound !== end.lowerBound) band.push(end);
    // The first step has nothing to improve on: the lines start from where it ended.
    if (index === 0) return [{ ...end, x: 0 }];
    return band.map((progress, at) => ({
      ...progress,
      x: (100 * (index + (at + 1) / (band.length + 1))) / steps.length,
    }));
  });
}

function ticksAround(values: readonly number[]): number[] {
  const low = Math.min(...values);
  const high = Math.max(...values);
  // A narrower range would give ticks whose labels read the same.
  const step = roundStep(Math.max(high - low, high / 100) / 2.5 || 1);
  const first = Math.max(0, Math.ceil(low / step) - 1);
  const last = Math.floor(high / step) + 1;
  return Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
}

/** The corners of a line that holds each value until the next, and the last to the right edge. */
function staircase(points: readonly (readonly [number, number])[]): string[] {
  return points.flatMap(([x, y], at) =>
    [x, points[at + 1]?.[0] ?? 100].map((corner) => `${corner.toFixed(2)},${y.toFixed(2)}`),
  );
}

/** Positions are percentages, so the chart fits any width while its text keeps its size. */
export function convergenceChart(result: Result): Markup {
  const samples = samplesOf(result);
  if (samples.length === 0) return html``;
  const ticks = ticksAround(samples.flatMap((s) => [s.lowerBound, s.cost ?? s.lowerBound]));
  const top = ticks[ticks.length - 1];
  const y = (value: number): number => (100 * (top - value)) / (top - ticks[0]);
  const planned = samples.filter((sample) => sample.cost !== null);
  const boundLine = (part: readonly Sample[]): string[] =>
    staircase(part.map(({ x, lowerBound }) => [x, y(lowerBound)]));
  const costLine = staircase(planned.map(({ x, cost }) => [x, y(cost ?? 0)]));
  const grid = ticks.map((tick) => {
    const at = `${y(tick).toFixed(2)}%`;
    return html`<line x2="100%" y1="${at}" y2="${at}"/><text x="-8" y="${at}">${formatCompact(tick)}</text>`;
  });
  const dividers = result.steps.slice(1).map((_, index) => {
    const at = `${((100 * (index + 1)) / result.steps.length).toFixed(2)}%`;
    return html`<line y2="100%" x1="${at}" x2="${at}"/>`;
  });
  const description = `The cost ends at ${formatNumber(result.cost)} and the lower bound at ${formatNumber(result.lowerBound)}.`;
  return html`<figure class="convergence">
<ul class="key"><li><i class="cost"></i>Cost found</li><li><i class="bound"></i>Proven lower bound</li></ul>
<svg role="img" aria-label="${description}">${grid}${dividers}
<svg viewBox="0 0 100 100" preserveAspectRatio="none">
<polygon points="${[...costLine, ...boundLine(planned).reverse()].join(' ')}"/>
<polyline class="cost" points="${costLine.join(' ')}"/>
<polyline class="bound" points="${boundLine(samples).join(' ')}"/>
</svg></svg>
<ol>${result.steps.map(({ step }) => html`<li>${stepLabels[step]}</li>`)}</ol>
</figure>`;
}
