// Written out, because loading Intl's locale data would be a good part of a small solve's time.

/** Two decimals from 1 up, where they say something, and four digits below. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15) return value.toExponential(4);
  if (size < 1) return `${Number(value.toPrecision(4))}`;
  const [whole, decimals = '00'] = value.toFixed(size < 1e6 ? 2 : 0).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (decimals === '00' ? '' : `.${decimals}`);
}

export function gapBetween(cost: number, lowerBound: number): number {
  return cost > 0 ? Math.max(0, (cost - lowerBound) / cost) : 0;
}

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
