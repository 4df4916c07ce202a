/** One quantity against the number of nodes, in panels that share their axes and series. */
export interface Figure {
  /** Names the SVG file, and the place of its table in the page. */
  readonly name: string;
  readonly title: string;
  /** Decimals in the table. */
  readonly digits: number;
  /** Draws every observation, instead of their mean and range. */
  readonly isScatter?: boolean;
  /** A level to compare with, drawn as a dashed line. */
  readonly reference?: { readonly value: number; readonly label: string };
  /** Where the vertical axis starts. Default 0. */
  readonly floor?: number;
  /** Makes the vertical axis logarithmic. It then needs a floor that is a power of ten. */
  readonly isLogarithmic?: boolean;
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

export type Observation = readonly [n: number, value: number];

export interface Spread {
  readonly n: number;
  readonly mean: number;
  readonly least: number;
  readonly greatest: number;
}

export const observationsOf = ({ panels }: Figure): Observation[] =>
  panels.flatMap(({ series }) => series.flatMap(({ observations }) => observations));

export const sizesOf = (observations: readonly Observation[]): number[] =>
  [...new Set(observations.map(([n]) => n))].sort((a, b) => a - b);

export function spreadsOf({ observations }: Series): Spread[] {
  return sizesOf(observations).map((n) => {
    const values = observations.filter(([size]) => size === n).map(([, value]) => value);
    const mean = values.reduce((a, b) => a + b) / values.length;
    return { n, mean, least: Math.min(...values), greatest: Math.max(...values) };
  });
}

export const withCommas = (value: number): string => value.toLocaleString('en-US');

/** The figure's means as Markdown, a table to a panel. A scatter gives its greatest values too. */
export function tablesOf(figure: Figure): string {
  const sizes = sizesOf(observationsOf(figure));
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const cell = (spread: Spread | undefined): string => {
    if (!spread) return '–';
    const [mean, greatest] = [spread.mean, spread.greatest].map((x) => x.toFixed(figure.digits));
    return figure.isScatter ? `${mean} (${greatest})` : mean;
  };
  const seriesRow = (series: Series): string => {
    const spreads = spreadsOf(series);
    return row([series.label, ...sizes.map((size) => cell(spreads.find(({ n }) => n === size)))]);
  };
  const table = ({ title, series }: Panel): string =>
    [
      row([title, ...sizes.map(withCommas)]),
      row(['---', ...sizes.map(() => '--:')]),
      ...series.map(seriesRow),
    ].join('\n');
  return figure.panels.map(table).join('\n\n');
}
