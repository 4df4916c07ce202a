// The kinds of flag that only the rules of a network have.
import type { ServiceLevel, Terms } from '@roundtable/facility-location';
import { DECIMAL, distance, type Flag, numeric, refuse } from './kinds.js';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const whole = numeric('a whole number from 0 up', (x) => Number.isSafeInteger(x) && x >= 0);

/** One count for every group. A config may instead give one for each of some groups, by name. */
export function groupCounts(help: string): Flag<NonNullable<Terms['groupAtMost']>> {
  const one = whole('N', help);
  return {
    ...one,
    fromConfig(value, name, folder) {
      if (!isObject(value)) return one.fromConfig(value, name, folder);
      const counts = Object.entries(value).map(([group, count]) => [
        group,
        one.fromConfig(count, `The group ${JSON.stringify(group)} of ${name}`, folder),
      ]);
      return Object.fromEntries(counts);
    },
  };
}

/** A service level with each of the shares that a sweep takes in turn. */
export interface SweptLevel {
  readonly shares: readonly number[];
  readonly within: number | string;
}

const LEVEL = 'a share and a distance, such as 0.9@150 or 90%@150km';
/** Splits at the commas that follow a distance, and not at those between shares. */
const BETWEEN_LEVELS = /(?<=@[^,]*),/;

function shareOf(given: unknown, name: string): number {
  const text = typeof given === 'string' || typeof given === 'number' ? `${given}`.trim() : '';
  const digits = text.replace(/ ?%$/, '');
  // Without the rounding, 99.9% would be a little more than 0.999.
  const share = digits === text ? Number(text) : Number((Number(digits) / 100).toPrecision(15));
  if (DECIMAL.test(digits) && share > 0 && share <= 1) return share;
  return refuse(`The share of ${name}`, given, 'one above 0 and up to 1, such as 0.9 or 90%');
}

export function sweptLevels(help: string): Flag<SweptLevel[]> {
  const reach = distance(help);
  const fromText = (list: string, name: string): SweptLevel[] =>
    list.split(BETWEEN_LEVELS).map((level) => {
      const parts = level.split('@');
      if (parts.length !== 2) refuse(name, list, LEVEL);
      return {
        shares: parts[0].split(',').map((share) => shareOf(share, name)),
        within: reach.fromText(parts[1].trim(), `The distance of ${name}`),
      };
    });
  const fromItem = (item: unknown, name: string, folder: string): SweptLevel[] => {
    if (typeof item === 'string') return fromText(item, name);
    const { share, within, ...others } = isObject(item) ? item : {};
    const given = [share ?? []].flat();
    if (given.length === 0 || within === undefined || Object.keys(others).length > 0) {
      refuse(name, item, `${LEVEL}, or { "share": 0.9, "within": 150 }`);
    }
    const shares = given.map((each) => shareOf(each, name));
    return [{ shares, within: reach.fromConfig(within, `The distance of ${name}`, folder) }];
  };
  return {
    help,
    placeholder: 'share@D',
    fromText,
    fromConfig: (value, name, folder) =>
      [value].flat().flatMap((item) => fromItem(item, name, folder)),
  };
}

export function serviceLevels(help: string): Flag<ServiceLevel<number | string>[]> {
  const swept = sweptLevels(help);
  const single = (levels: readonly SweptLevel[], name: string): ServiceLevel<number | string>[] =>
    levels.map(({ shares, within }) =>
      shares.length === 1
        ? { share: shares[0], within }
        : refuse(`The share of ${name}`, shares, 'one share, or run facloc sweep for several'),
    );
  return {
    ...swept,
    fromText: (list, name) => single(swept.fromText(list, name), name),
    fromConfig: (value, name, folder) => single(swept.fromConfig(value, name, folder), name),
  };
}
