// Written out, because loading Intl's locale data would be a good part of a small solve's time.
import {
  gapOf,
  type Rounding,
  roundedTo,
  type Style,
} from '@roundtable/facility-location/question';

/** Two decimals from 1 up, where they say something, and four digits below. */
export function formatNumber(exact: number, rounding: Rounding = 'nearest'): string {
  const size = Math.abs(exact);
  const places = size < 1e6 ? 2 : 0;
  const power = Math.floor(Math.log10(size));
  const lastDigit = size >= 1e15 ? power - 4 : size < 1 ? power - 3 : -places;
  const value = rounding === 'nearest' ? exact : roundedTo(exact, 10 ** lastDigit, rounding);
  if (size >= 1e15) return value.toExponential(4);
  if (size < 1) return `${Number(value.toPrecision(4))}`;
  const [whole, decimals = '00'] = value.toFixed(places).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (decimals === '00' ? '' : `.${decimals}`);
}

/** To a tenth of a percent, rounded so that it claims no more than is known. */
export function percent(part: number, total: number, rounding: Rounding = 'down'): string {
  return `${roundedTo(total > 0 ? (1000 * part) / total : 1000, 1, rounding) / 10}%`;
}

/** A share that the user gave, with all its digits. */
export const exactPercent = (share: number): string => `${Number((100 * share).toPrecision(12))}%`;

export const styleFor = (unit?: string): Style => ({
  number: formatNumber,
  share: percent,
  gap: formatGap,
  counted,
  unit: unit ? ` ${unit}` : '',
});

export const gapBetween = (cost: number, bound: number): number => Math.max(0, gapOf(cost, bound));

/** Rounds up, so as never to claim more than was proven. */
export function formatGap(gap: number): string {
  // A bound keeps about this much room for its own rounding.
  if (gap < 1e-9) return '0%';
  const step = Math.max(1e-6, 10 ** (Math.floor(Math.log10(gap)) - 1));
  const steps = Math.max(1, Math.ceil(gap / step - 1e-9));
  return `${Number((100 * steps * step).toPrecision(3))}%`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** `a, b, c and 4 more`, in about `width` characters. */
export function listed(ids: readonly string[], width = 160): string {
  const shown: string[] = [];
  let length = 0;
  for (const id of ids) {
    length += id.length + 2;
    if (length > width && shown.length > 0) break;
    shown.push(id.includes(',') ? `"${id}"` : id);
  }
  const rest = ids.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${formatNumber(rest)} more` : '');
}

/** Lines up the columns. Those in `numeric` are set to the right. */
export function table(rows: readonly string[][], numeric: readonly number[] = []): string[] {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  const pad = (cell: string, at: number): string =>
    numeric.includes(at) ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
