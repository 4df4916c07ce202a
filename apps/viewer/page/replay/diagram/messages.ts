// The messages in view, as labelled arrows.
import { clamp } from '../../numbers.js';
import { shape } from '../../svg.js';
import { contentOf } from '../details.js';
import type { Flight } from '../flights.js';
import { type Arrow, arrowsOf, drawArrow } from './arrows.js';
import { drawLabels } from './labels.js';
import { opacityAt, type Sheet } from './sheet.js';
import { LEAST_SIZE } from './text.js';

/** Among more arrows than these, each is drawn thinner, down to a share of its size. */
const MOST_AT_FULL_SIZE = 150;
const LEAST_THINNING = 0.35;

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
  const labels = drawLabels(sheet, arrows);
  const thinning = clamp(Math.sqrt(MOST_AT_FULL_SIZE / arrows.length), LEAST_THINNING, 1);
  const size = thinning * Math.sqrt(sheet.pen.size / LEAST_SIZE);
  const layerOf = (some: readonly Arrow[]): SVGElement[] => [
    ...some.map(({ flight, course, colour }) =>
      shape(
        'g',
        { class: `message ${flight.fate}`, opacity: opacityAt(sheet, flight.leaves) },
        shape('title', {}, describe(sheet, flight)),
        ...drawArrow(course, flight.fate, colour, theme, size),
      ),
    ),
    ...some.flatMap(({ flight }) => labels.get(flight) ?? []),
  ];
  const toCome = layerOf(arrows.filter(({ flight }) => flight.leaves > sheet.current));
  const sent = layerOf(arrows.filter(({ flight }) => flight.leaves <= sheet.current));
  // An inner picture cuts off the arrows that leave the view.
  const frame = { x: plot.left - 1, y: 0, width: plot.right - plot.left + 1, height: plot.bottom };
  const viewBox = Object.values(frame).join(' ');
  return shape('svg', { ...frame, viewBox }, ...toCome, ...sent);
}
