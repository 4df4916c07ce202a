import { distanceIn, type Problem } from '@roundtable/metrics';
import { allTerms, flagOf, type WithUnits } from './terms.js';

/** Every distance as a number in the problem's own unit. Private rows have no problem, nor unit. */
export function inOwnUnit<Options>(
  problem: Problem | undefined,
  options: WithUnits<Options>,
): Options {
  const converted = Object.entries(options).flatMap(([key, value]) =>
    allTerms[key]?.kind === 'distance' && typeof value === 'string'
      ? [[key, distanceIn(problem, value, flagOf(key))]]
      : [],
  );
  // A copy would lose the getters of options that are a class's instance.
  if (converted.length === 0) return options as Options;
  return { ...options, ...Object.fromEntries(converted) };
}
