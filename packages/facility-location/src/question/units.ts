import { distanceIn, type Problem } from '@roundtable/metrics';
import { allTerms, flagOf, type WithUnits } from './terms.js';

/** Every distance as a number in the problem's own unit. Private rows have no problem, nor unit. */
export function inOwnUnit<Options>(
  problem: Problem | undefined,
  options: WithUnits<Options>,
): Options {
  const inUnit = (value: unknown, key: string): unknown =>
    typeof value === 'string' ? distanceIn(problem, value, flagOf(key)) : value;
  const converted = Object.entries(options).flatMap(([key, value]: [string, unknown]) => {
    const kind = allTerms[key]?.kind;
    if (kind === 'distance' && typeof value === 'string') return [[key, inUnit(value, key)]];
    if (kind !== 'serviceLevels' || !Array.isArray(value)) return [];
    return [[key, value.map((level) => ({ ...level, within: inUnit(level?.within, key) }))]];
  });
  // A copy would lose the getters of options that are a class's instance.
  if (converted.length === 0) return options as Options;
  return { ...options, ...Object.fromEntries(converted) };
}
