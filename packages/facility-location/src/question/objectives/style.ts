// How figures are written, by objectives and rules alike.

/** Bounds are rounded toward the side on which they still hold. */
export type Rounding = 'nearest' | 'down' | 'up';

/** A multiple of `step`. A value that misses one only by the rounding of sums counts as on it. */
export function roundedTo(value: number, step: number, rounding: Rounding): number {
  const steps = value / step || 0;
  const nearest = Math.round(steps);
  const isOnStep = Math.abs(steps - nearest) <= Math.min(1e-9 * Math.abs(steps), 1e-3);
  if (isOnStep || rounding === 'nearest') return nearest * step;
  return (rounding === 'up' ? Math.ceil(steps) : Math.floor(steps)) * step;
}

/** How a front end writes figures. */
export interface Style {
  number(value: number, rounding?: Rounding): string;
  /** As a percentage, by default rounded down. */
  share(part: number, total: number, rounding?: Rounding): string;
  gap(gap: number): string;
  counted(count: number, noun: string): string;
  /** Follows a distance: ` km`, or nothing. */
  readonly unit: string;
}
