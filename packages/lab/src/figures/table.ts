import {
  type Figure,
  observationsOf,
  type Panel,
  type Series,
  type Spread,
  spreadsOf,
  withCommas,
  xsOf,
} from './figure.js';

const asText = (cell: string): string => cell.replace(/[\\|<]/g, '\\$&').replace(/\s+/g, ' ');

const row = (cells: readonly string[]): string => `| ${cells.map(asText).join(' | ')} |`;

/** The figure's means as Markdown, a table to a panel. A scatter gives its greatest values too. */
export function table(figure: Figure): string {
  const { digits = 1, isScatter } = figure;
  const xs = xsOf(observationsOf(figure));
  const fixed = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  }).format;
  const cell = (spread: Spread | undefined): string => {
    if (!spread) return '–';
    return isScatter ? `${fixed(spread.mean)} (${fixed(spread.greatest)})` : fixed(spread.mean);
  };
  const seriesRow = (series: Series): string => {
    const spreads = spreadsOf(series);
    return row([series.label, ...xs.map((at) => cell(spreads.find(({ x }) => x === at)))]);
  };
  const panelTable = ({ title, series }: Panel): string =>
    [
      row([title || figure.title, ...xs.map(withCommas)]),
      row(['---', ...xs.map(() => '--:')]),
      ...series.map(seriesRow),
    ].join('\n');
  return figure.panels.map(panelTable).join('\n\n');
}
