// The frame of every chart. Positions are percentages, so a chart fits any width while its text
// keeps its size.
import { formatCompact, roundStep } from '../format.js';
import { html, type Markup } from '../html.js';

export type Corner = readonly [x: number, y: number];

export interface Axis {
  readonly ticks: readonly number[];
  readonly label: (tick: number) => string;
}

export interface Line {
  readonly name: string;
  readonly style: 'cost' | 'bound' | 'today';
  /** `x` runs from 0 to 100, and `y` is a value on the axis. */
  readonly corners: readonly Corner[];
}

export interface Plot {
  readonly description: string;
  readonly axis: Axis;
  /** Where they meet, the first is on top. */
  readonly lines: readonly Line[];
  /** The outline of an area to shade. */
  readonly band?: readonly Corner[];
  /** Upright rules, with what to write beneath them. */
  readonly dividers: readonly { readonly x: number; readonly label?: string }[];
  readonly marks?: readonly Markup[];
  readonly below: Markup;
}

export const percentOf = (position: number): string => `${position.toFixed(2)}%`;

export function axisAround(values: readonly number[]): Axis {
  const low = Math.min(...values);
  const high = Math.max(...values);
  // A narrower range would give ticks whose labels read the same.
  const step = roundStep(Math.max(high - low, high / 100) / 2.5 || 1);
  const first = Math.max(0, Math.ceil(low / step) - 1);
  const last = Math.floor(high / step) + 1;
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => (first + at) * step);
  return { ticks, label: formatCompact };
}

/** How far down the chart a value lies, from 0 to 100. */
export function depthOf({ ticks }: Axis, value: number): number {
  const top = ticks[ticks.length - 1];
  return (100 * (top - value)) / (top - ticks[0]);
}

/** A line that holds each value until the next, and the last to the right edge. */
export function staircase(points: readonly Corner[]): Corner[] {
  return points.flatMap(([x, y], at): Corner[] => [
    [x, y],
    [points[at + 1]?.[0] ?? 100, y],
  ]);
}

export function plot({ description, axis, lines, band, dividers, marks, below }: Plot): Markup {
  const path = (corners: readonly Corner[]): string =>
    corners.map(([x, y]) => `${x.toFixed(2)},${depthOf(axis, y).toFixed(2)}`).join(' ');
  const grid = axis.ticks.map((tick) => {
    const at = percentOf(depthOf(axis, tick));
    return html`<line x2="100%" y1="${at}" y2="${at}"/><text x="-8" y="${at}">${axis.label(tick)}</text>`;
  });
  const rules = dividers.map(({ x, label }) => {
    const at = percentOf(x);
    return html`<line y2="100%" x1="${at}" x2="${at}"/>${label !== undefined && html`<text class="below" x="${at}" y="100%" dy="14">${label}</text>`}`;
  });
  return html`<figure class="plot">
<ul class="key">${lines.map(({ name, style }) => html`<li><i class="${style}"></i>${name}</li>`)}</ul>
<svg role="img" aria-label="${description}">${grid}${rules}
<svg viewBox="0 0 100 100" preserveAspectRatio="none">
${band && html`<polygon points="${path(band)}"/>`}
${[...lines].reverse().map(({ style, corners }) => html`<polyline class="${style}" points="${path(corners)}"/>`)}
</svg>${marks}</svg>
${below}
</figure>`;
}

/** A table that stands beside a chart. The first cell of each row is its heading. */
export function plotTable(
  labelledBy: string,
  headings: readonly string[],
  rows: readonly Markup[],
): Markup {
  return html`<div class="scroller" tabindex="0" role="group" aria-labelledby="${labelledBy}"><table>
<thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>${rows}</tbody>
</table></div>`;
}

export function plotRow(heading: Markup | string, cells: readonly string[]): Markup {
  return html`<tr><th scope="row">${heading}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
}
