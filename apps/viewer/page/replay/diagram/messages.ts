// The messages in view, as labelled arrows.
import { clamp } from '../../numbers.js';
import { shape } from '../../svg.js';
import { contentOf } from '../details.js';
import type { Flight } from '../flights.js';
import { arrowsOf, drawArrow } from './arrows.js';
import { drawLabels } from './labels.js';
import { opacityAt, type Sheet } from './sheet.js';

/** Among more arrows than these, each is drawn thinner, down to a share of its size. */
const MOST_AT_FULL_SIZE = 150;
const LEAST_SIZE = 0.35;

function describe({ nodes }: Sheet, { message, from, to, leaves, lands, fate }: Flight): string {
  const route = [from, to].map((slot) => nodes.nameOf(nodes.ranks[slot])).join(' → ');
  const arrival = `${fate === 'doubled' ? 'arrives again' : 'arrives'} in round ${lands + 1}`;
  const ending = fate === 'lost' ? 'lost' : arrival;
  return `${route}, sent in round ${leaves + 1}, ${ending}\n${contentOf(message)}`;
}

export function drawMessages(
  sheet: Sheet,
  flights: readonly Flight[],
  colourOf: (kind: string) => string,
): SVGElement {
  const { plot, theme } = sheet;
  const arrows = arrowsOf(sheet, flights, colourOf);
  const size = clamp(Math.sqrt(MOST_AT_FULL_SIZE / arrows.length), LEAST_SIZE, 1);
  const drawn = arrows.map(({ flight, course, colour }) =>
    shape(
      'g',
      { class: `message ${flight.fate}`, opacity: opacityAt(sheet, flight.leaves) },
      shape('title', {}, describe(sheet, flight)),
      ...drawArrow(course, flight.fate, colour, theme, size),
    ),
  );
  // An inner picture cuts off the arrows that leave the view.
  const frame = { x: plot.left - 1, y: 0, width: plot.right - plot.left + 1, height: plot.bottom };
  const viewBox = Object.values(frame).join(' ');
  return shape('svg', { ...frame, viewBox }, ...drawn, ...drawLabels(sheet, arrows));
}
