import {
  type Figure,
  observationsOf,
  type Series,
  sizesOf,
  spreadsOf,
  withCommas,
} from './figure.js';
import { element, inSeries, line, marker, rounded, sheet, text } from './svg.js';

const [WIDTH, HEIGHT] = [880, 400];
const [TOP, BOTTOM, LEFT, RIGHT] = [100, 345, 54, 862];
const PANEL_GAP = 22;
/** Between a panel's edge and its first or last size. */
const INSET = 26;
/** Series are set side by side by this much, so that equal values do not hide each other. */
const DODGE = 4;
const LETTER_WIDTH = 7;

type Axis = (value: number) => number;

function axis(low: number, high: number, from: number, to: number, warp: Axis): Axis {
  const span = warp(high) - warp(low) || 1;
  return (value) => from + ((warp(value) - warp(low)) / span) * (to - from);
}

/** Round values from `floor` to the first at or above `top`. */
function ticksOf(floor: number, top: number): number[] {
  const span = top - floor || 1;
  const unit = 10 ** Math.floor(Math.log10(span / 6));
  const step = unit * ([1, 2, 5].find((factor) => span / (factor * unit) <= 6) ?? 10);
  const length = Math.ceil(span / step) + 1;
  return Array.from({ length }, (_, at) => Number((floor + at * step).toPrecision(6)));
}

/** `floor` times 1, 2, 5, 10, 20 and so on, to the first at or above `top`. */
function logTicksOf(floor: number, top: number): number[] {
  const ticks = [floor];
  for (let at = 0; ticks[at] < top; at++) ticks.push(ticks[at] * (at % 3 === 1 ? 2.5 : 2));
  return ticks;
}

/** The figure as SVG, with n on a logarithmic axis. */
export function plot(figure: Figure): string {
  const { title, panels, reference, floor = 0, isLogarithmic } = figure;
  const observations = observationsOf(figure);
  const sizes = sizesOf(observations);
  const values = observations.map(([, value]) => value);
  const top = Math.max(floor, reference?.value ?? floor, ...values);
  const ticks = (isLogarithmic ? logTicksOf : ticksOf)(floor, top);
  const warp = isLogarithmic ? Math.log : Number;
  const y = axis(floor, ticks[ticks.length - 1], BOTTOM, TOP, warp);
  const width = (RIGHT - LEFT + PANEL_GAP) / panels.length - PANEL_GAP;

  const drawn = panels.flatMap((panel, at) => {
    const left = LEFT + at * (width + PANEL_GAP);
    const right = left + width;
    const x = axis(sizes[0], sizes[sizes.length - 1], left + INSET, right - INSET, Math.log);
    const labelled = sizes.filter((n) => sizes.length < 4 || Number.isInteger(Math.log10(n)));
    return [
      text(left + width / 2, TOP - 14, panel.title, 'middle'),
      ...ticks.map((tick) => line(left, y(tick), right, y(tick), 'grid')),
      ...sizes.map((n) => line(x(n), BOTTOM, x(n), BOTTOM + 5, 'range')),
      ...labelled.map((n) => text(x(n), BOTTOM + 20, withCommas(n), 'middle')),
      ...(reference
        ? [line(left, y(reference.value), right, y(reference.value), 'reference')]
        : []),
      ...panel.series.map((series, index) => {
        const dodged: Axis = (n) => x(n) + DODGE * (index - (panel.series.length - 1) / 2);
        return inSeries(index, (figure.isScatter ? scatter : trend)(series, index, dodged, y));
      }),
    ];
  });
  return sheet(WIDTH, HEIGHT, title, [
    text(18, 28, title, 'title'),
    ...legend(figure),
    ...ticks.map((tick) => text(LEFT - 8, y(tick) + 4, `${tick}`, 'end')),
    text((LEFT + RIGHT) / 2, HEIGHT - 12, 'nodes, n', 'middle'),
    ...drawn,
  ]);
}

function scatter({ observations }: Series, index: number, x: Axis, y: Axis): string[] {
  return observations.map(([n, value]) => marker(index, x(n), y(value)));
}

function trend(series: Series, index: number, x: Axis, y: Axis): string[] {
  const spreads = spreadsOf(series);
  const points = spreads.map(({ n, mean }) => `${rounded(x(n))},${rounded(y(mean))}`).join(' ');
  return [
    ...spreads.map(({ n, least, greatest }) => line(x(n), y(least), x(n), y(greatest), 'range')),
    element('polyline', { points, class: 'trend' }),
    ...spreads.map(({ n, mean }) => marker(index, x(n), y(mean))),
  ];
}

function legend({ panels, reference }: Figure): string[] {
  let next = 24;
  const entries = panels[0].series.flatMap(({ label }, index) => {
    const left = next;
    next += 36 + LETTER_WIDTH * label.length;
    return [inSeries(index, [marker(index, left, 50)]), text(left + 11, 54, label)];
  });
  if (!reference) return entries;
  return [
    ...entries,
    line(next, 50, next + 23, 50, 'reference'),
    text(next + 30, 54, reference.label),
  ];
}
