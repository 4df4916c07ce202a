import { InputError } from './input-error.js';
import type { Problem } from './problem.js';

interface Unit {
  /** As a problem and the outputs call it. */
  readonly name: string;
  readonly measures: 'length' | 'time';
  /** In metres or seconds. */
  readonly size: number;
}

/** By the symbol that follows a number. */
const UNITS = new Map<string, Unit>([
  ['m', { name: 'metres', measures: 'length', size: 1 }],
  ['km', { name: 'km', measures: 'length', size: 1000 }],
  ['ft', { name: 'feet', measures: 'length', size: 0.3048 }],
  ['mi', { name: 'miles', measures: 'length', size: 1609.344 }],
  ['s', { name: 'seconds', measures: 'time', size: 1 }],
  ['min', { name: 'minutes', measures: 'time', size: 60 }],
  ['h', { name: 'hours', measures: 'time', size: 3600 }],
]);
const NUMBER_AND_SYMBOL = /^\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?([a-z]*)$/i;

/** The name of the unit with this symbol: `miles` for `mi`. */
export function unitName(symbol: string): string | undefined {
  return UNITS.get(symbol)?.name;
}

/** Reads `800m`, `15 min` or `2.5`. `flag` is what an error calls it. */
function parseDistance(text: string, flag: string): { value: number; symbol: string } {
  const [, digits, letters = ''] = NUMBER_AND_SYMBOL.exec(text.trim()) ?? [];
  const value = Number(digits);
  const symbol = letters.toLowerCase();
  if (Number.isFinite(value) && (symbol === '' || UNITS.has(symbol))) return { value, symbol };
  throw new InputError(
    `${flag} is ${JSON.stringify(text)}. Give a number from 0 up, such as 1500, 2.5 or 1e6, ` +
      `alone or with one of the units ${[...UNITS.keys()].join(', ')}.`,
  );
}

/** A distance such as `800m`, in the problem's own unit. A bare number is in that unit already. */
export function distanceIn(
  problem: Problem | undefined,
  distance: number | string,
  flag: string = 'The distance',
): number {
  if (typeof distance !== 'string') return distance;
  const { value, symbol } = parseDistance(distance, flag);
  const given = UNITS.get(symbol);
  if (given === undefined) return value;
  const own = [...UNITS.values()].find(({ name }) => name === unitOf(problem));
  if (own === undefined) {
    const choices = [...UNITS.keys()].filter((key) => UNITS.get(key)?.measures === given.measures);
    const remedy = problem
      ? `, or name the unit that the input is in with --distance-unit: ${choices.join(', ')}`
      : '';
    throw new InputError(
      `${flag} is ${distance}, but the unit of the distances is not known. Give a bare number${remedy}.`,
    );
  }
  if (own.measures !== given.measures) {
    throw new InputError(
      `${flag} is ${distance}, a ${given.measures}, but the distances are in ${own.name}. ` +
        `Give a ${own.measures}, or an input that measures ${given.measures}.`,
    );
  }
  // Without the rounding, 1.1 h would be a little more than 66 minutes.
  return Number(((value * given.size) / own.size).toPrecision(15));
}

function unitOf(problem: Problem | undefined): string | undefined {
  const distances = problem?.distances;
  const isOnGlobe = distances?.kind === 'points' && distances.geometry === 'great-circle';
  return isOnGlobe ? 'km' : problem?.unit;
}
