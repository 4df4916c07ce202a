import { refuseUnknownKeys } from '../known-keys.js';
import type { Trial } from '../sweep.js';

/** How a figure is shown. */
export interface FigureStyle {
  readonly title: string;
  /** Names the horizontal axis, which is logarithmic. Default `nodes, n`. */
  readonly xLabel?: string | undefined;
  /** Decimals in the table. Default 1. */
  readonly digits?: number | undefined;
  /** Draws every observation, instead of their mean and range. */
  readonly isScatter?: boolean | undefined;
  /** A level to compare with, drawn as a dashed line. */
  readonly reference?: { readonly value: number; readonly label: string } | undefined;
  /** Makes the vertical axis logarithmic. */
  readonly isLogarithmic?: boolean | undefined;
  /** Where the vertical axis starts, unless a value is lower. Default 0, or a power of ten. */
  readonly floor?: number | undefined;
}

/** The values that a row adds to a series: one, several or none. */
export type Reading<Row> = (row: Row) => number | readonly number[];

export interface FigureOptions<Row> extends FigureStyle {
  /** One reading gives a series per family. Several, by label, give a panel per family. */
  readonly y: Reading<Row> | Readonly<Record<string, Reading<Row>>>;
  /** Default: the row's `n`. */
  readonly x?: ((row: Row) => number) | undefined;
}

/** One quantity against another, in panels that share their axes and series. */
export interface Figure extends FigureStyle {
  readonly panels: readonly Panel[];
}

export interface Panel {
  readonly title: string;
  readonly series: readonly Series[];
}

export interface Series {
  readonly label: string;
  readonly observations: readonly Observation[];
}

export type Observation = readonly [x: number, y: number];

export interface Spread {
  readonly x: number;
  readonly mean: number;
  readonly least: number;
  readonly greatest: number;
}

const OPTIONS: readonly (keyof FigureOptions<never>)[] = [
  'title',
  'x',
  'y',
  'xLabel',
  'digits',
  'isScatter',
  'reference',
  'isLogarithmic',
  'floor',
];

/** Picks from the rows of a sweep what `table` and `plot` show. */
export function figureOf<Row extends Trial>(
  rows: readonly Row[],
  options: FigureOptions<Row>,
): Figure {
  refuseUnknownKeys('A figure', options, OPTIONS);
  const { x = ({ n }) => n, y, ...style } = options;
  if (typeof style.title !== 'string' || !y || typeof y === 'string') {
    throw new TypeError(
      "A figure needs a title and y, as in { title: 'Rounds', y: (row) => row.rounds }.",
    );
  }

  function observe(row: Row, value: number): Observation {
    const at = x(row);
    if (at > 0 && at < Infinity && Number.isFinite(value)) return [at, value];
    throw new TypeError(
      `"${style.title}" reads x = ${at} and y = ${value} from ${row.family}, n = ${row.n}, seed ` +
        `${row.seed}. Both must be finite numbers, and x above 0. To skip a row, let y return [].`,
    );
  }

  const seriesOf = (label: string, family: string, read: Reading<Row>): Series => ({
    label,
    observations: rows
      .filter((row) => row.family === family)
      .flatMap((row) => [read(row)].flat().map((value) => observe(row, value))),
  });
  const families = [...new Set(rows.map(({ family }) => family))];
  const panels =
    typeof y === 'function'
      ? [{ title: '', series: families.map((family) => seriesOf(family, family, y)) }]
      : families.map((family) => ({
          title: family,
          series: Object.entries(y).map(([label, read]) => seriesOf(label, family, read)),
        }));
  const figure = { ...style, panels };
  if (observationsOf(figure).length === 0) {
    throw new TypeError(`"${style.title}" has no values: there are no rows, or y skips them all.`);
  }
  return figure;
}

export const observationsOf = ({ panels }: Figure): Observation[] =>
  panels.flatMap(({ series }) => series.flatMap(({ observations }) => observations));

export const xsOf = (observations: readonly Observation[]): number[] =>
  [...new Set(observations.map(([x]) => x))].sort((a, b) => a - b);

export function spreadOf(values: readonly number[]): Omit<Spread, 'x'> {
  return {
    mean: values.reduce((a, b) => a + b) / values.length,
    least: values.reduce((a, b) => Math.min(a, b)),
    greatest: values.reduce((a, b) => Math.max(a, b)),
  };
}

export function spreadsOf({ observations }: Series): Spread[] {
  return xsOf(observations).map((x) => ({
    x,
    ...spreadOf(observations.filter(([at]) => at === x).map(([, y]) => y)),
  }));
}

export const withCommas = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 12 });
