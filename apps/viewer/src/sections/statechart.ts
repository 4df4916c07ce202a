// Draws a statechart. The page's script lights its states.
import type { ChartState } from '@roundtable/core';
import { boxesIn, namedIn, transitionsIn } from '../data/statechart.js';
import {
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
/** In a window of 1280 × 720, the room beside the other pictures, and without them. */
const PANE: Size = { width: 720, height: 150 };
const STAGE: Size = { width: 1250, height: 550 };
/** Guards and actions can be read down to the first of these, and names down to the second. */
const READABLE_SCALE = 0.8;
const LEAST_SCALE = 0.55;
/** With the stage to itself, a chart grows by this much if there is room. */
const ENLARGED = 1.5;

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

interface Drawing extends Size {
  readonly shapes: Markup;
}

function draw(root: ChartState, id: string, isInFull: boolean): Drawing {
  const boxes = boxesIn(root);
  const { arrows, loops } = transitionsIn(root);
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

  return {
    width: Math.ceil(whole.width),
    height: Math.ceil(whole.height),
    shapes: html`<marker id="${id}-head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${drawInside(whole)}`,
  };
}

const scaleIn = (room: Size, { width, height }: Size): number =>
  Math.min(room.width / width, room.height / height);

/** A chart shrinks to its pane while it can still be read. A larger one scrolls. */
function framed(drawing: Drawing, role: 'brief' | 'whole' | 'only', room: Size): Markup {
  const { width, height, shapes } = drawing;
  const fits = scaleIn(room, drawing) >= LEAST_SCALE;
  const zoom = !fits ? READABLE_SCALE : role === 'whole' ? ENLARGED : 1;
  return html`<div class="scroller ${role}${fits && ' fitted'}" tabindex="0" role="group" aria-label="Statechart, with the nodes in each state"><svg width="${zoom * width}" height="${zoom * height}" viewBox="0 0 ${width} ${height}">${shapes}</svg></div>`;
}

/** One that is too large to stand beside the other pictures has an outline of itself there. */
export function statechart(root: ChartState, id: string): Markup | undefined {
  const boxes = boxesIn(root);
  if (boxes.length === 0) return undefined;
  const isInFull = boxes.filter(({ type }) => type === 'atomic').length <= MOST_STATES_IN_FULL;
  const whole = draw(root, id, isInFull);
  const frames =
    isInFull && scaleIn(PANE, whole) < READABLE_SCALE
      ? [framed(draw(root, `${id}-brief`, false), 'brief', PANE), framed(whole, 'whole', STAGE)]
      : framed(whole, 'only', PANE);
  const anywhere = transitionsIn(root).loops.get(root) ?? [];
  return html`<div class="statechart">${frames}
${anywhere.length > 0 && html`<p class="caption">In any state: ${anywhere.join('; ')}</p>`}
</div>`;
}
