// An arrow for each copy of a message, from the round that sent it to the round that read it.
import { type Attributes, rounded, shape } from '../../svg.js';
import type { Theme } from '../../theme.js';
import type { Flight } from '../flights.js';
import type { Sheet } from './sheet.js';

export type Spot = readonly [x: number, y: number];

/** A curve with one control point. It is straight if that lies halfway. */
export interface Course {
  readonly start: Spot;
  readonly control: Spot;
  readonly end: Spot;
}

export interface Arrow {
  readonly flight: Flight;
  readonly course: Course;
  readonly colour: string;
}

const DASHES: Readonly<Record<Flight['fate'], string | undefined>> = {
  prompt: undefined,
  late: '8 4',
  doubled: '2 3',
  lost: undefined,
};
/** The share of its way after which a lost message is crossed out. */
const LOST_AT = 0.62;
/** In pixels: how far an arrow bends away from one that has the same ends. */
const BEND = 16;
const HEAD = 9;
export const CROSS_ARM = 4.5;

const between = ([ax, ay]: Spot, [bx, by]: Spot, share: number): Spot => [
  ax + share * (bx - ax),
  ay + share * (by - ay),
];

export const pointOn = ({ start, control, end }: Course, share: number): Spot =>
  between(between(start, control, share), between(control, end, share), share);

export const straight = (start: Spot, end: Spot): Course => ({
  start,
  control: between(start, end, 0.5),
  end,
});

/** `twins` counts the earlier arrows with the same ends. */
function courseOf(sheet: Sheet, { from, to, leaves, lands, fate }: Flight, twins: number): Course {
  // Arrows run between the edges of the lines, and leave their text free.
  const edge = (to > from ? 1 : -1) * (sheet.band / 2);
  const start: Spot = [sheet.xOf(leaves), sheet.yOf(from) + edge];
  const end: Spot = [sheet.xOf(lands), sheet.yOf(to) + (to === from ? edge : -edge)];
  let tip = end;
  if (fate === 'lost') {
    // In the last gap between two lines, so that the cross is not taken for a crash on the way.
    const gaps = Math.max(1, Math.abs(to - from));
    const height = Math.abs(end[1] - start[1]);
    const lastGap = (height + sheet.band) / gaps - sheet.band;
    tip = between(start, end, 1 - ((1 - LOST_AT) * lastGap) / (height || lastGap));
  }
  const [x, y] = between(start, tip, 0.5);
  const control: Spot = to === from ? [x, y - BEND * (twins + 1.5)] : [x + BEND * twins, y];
  return { start, control, end: tip };
}

export function arrowsOf(
  sheet: Sheet,
  flights: readonly Flight[],
  colourOf: (kind: string) => string,
): Arrow[] {
  const seen = new Map<string, number>();
  return flights.map((flight) => {
    const ends = [flight.from, flight.to, flight.leaves, flight.lands].join();
    const twins = seen.get(ends) ?? 0;
    seen.set(ends, twins + 1);
    return {
      flight,
      course: courseOf(sheet, flight, twins),
      colour: colourOf(flight.message.kind),
    };
  });
}

const written = (...spots: readonly Spot[]): string => spots.flat().map(rounded).join(' ');

function tipOf(
  { control, end: [x, y] }: Course,
  fate: Flight['fate'],
  colour: string,
  theme: Theme,
  size: number,
): Attributes {
  if (fate === 'lost') {
    const arm = size * CROSS_ARM;
    const strokes = [arm, -arm].map(
      (rise) => `M${written([x - arm, y - rise], [x + arm, y + rise])}`,
    );
    return { d: strokes.join(''), stroke: theme.danger, 'stroke-width': 2.5 * size };
  }
  const angle = Math.atan2(y - control[1], x - control[0]);
  const barbs = [0.36, -0.36].map(
    (turn): Spot => [
      x - size * HEAD * Math.cos(angle + turn),
      y - size * HEAD * Math.sin(angle + turn),
    ],
  );
  return { d: `M${written([x, y], ...barbs)}Z`, fill: colour };
}

/** `size` multiplies its thickness and its tip. */
export function drawArrow(
  course: Course,
  fate: Flight['fate'],
  colour: string,
  theme: Theme,
  size = 1,
): SVGElement[] {
  const d = `M${written(course.start)}Q${written(course.control, course.end)}`;
  const stroke = { stroke: colour, 'stroke-width': 1.6 * size, 'stroke-dasharray': DASHES[fate] };
  return [
    shape('path', { d, fill: 'none', ...stroke }),
    shape('path', tipOf(course, fate, colour, theme, size)),
  ];
}
