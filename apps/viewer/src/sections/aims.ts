import type { Result } from '@roundtable/facility-location';
import {
  objectiveOf,
  type Rounding,
  roundedTo,
  type Style,
  type Wording,
} from '@roundtable/facility-location/question';
import { counted, formatGap, formatNumber, formatShare, lastDigitOf } from '../format.js';

const ROUND = { nearest: Math.round, down: Math.floor, up: Math.ceil };

/** Writes a bound, rounded toward the side on which it still holds. */
export function formatBound(value: number, rounding: Rounding = 'down'): string {
  return formatNumber(roundedTo(value, lastDigitOf(value), rounding));
}

/** How this page writes figures. `suffix` follows a distance. */
export function styleOf(suffix: string): Style {
  return {
    number: (value, rounding) => (rounding ? formatBound(value, rounding) : formatNumber(value)),
    share: (part, total, rounding = 'down') => formatShare(part, total, ROUND[rounding]),
    gap: formatGap,
    counted,
    unit: suffix,
  };
}

/** The objective's own words for a result. */
export function aimOf(result: Result, suffix = ''): Wording {
  return objectiveOf(result).word(result, styleOf(suffix));
}
