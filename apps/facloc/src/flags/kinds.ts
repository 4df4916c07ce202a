// The kinds of flag. Each reads its value from the command line and from a config by one rule.
import { resolve } from 'node:path';
import { UsageError } from '../failure.js';
import { readChoices } from './choices.js';

export { flagOf as flagName } from '@roundtable/facility-location/question';

export interface Flag<Value = unknown> {
  readonly help: string;
  /** What the help calls the value. A switch has none. */
  readonly placeholder?: string;
  /** These two tell the studio which control to make. */
  readonly choices?: readonly string[];
  readonly isNumber?: boolean;
  /** `name` is what an error calls the flag. An array adds to the flag's earlier values. */
  fromText(text: string, name: string): Value;
  /** `folder` holds the config. */
  fromConfig(value: unknown, name: string, folder: string): Value;
}

export type Flags = Readonly<Record<string, Flag>>;

/** The values of a table of flags, absent where neither a flag nor the config gives one. */
export type SettingsOf<Table extends Flags> = {
  readonly [Key in keyof Table]?: ReturnType<Table[Key]['fromText']>;
};

export function refuse(name: string, value: unknown, wanted: string): never {
  throw new UsageError(`${name} is ${JSON.stringify(value)}. Give ${wanted}.`);
}

/** A column's position or an id may be written as a number. */
function textOf(value: unknown, name: string): string {
  if (typeof value === 'string' || typeof value === 'number') return `${value}`;
  throw new UsageError(`${name} must be a string.`);
}

export function text(placeholder: string, help: string): Flag<string> {
  return { help, placeholder, fromText: (given) => given, fromConfig: textOf };
}

export function toggle(help: string): Flag<boolean> {
  return {
    help,
    fromText: () => true,
    fromConfig: (value, name) =>
      typeof value === 'boolean' ? value : refuse(name, value, 'true or false'),
  };
}

export function choice<Word extends string>(words: readonly Word[], help: string): Flag<Word> {
  const read = (value: unknown, name: string): Word =>
    words.find((word) => word === value) ?? refuse(name, value, `one of ${words.join(', ')}`);
  const listed = `${help}: ${words.join(', ')}`;
  return { help: listed, placeholder: 'name', choices: words, fromText: read, fromConfig: read };
}

export function file(help: string): Flag<string> {
  // A forgotten value would make the next flag the file's name.
  const fromText = (path: string, name: string): string =>
    path === '' || path.startsWith('--') ? refuse(name, path, "a file's name") : path;
  return {
    help,
    placeholder: 'file',
    fromText,
    fromConfig: (value, name, folder) =>
      value === '-' ? value : resolve(folder, fromText(textOf(value, name), name)),
  };
}

export function files(help: string): Flag<string[]> {
  const one = file(help);
  return {
    ...one,
    fromText: (path, name) => [one.fromText(path, name)],
    fromConfig: (value, name, folder) =>
      [value].flat().map((path) => one.fromConfig(path, name, folder)),
  };
}

/** Lists as typed. `splitIds` reads them once the ids of the sites are known. */
export function idLists(help: string): Flag<string[]> {
  return {
    help,
    placeholder: 'ids',
    fromText: (list) => [list],
    fromConfig: (value, name) =>
      Array.isArray(value)
        ? value.map((id) => `"${textOf(id, `An id of ${name}`).replaceAll('"', '""')}"`)
        : [textOf(value, name)],
  };
}

/** Narrower than Number(), which also takes an empty string, `0x10` and `Infinity`. */
export const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

type NumericKind = (placeholder: string, help: string) => Flag<number>;

export function numeric(wanted: string, allows: (value: number) => boolean): NumericKind {
  const isAllowed = (value: unknown): value is number =>
    typeof value === 'number' && Number.isFinite(value) && allows(value);
  return (placeholder, help) => ({
    help,
    placeholder,
    isNumber: true,
    fromText: (given, name) =>
      DECIMAL.test(given) && isAllowed(Number(given)) ? Number(given) : refuse(name, given, wanted),
    fromConfig: (value, name) => (isAllowed(value) ? value : refuse(name, value, wanted)),
  });
}

export const amount = numeric('a number from 0 up, such as 1500, 2.5 or 1e6', (x) => x >= 0);
export const positive = numeric('a number above 0', (x) => x > 0);
export const fraction = numeric('a fraction below 1, such as 0.01 for 1%', (x) => x >= 0 && x < 1);
export const count = numeric('a whole number from 1 up', (x) => Number.isSafeInteger(x) && x >= 1);
export const integer = numeric('a whole number', Number.isSafeInteger);

/** A number, or text with a unit, which only the problem can convert. */
export function distance(help: string): Flag<number | string> {
  const bare = amount('D', help);
  const fromText = (given: string, name: string): number | string => {
    if (DECIMAL.test(given)) return bare.fromText(given, name);
    const [, digits = '', unit = ''] = /^([^-]\S*?) ?([a-z]+)$/i.exec(given) ?? [];
    const units = readChoices.distanceUnit;
    if (DECIMAL.test(digits) && units.some((known) => known === unit.toLowerCase())) return given;
    const wanted = 'a number from 0 up, such as 1500, 2.5 or 1e6, alone or with one of the units';
    return refuse(name, given, `${wanted} ${units.join(', ')}`);
  };
  return {
    help,
    placeholder: 'D',
    fromText,
    fromConfig: (value, name, folder) =>
      typeof value === 'string' ? fromText(value, name) : bare.fromConfig(value, name, folder),
  };
}

const LONGEST_SERIES = 1000;

/** Numbers of one kind, separated by commas. `3..6` stands for 3, 4, 5 and 6. */
export function series(one: Flag<number>): Flag<number[]> {
  const fromText = (list: string, name: string): number[] =>
    list.split(',').flatMap((item) => {
      const ends = item.trim().split('..');
      const [first, last = first] = ends.map((end) => one.fromText(end, name));
      const length = last - first + 1;
      if (ends.length > 2 || !Number.isInteger(length) || length < 1 || length > LONGEST_SERIES) {
        refuse(name, item, `a rising range of at most ${LONGEST_SERIES} values, such as 1..20`);
      }
      return Array.from({ length }, (_, step) => first + step);
    });
  return {
    help: one.help,
    placeholder: 'values',
    fromText,
    fromConfig: (value, name, folder) =>
      typeof value === 'string'
        ? fromText(value, name)
        : [value].flat().map((item) => one.fromConfig(item, name, folder)),
  };
}
