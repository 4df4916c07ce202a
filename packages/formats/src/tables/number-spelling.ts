/** A cell's value under each decimal mark: NaN where that mark makes no number of it. */
export interface Spelling {
  readonly point: number;
  readonly comma: number;
}

export type Mark = keyof Spelling;

const NOT_A_NUMBER: Spelling = { point: Number.NaN, comma: Number.NaN };
const LONGEST = 64;
const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|BRL|MXN|ZAR|SEK|NOK|DKK|PLN|CZK|HUF';
const CURRENCY = `(?:[A-Z]{0,2}\\p{Sc}|${CODES}|kr\\.?|zł|Kč|Ft|Fr\\.|Rs\\.?)`;
const ANY_CURRENCY = new RegExp(CURRENCY, 'u');
const SIGN_CODES: Readonly<Record<string, string>> = {
  $: 'USD',
  US$: 'USD',
  '€': 'EUR',
  '£': 'GBP',
  '¥': 'JPY',
  '₹': 'INR',
  R$: 'BRL',
  zł: 'PLN',
  Kč: 'CZK',
  Ft: 'HUF',
  'Fr.': 'CHF',
};
const LEADING_CURRENCY = new RegExp(`^([+-]?)\\s*${CURRENCY}\\s*`, 'u');
const TRAILING_UNIT = new RegExp(`\\s*(?:${CURRENCY}|°)$`, 'u');
/** Groups of three, or India's twos before a last three, all with one separator. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,\s'’_])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/;
const ABSENT = /^(|-|–|—|na|n\/a|#n\/a|<na>|nan|null|none|\+?inf|\+?infinity|∞)$/i;

/** Whether a cell says that there is no value, or no finite one. */
export function isAbsent(cell: string | number): boolean {
  return typeof cell === 'string' && ABSENT.test(cell);
}

export function isWord(cell: string | number): boolean {
  return !isAbsent(cell) && !isNumeric(cell);
}

export function isNumeric(cell: string | number): boolean {
  if (typeof cell === 'number') return true;
  const { point, comma } = readSpelling(cell);
  return !Number.isNaN(point) || !Number.isNaN(comma);
}

export function isMoney(text: string): boolean {
  return ANY_CURRENCY.test(text);
}

/** The currency that a cell names, with a sign and its usual code as one. */
export function currencyOf(text: string): string | undefined {
  const sign = /[^\d.,]/.test(text) ? ANY_CURRENCY.exec(text)?.[0] : undefined;
  return sign && (SIGN_CODES[sign] ?? sign.replace(/\.$/, ''));
}

/** Reads currency signs, thousands separators, full-width digits, `5,-` and `−5`, `(5)` or `5-`. */
export function readSpelling(text: string): Spelling {
  if (text.length > LONGEST || !/[\d０-９]/.test(text)) return NOT_A_NUMBER;
  const bare = /^-?[\d.,]+$/.test(text)
    ? text
    : text
        .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
        .replace(/^'/, '')
        .replace(/^\((.*)\)$/, '-$1')
        .replace(/[−–]/g, '-')
        .replace(LEADING_CURRENCY, '$1')
        .replace(TRAILING_UNIT, '')
        .replace(/(?<=[.,])-$/, '00')
        .replace(/^(.*\d)-$/, '-$1');
  return { point: withMark(bare, '.'), comma: withMark(bare, ',') };
}

function withMark(text: string, mark: string): number {
  const at = text.indexOf(mark);
  let whole = at < 0 ? text : text.slice(0, at);
  if (GROUPED.test(whole)) whole = whole.replace(/[^\d-]/g, '');
  else if (whole.includes('.')) return Number.NaN;
  const plain = at < 0 ? whole : `${whole}.${text.slice(at + 1)}`;
  return plainNumber(plain, 0, plain.length);
}

/** The decimal mark that a spelling proves, if only one makes a number of it. */
export function provenMark({ point, comma }: Spelling): Mark | undefined {
  if (Number.isNaN(point) === Number.isNaN(comma)) return undefined;
  return Number.isNaN(comma) ? 'point' : 'comma';
}

const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];
/** Up to here a double holds the digits exactly, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));
const SCIENTIFIC = /^[+-]?(\d+(\.\d*)?|\.\d+)e[+-]?\d+$/i;

/** The number between two offsets as a program would write it, or NaN. Short ones allocate nothing. */
export function plainNumber(text: string, start: number, end: number): number {
  const sign = text.charCodeAt(start);
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (let at = sign === MINUS || sign === PLUS ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      mantissa = mantissa * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && point < 0) {
      point = digits;
    } else {
      const rest = digits > 0 ? text.slice(start, end) : '';
      return SCIENTIFIC.test(rest) ? finite(rest) : Number.NaN;
    }
  }
  if (digits === 0) return Number.NaN;
  if (digits > EXACT_DIGITS) return finite(text.slice(start, end));
  const size = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
  return sign === MINUS ? 0 - size : size;
}

function finite(spelling: string): number {
  const value = Number(spelling);
  return Number.isFinite(value) ? value : Number.NaN;
}

const UNITS: Readonly<Record<string, RegExp>> = {
  km: /\b(km|kilomet(er|re)s?)\b/,
  miles: /\b(mi|miles?)\b/,
  metres: /\b(m|met(er|re)s?)\b/,
  feet: /\b(ft|feet)\b/,
  minutes: /\b(mins?|minutes?)\b/,
  seconds: /(?<!['’])\b(s|secs?|seconds?)\b/,
  hours: /\b(h|hrs?|hours?)\b/,
};

/** A header in lower case, with spaces for its underscores and the humps of its camelCase. */
export function spacedWords(text: string): string {
  return text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
}

/** Whether a header names a price for each unit of length or time, as `cost per km` does. */
export function namesTariff(text: string): boolean {
  return /(cost|price|rate|\p{Sc}|eur|usd).*(\bper |\/ ?)(km|kilomet|mi|h\b|hour)/u.test(
    spacedWords(text),
  );
}

/** What only looks like a unit, in a header's spaced words. */
const LOOKALIKES = [
  // The letter that begins `S.No`.
  /^[a-z]\b(?=.*\w)/,
  // The plural in `Customer(s)`.
  /(?<!(time|duration) ?|distance )\(s\)/,
  // The least, as in `min_distance` and `dist_min`.
  /^min\b(?=\.? \w)|\bmin\.? (?=dist|len|time|cost)|(?<=(dist|distance|length) )min\b/,
];
/** `100 m` and `thousands of km` are units too, but none that a flag can name. */
const MULTIPLE =
  /[([] ?x? ?\d[\d.,' ]*(s of )?[a-z]|\b(tens|hundreds?|thousands?|millions?|(?<!:)1?0+s?)\b/;
const TIME = /\b(time|duration)s?\b|traveltime|drivetime/;

/** The unit of length or time that a header or a setting mentions, if that is beyond doubt. */
export function unitNamed(text: string): string | undefined {
  if (namesTariff(text)) return undefined;
  const words = LOOKALIKES.reduce((rest, like) => rest.replace(like, ''), spacedWords(text));
  const [unit, other] = Object.keys(UNITS).filter((name) => UNITS[name].test(words));
  // Beside a time, `m` may be minutes.
  const isInDoubt = other || MULTIPLE.test(words) || (unit === 'metres' && TIME.test(words));
  return isInDoubt ? undefined : unit;
}
