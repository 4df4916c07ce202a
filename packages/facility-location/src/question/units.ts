import { distanceIn, type Problem } from '@roundtable/metrics';
import { allTerms, flagOf, type WithUnits } from './terms.js';

/** Every distance as a number in the problem's own unit. Private rows have no problem, nor unit. */
export function inOwnUnit<Options>(
  problem: Problem | undefined,
  options: WithUnits<Options>,
): Options {
  const entries = Object.entries(options).map(([key, value]) => [
    key,
    allTerms[key]?.kind === 'distance' && typeof value === 'string'
      ? distanceIn(problem, value, flagOf(key))
      : value,
  ]);
  return Object.fromEntries(entries);
}
