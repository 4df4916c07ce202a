import { InputError } from './input-error.js';

export interface MetricCheckOptions {
  /** The share by which one side may exceed the other. The default, 1e-9, forgives rounding. */
  readonly tolerance?: number | undefined;
}

/** `message` says the same in words, with the distances. */
export type MetricViolation = { readonly message: string } & (
  | {
      readonly rule: 'non-negative' | 'zero-diagonal' | 'symmetry';
      readonly points: readonly [from: number, to: number];
    }
  | { readonly rule: 'triangle'; readonly points: readonly [from: number, via: number, to: number] }
);

export type MetricCheck =
  | { readonly isMetric: true; readonly violation?: undefined }
  | { readonly isMetric: false; readonly violation: MetricViolation };

/**
 * Checks an n × n matrix, in time n³. Distinct points may be 0 apart, and Infinity may separate
 * groups of points that have no path between them.
 */
export function checkMetric(
  values: Float64Array,
  n: number,
  { tolerance = 1e-9 }: MetricCheckOptions = {},
): MetricCheck {
  if (!Number.isInteger(n) || n < 0 || values.length !== n * n) {
    throw new InputError(`${values.length} values do not make a square matrix of ${n} rows.`);
  }
  if (!(tolerance >= 0 && tolerance < Infinity)) {
    throw new InputError(`The tolerance must be a finite number from 0 up, not ${tolerance}.`);
  }
  const violation = badPair(values, n, 1 + tolerance) ?? badTriple(values, n, 1 + tolerance);
  return violation ? { isMetric: false, violation } : { isMetric: true };
}

function badPair(values: Float64Array, n: number, slack: number): MetricViolation | undefined {
  const invalid = values.findIndex((value) => !(value >= 0));
  if (invalid >= 0) {
    const points = [Math.floor(invalid / n), invalid % n] as const;
    const message = `D(${points}) = ${values[invalid]} is not a number from 0 up.`;
    return { rule: 'non-negative', points, message };
  }
  for (let from = 0; from < n; from++) {
    for (let to = from; to < n; to++) {
      const there = values[from * n + to];
      const back = values[to * n + from];
      if (from === to && there !== 0) {
        const message = `D(${from},${to}) = ${there}, but a point is 0 from itself.`;
        return { rule: 'zero-diagonal', points: [from, to], message };
      }
      if (Math.max(there, back) > Math.min(there, back) * slack) {
        const message = `D(${from},${to}) = ${there}, but D(${to},${from}) = ${back}.`;
        return { rule: 'symmetry', points: [from, to], message };
      }
    }
  }
  return undefined;
}

/** The matrix is symmetric by now, so each pair of ends is tried in one direction only. */
function badTriple(values: Float64Array, n: number, slack: number): MetricViolation | undefined {
  for (let from = 0; from < n; from++) {
    for (let via = 0; via < n; via++) {
      const firstLeg = values[from * n + via];
      for (let to = from + 1; to < n; to++) {
        const direct = values[from * n + to];
        const secondLeg = values[via * n + to];
        if (direct > (firstLeg + secondLeg) * slack) {
          const message =
            `D(${from},${to}) = ${direct} exceeds ` +
            `D(${from},${via}) + D(${via},${to}) = ${firstLeg} + ${secondLeg}.`;
          return { rule: 'triangle', points: [from, via, to], message };
        }
      }
    }
  }
  return undefined;
}
