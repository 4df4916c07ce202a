import type { Problem } from '@roundtable/metrics';
import fc from 'fast-check';

export interface Instance {
  readonly kind: string;
  readonly problem: Problem;
  /** A row per client. */
  readonly table: number[][];
}

export const whole = (min: number, max: number) => fc.integer({ min, max });
export const times = <Item>(length: number, item: fc.Arbitrary<Item>) =>
  fc.array(item, { minLength: length, maxLength: length });
const mostly = <Item>(usual: fc.Arbitrary<Item>, rare: Item) =>
  fc.oneof({ arbitrary: usual, weight: 4 }, fc.constant(rare));

/** Ways to draw amounts: many ties, whole, fractional, with big-M entries, wildly unequal,
 * decimals whose sums round, over fifteen orders of magnitude, and mostly placeholders. */
export const scales = fc.constantFrom(
  whole(0, 3),
  whole(1, 100),
  whole(0, 10_000).map((value) => value / 97),
  mostly(whole(0, 50), 1e9),
  fc.tuple(whole(1, 9), whole(-6, 9)).map(([digit, power]) => digit * 10 ** power),
  whole(1, 40).map((tenths) => tenths / 10),
  whole(0, 15).map((power) => 10 ** power),
  fc.constantFrom(0, 999_999, 999_999),
  fc.constantFrom(0, 1, 1e15, 1e15),
);
