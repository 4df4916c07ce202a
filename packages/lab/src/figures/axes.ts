import { type Figure, observationsOf, spreadOf } from './figure.js';

/** From a value to its place on the sheet. */
export type Axis = (value: number) => number;

export function axis(values: readonly number[], from: number, to: number, warp: Axis): Axis {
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
export function ticksOf(figure: Figure): number[] {
  const { title, reference, isLogarithmic, floor = isLogarithmic ? undefined : 0 } = figure;
  const levels = [floor, reference?.value].filter((level) => level !== undefined);
  const { least, greatest } = spreadOf([...levels, ...observationsOf(figure).map(([, y]) => y)]);
  if (!isLogarithmic) return linearTicks(least, greatest);
  if (least > 0) return logarithmicTicks(least, greatest);
  throw new TypeError(
    `"${title}" reaches ${least}, which no logarithmic axis has. Drop isLogarithmic.`,
  );
}
