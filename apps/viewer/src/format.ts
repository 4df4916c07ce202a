// Shared with the browser code, so that a number reads the same all over the page.

// A fixed locale keeps a page the same wherever it is written or opened.
const style = (options: Intl.NumberFormatOptions): Intl.NumberFormat =>
  new Intl.NumberFormat('en-US', options);

const whole = style({ maximumFractionDigits: 0 });
const fourDigits = style({ maximumSignificantDigits: 4 });
const scientific = style({ notation: 'scientific', maximumSignificantDigits: 4 });
const compact = style({ notation: 'compact', maximumSignificantDigits: 4 });
const percent = style({ style: 'percent', maximumSignificantDigits: 3 });

const isExtreme = (size: number): boolean => size >= 1e15 || (size > 0 && size < 1e-6);

export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (isExtreme(size)) return scientific.format(value);
  return (size >= 1000 ? whole : fourDigits).format(value);
}

/** What the last digit that `formatNumber` writes of this value is worth. */
export function lastDigitOf(value: number): number {
  const size = Math.abs(value);
  return size >= 1000 && !isExtreme(size) ? 1 : 10 ** (Math.floor(Math.log10(size)) - 3);
}

/** A fraction of up to so many characters is shown as it is. */
const MOST_EXACT = 9;

/** A value of a trace. Whole numbers are often ranks or counters, and are shown in full. */
export function formatValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => `${key}: ${formatValue(item)}`);
    return `{${entries.join(', ')}}`;
  }
  const text = String(value ?? 'none');
  const isLong = typeof value === 'number' && !Number.isInteger(value) && text.length > MOST_EXACT;
  // Commas part the values of a list or a label, so none groups digits.
  return isLong ? `≈${formatNumber(value).replaceAll(',', '')}` : text;
}

/** Gives a column the same decimals in every row, enough for three digits of a typical value. */
export function columnFormat(values: readonly number[]): (value: number) => string {
  const sizes = values
    .map(Math.abs)
    .filter((size) => size > 0)
    .sort((a, b) => a - b);
  const typical = sizes[sizes.length >> 1] ?? 1;
  if (isExtreme(typical) || values.every(Number.isInteger)) return formatNumber;
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(typical)));
  return style({ minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
}

/** For an axis: 1.2M. */
export function formatCompact(value: number): string {
  return (isExtreme(Math.abs(value)) ? scientific : compact).format(value);
}

export function formatPercent(share: number): string {
  return percent.format(share);
}

/** A share that the user gave, with all its digits. */
export function formatExactShare(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

/** To a tenth of a percent. By default it rounds down, so that 100% means all. */
export function formatShare(part: number, total: number, round = Math.floor): string {
  const tenths = total > 0 ? (1000 * part) / total : 0;
  // A sum's rounding must not cost a whole tenth.
  return percent.format(round(Number(tenths.toFixed(7))) / 1000 + 0);
}

/** A gap this small is the rounding of sums, not room for a better plan. */
export const ROUNDING_GAP = 1e-9;

/** Rounds up, so that the page never claims more than was proven. */
export function formatGap(gap: number): string {
  if (gap <= ROUNDING_GAP) return '0%';
  const step = Math.max(1e-6, 10 ** (Math.floor(Math.log10(gap)) - 1));
  return percent.format(Math.max(1, Math.ceil(gap / step - 1e-9)) * step);
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed `limit`. */
export function roundStep(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}
