// Draws a statechart. The page's script lights its states.
import type { ChartState } from '@roundtable/core';
import { boxesIn, namedIn, transitionsIn } from '../data/statechart.js';
import {
  PAGE_WIDTH,
  type Placed,
  type Point,
  place,
  type Route,
  type Size,
} from '../data/statechart-layout.js';
import { html, type Markup } from '../html.js';

/** The chart is set in a font of fixed width, so that sizes are known without a browser. */
const [NAME_LETTER, LETTER, LINE] = [7.9, 6.7, 15];
const PADDING = 9;
/** Beside a name, for the number of nodes. */
const COUNT_WIDTH = 54;
const LONGEST_LINE = 44;
/** A larger chart shows only the names of its states, and the rest when pointed at. */
const MOST_STATES_IN_FULL = 10;

const shortened = (line: string): string =>
  line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE - 1)}…` : line;

const sizeOf = (lines: readonly string[]): Size => ({
  width: LETTER * Math.max(0, ...lines.map((line) => shortened(line).length)),
  height: LINE * lines.length,
});

const textOf = (lines: readonly string[], x: number, top: number): Markup[] =>
  lines.map(
    (line, at) => html`<text x="${x}" y="${top + LINE * (at + 0.75)}">${shortened(line)}</text>`,
  );

const spot = (a: Point, b = a): string =>
  `${Math.round((a.x + b.x) / 2)} ${Math.round((a.y + b.y) / 2)}`;

/** Rounds the corners of a route. */
function curveOf(route: readonly Point[]): string {
  const bends = route
    .slice(1, -1)
    .map(
      (corner, at) => `L${spot(route[at], corner)}Q${spot(corner)} ${spot(corner, route[at + 2])}`,
    );
  return `M${spot(route[0])}${bends.join('')}L${spot(route[route.length - 1])}`;
}

export function statechart(root: ChartState, id: string): Markup | undefined {
  const boxes = boxesIn(root);
  if (boxes.length === 0) return undefined;
  const { arrows, loops } = transitionsIn(root);
  const isInFull = boxes.filter(({ type }) => type === 'atomic').length <= MOST_STATES_IN_FULL;
  const shown = (lines: readonly string[]): readonly string[] =>
    isInFull ? lines.filter(Boolean) : [];
  const linesOf = (state: ChartState): string[] => [
    ...(['entry', 'exit'] as const).flatMap((moment) =>
      namedIn(state[moment]) ? `${moment} / ${namedIn(state[moment])}` : [],
    ),
    ...(loops.get(state) ?? []),
  ];

  const whole = place(root, arrows, {
    ofLabel: ({ labels }) => sizeOf(shown(labels)),
    ofState(state) {
      if (state === root) return { width: 0, height: 0 };
      const { width, height } = sizeOf(shown(linesOf(state)));
      const heading = NAME_LETTER * shortened(state.key).length + COUNT_WIDTH;
      const below = state.states.length > 0 ? -PADDING / 2 : PADDING;
      return {
        width: Math.max(heading, width) + 2 * PADDING,
        height: PADDING + LINE + height + below,
      };
    },
  });

  function drawRoute({ arrow: { labels }, points, middle }: Route): Markup {
    const { width, height } = sizeOf(shown(labels));
    const label = html`<g class="arrow-label" transform="translate(${spot(middle)})"><rect x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}"/>${textOf(shown(labels), 0, -height / 2)}</g>`;
    return html`<g><title>${labels.join('\n')}</title><path class="arrow" d="${curveOf(points)}" marker-end="url(#${id}-head)"/>${width > 0 && label}</g>`;
  }

  function drawInside({ state: { initial }, inside, routes }: Placed): Markup {
    const states = inside.map((placed) => {
      const { state, width, height } = placed;
      const lines = linesOf(state);
      return html`<g transform="translate(${spot(placed)})">
<g class="state ${state.type}" data-box="${boxes.indexOf(state)}"><title>${[state.path, ...lines].join('\n')}</title>
<rect width="${Math.ceil(width)}" height="${Math.ceil(height)}" rx="${state.type === 'final' ? 16 : 7}"/>
${state.path === initial && html`<path d="M-9 10l8 6l-8 6z"/>`}
<text class="name" x="${PADDING}" y="${PADDING + 12}">${shortened(state.key)}</text>
${state.states.length === 0 && html`<text class="population" x="${Math.ceil(width) - PADDING}" y="${PADDING + 12}"></text>`}
${textOf(shown(lines), PADDING, PADDING + LINE + 1)}</g>${drawInside(placed)}</g>`;
    });
    return html`${routes.map(drawRoute)}${states}`;
  }

  // A chart that is a little too wide for the page is drawn smaller; a wider one scrolls.
  const [width, height] = [whole.width, whole.height].map(Math.ceil);
  const zoom = Math.min(1, Math.max(0.8, PAGE_WIDTH / width));
  const anywhere = loops.get(root) ?? [];
  return html`<details class="statechart" open><summary>Statechart, with the nodes in each state</summary>
<div class="scroller" tabindex="0" role="group" aria-label="Statechart"><svg width="${zoom * width}" height="${zoom * height}" viewBox="0 0 ${width} ${height}">
<marker id="${id}-head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${drawInside(whole)}
</svg></div>
${anywhere.length > 0 && html`<p class="caption">In any state: ${anywhere.join('; ')}</p>`}
</details>`;
}
