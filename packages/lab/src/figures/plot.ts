import {
  type Figure,
  observationsOf,
  type Series,
  spreadOf,
  spreadsOf,
  withCommas,
  xsOf,
} from './figure.js';
import { element, inSeries, line, marker, rounded, sheet, text } from './svg.js';

/** From a value to its place on the sheet. */
type Axis = (value: number) => number;

function axis(values: readonly number[], from: number, to: number, warp: Axis): Axis {
  const low = warp(values[0]);
  const span = warp(values[values.length - 1]) - low;
  return (value) => from + (span ? (warp(value) - low) / span : 0.5) * (to - from);
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** Round values from at most `low` to at least `high`. */
function linearTicks(low: number, high: number): number[] {
  const span = high - low || 1;
  const unit = 10 ** Math.floor(Math.log10(span / 6));
  const step = unit * ([1, 2, 5].find((factor) => span / (factor * unit) <= 6) ?? 10);
  const first = Math.floor(tidy(low / step));
  const length = Math.ceil(tidy((low + span) / step)) - first + 1;
  return Array.from({ length }, (_, at) => tidy((first + at) * step));
}

/** Powers of ten, and over a short range their doubles and halves too. */
function logarithmicTicks(low: number, high: number): number[] {
  const factors = high / low > 1000 ? [1] : [1, 2, 5];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); ; power++) {
    for (const factor of factors) {
      ticks.push(tidy(factor * 10 ** power));
      if (ticks.length > 1 && ticks[ticks.length - 1] >= high) return ticks;
    }
  }
}

/** The marks of the vertical axis, from its bottom to its top. */
function ticksOf(figure: Figure): number[] {
  const { title, reference, isLogarithmic, floor = isLogarithmic ? undefined : 0 } = figure;
  const levels = [floor, reference?.value].filter((level) => level !== undefined);
  const { least, greatest } = spreadOf([...levels, ...observationsOf(figure).map(([, y]) => y)]);
  if (!isLogarithmic) return linearTicks(least, greatest);
  if (least > 0) return logarithmicTicks(least, greatest);
  throw new TypeError(
    `"${title}" reaches ${least}, which no logarithmic axis has. Drop isLogarithmic.`,
  );
}

const [WIDTH, RIGHT] = [880, 862];
/** The height of a panel, and what its title above and its labels below add. */
const [PANEL_HEIGHT, ABOVE, BELOW] = [245, 50, 25];
const PANEL_GAP = 22;
const MOST_COLUMNS = 3;
/** Between a panel's edge and its first or last x. */
const INSET = 26;
/** Series are set side by side by this much, so that equal values do not hide each other. */
const DODGE = 4;
const LETTER_WIDTH = 7;

/** The figure as SVG, for a light or a dark page. */
export function plot(figure: Figure): string {
  const { title, panels, reference, isLogarithmic, xLabel = 'nodes, n' } = figure;
  const xs = xsOf(observationsOf(figure));
  const ticks = ticksOf(figure);
  const key = legend(figure);
  const longestTick = Math.max(...ticks.map((tick) => withCommas(tick).length));
  const margin = Math.max(54, 22 + LETTER_WIDTH * longestTick);
  const rows = Math.ceil(panels.length / MOST_COLUMNS);
  const columns = Math.ceil(panels.length / rows);
  const width = (RIGHT - margin + PANEL_GAP) / columns - PANEL_GAP;
  const rowHeight = ABOVE + PANEL_HEIGHT + BELOW;

  const drawn = panels.flatMap((panel, at) => {
    const left = margin + (at % columns) * (width + PANEL_GAP);
    const top = key.bottom + Math.floor(at / columns) * rowHeight + ABOVE;
    const [right, bottom] = [left + width, top + PANEL_HEIGHT];
    const x = axis(xs, left + INSET, right - INSET, Math.log);
    const y = axis(ticks, bottom, top, isLogarithmic ? Math.log : Number);
    const level = (value: number, classes: string): string =>
      line(left, y(value), right, y(value), classes);
    const tickLabel = (tick: number): string =>
      text(left - 8, y(tick) + 4, withCommas(tick), 'end');
    return [
      ...(panel.title ? [text(left + width / 2, top - 14, panel.title, 'middle')] : []),
      ...ticks.map((tick) => level(tick, 'grid')),
      ...(at % columns === 0 ? ticks.map(tickLabel) : []),
      ...xs.map((value) => line(x(value), bottom, x(value), bottom + 5, 'range')),
      ...labelled(xs, x).map((value) => text(x(value), bottom + 20, withCommas(value), 'middle')),
      ...(reference ? [level(reference.value, 'reference')] : []),
      ...panel.series.map((series, index) => {
        const dodged: Axis = (value) => x(value) + DODGE * (index - (panel.series.length - 1) / 2);
        return inSeries(index, (figure.isScatter ? scatter : trend)(series, index, dodged, y));
      }),
    ];
  });
  const height = key.bottom + rows * rowHeight + 30;
  return sheet(WIDTH, height, title, [
    text(18, 28, title, 'title'),
    ...key.marks,
    text((margin + RIGHT) / 2, height - 12, xLabel, 'middle'),
    ...drawn,
  ]);
}

/** The values whose labels have room. Powers of ten choose first. */
function labelled(xs: readonly number[], x: Axis): number[] {
  const isPower = (value: number): number => Number(Number.isInteger(Math.log10(value)));
  const reach = (value: number): number => (LETTER_WIDTH * withCommas(value).length) / 2 + 8;
  const chosen: number[] = [];
  for (const value of xs.toSorted((a, b) => isPower(b) - isPower(a))) {
    const isClearOf = (other: number): boolean =>
      Math.abs(x(value) - x(other)) >= reach(value) + reach(other);
    if (chosen.every(isClearOf)) chosen.push(value);
  }
  return chosen;
}

function scatter({ observations }: Series, index: number, x: Axis, y: Axis): string[] {
  return observations.map(([at, value]) => marker(index, x(at), y(value)));
}

function trend(series: Series, index: number, x: Axis, y: Axis): string[] {
  const spreads = spreadsOf(series);
  const points = spreads.map((at) => `${rounded(x(at.x))},${rounded(y(at.mean))}`).join(' ');
  return [
    ...spreads.map((at) => line(x(at.x), y(at.least), x(at.x), y(at.greatest), 'range')),
    element('polyline', { points, class: 'trend' }),
    ...spreads.map((at) => marker(index, x(at.x), y(at.mean))),
  ];
}

/** The key to the series, in as many lines as it takes, and the height of the last. */
function legend({ panels, reference }: Figure): { marks: string[]; bottom: number } {
  let [next, y] = [24, 50];
  function place(label: string, markWidth: number): number {
    const width = markWidth + LETTER_WIDTH * label.length;
    if (next + width > RIGHT) [next, y] = [24, y + 20];
    next += width + 25;
    return next - width - 25;
  }
  const marks = panels[0].series.flatMap(({ label }, index) => {
    const left = place(label, 11);
    return [inSeries(index, [marker(index, left, y)]), text(left + 11, y + 4, label)];
  });
  if (reference) {
    const left = place(reference.label, 30);
    marks.push(line(left, y, left + 23, y, 'reference'), text(left + 30, y + 4, reference.label));
  }
  return { marks, bottom: y };
}
