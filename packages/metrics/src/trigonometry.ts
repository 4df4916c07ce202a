// Engines round Math.sin and its kin differently, and one bit can send a search down another path.
// These use only operations that IEEE 754 fixes, so a seed gives the same result in all of them.

/** π/2 in three parts, of which the first two multiply by a small whole number without rounding. */
const QUARTER_HIGH = Math.fround(Math.PI / 2);
const QUARTER_MIDDLE = Math.PI / 2 - QUARTER_HIGH;
const QUARTER_LOW = 6.123233995736766e-17;

/** sin(angle + quarters · π/2), by the Taylor series at the nearest multiple of π/2. */
function turnedSine(angle: number, quarters: number): number {
  const nearest = Math.round(angle / (Math.PI / 2));
  const rest = angle - nearest * QUARTER_HIGH - nearest * QUARTER_MIDDLE - nearest * QUARTER_LOW;
  const quadrant = (nearest + quarters) & 3;
  const isSine = quadrant % 2 === 0;
  let sum = 1;
  for (let power = isSine ? 19 : 18; power > 1; power -= 2) {
    sum = 1 - (sum * rest * rest) / (power * (power - 1));
  }
  return (quadrant < 2 ? sum : -sum) * (isSine ? rest : 1);
}

export const sin = (angle: number): number => turnedSine(angle, 0);
export const cos = (angle: number): number => turnedSine(angle, 1);

/** For x from 0 to 1. It never decreases, as no step of it does. */
export function asin(x: number): number {
  // Halves the angle, until twelve terms of the series are enough.
  if (x > 0.25)
    return Math.max(AT_A_QUARTER, 2 * asin(x / Math.sqrt(2 + 2 * Math.sqrt(1 - x * x))));
  const z = x * x;
  const z4 = z * z * (z * z);
  // In three sums, which the processor works on at once: this is a solve's innermost loop.
  const first = 1 / 6 + z * (3 / 40 + z * (5 / 112 + z * (35 / 1152)));
  const second = 63 / 2816 + z * (231 / 13312 + z * (143 / 10240 + z * (6435 / 557056)));
  const third =
    12155 / 1245184 + z * (46189 / 5505024 + z * (88179 / 12058624 + z * (676039 / 104857600)));
  return x + x * z * (first + z4 * (second + z4 * third));
}

const AT_A_QUARTER = asin(0.25);
