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
