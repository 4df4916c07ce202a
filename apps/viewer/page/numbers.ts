/** 0, 1, … `count` - 1. */
export function indexes(count: number): Uint32Array {
  return new Uint32Array(count).map((_, index) => index);
}

/** The least and the greatest value. Spreading a million arguments would overflow the stack. */
export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  return [low, high];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** Sets values between 0 for the least and 1 for the greatest. */
export interface Scale {
  readonly isLogarithmic: boolean;
  shareOf(value: number): number;
  valueAt(share: number): number;
}

/** Logarithmic if no value is negative, and they span three decades or most are small. */
export function scaleOf(values: readonly number[]): Scale {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  const high = sorted[sorted.length - 1];
  const median = sorted[sorted.length >> 1];
  const isWide = sorted[0] > 0 && sorted[0] < high / 1000;
  const isLogarithmic = isWide || (sorted[0] >= 0 && median > 0 && median < high / 20);
  // Zeros and rounding noise would stretch a logarithmic scale without end.
  const low = isLogarithmic ? (sorted.find((value) => value > median / 1000) ?? median) : sorted[0];
  const [warp, unwarp] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const span = warp(high) - warp(low);
  return {
    isLogarithmic,
    shareOf: (value) => clamp((warp(value) - warp(low)) / (span || 1), 0, 1),
    valueAt: (share) => unwarp(warp(low) + share * span),
  };
}
