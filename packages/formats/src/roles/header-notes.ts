// What a header says of its numbers beyond their role: that they are in thousands, or a rate.

import { spacedWords } from '../tables/number-spelling.js';

const CURRENCY = String.raw`(?:\p{Sc}|usd|eur|gbp|chf)`;
/** A letter counts only beside a currency, since `m` alone is metres. */
const withCurrency = (letters: string): string =>
  `${CURRENCY} ?(?:${letters})|(?:${letters}) ?${CURRENCY}`;
const SCALES = (
  [
    [1e9, `billions?|bn|mrd|${withCurrency('b|bn')}`],
    [1e7, 'crores?'],
    [1e6, `millions?|millionen|mio|mn|mln|1?[,.' ]?000[,.' ]?000s?|${withCurrency('m|mm|mn')}`],
    [1e5, 'lakhs?'],
    [
      1e3,
      `thousands?|tausend|tsd|milliers|(?<=[a-z]{2} |\\()k|teur|(?:x ?)?1?[,.']?000s?|${withCurrency('k')}`,
    ],
    [1e2, 'hundreds|100s'],
  ] as const
).map(([scale, spellings]) => ({
  scale,
  pattern: new RegExp(String.raw`(?<![\p{L}\d]|\d[,.'])(?:${spellings})(?![\p{L}\d])`, 'u'),
}));
/** `per site` adds nothing, `per 2020 census` names a source, and `w/o` and `2020/21` divide nothing. */
const PER =
  /(?:\b(?:per|pro|je)\b ?|(?<!\bw|\d{4})\/ ?)(?!site|facility|client|customer|location|(?:the )?(?:(?:19|20)\d\d\b|census|survey))\S/;
const PERIOD =
  /(?:\b(?:per|pro|je) |\/ ?)(?:hour|day|week|month|year|annum|yr|mo|a|tag|monat|jahr)\b/;
const HANDLING = /\b(unit|variable|throughput) cost|\bhandling\b(?! capacity)/;

/** 1000 for `Fixed cost ($000)`, and 1 for a header that states no scale. */
export function scaleIn(header: string): number {
  const [words] = spacedWords(header).split(PER);
  return SCALES.find(({ pattern }) => pattern.test(words))?.scale ?? 1;
}

/** `time` for `Demand per day`, and `unit` for `Cost (EUR/t)` or `Handling cost`. */
export function rateIn(header: string): 'time' | 'unit' | undefined {
  const words = spacedWords(header);
  if (PERIOD.test(words)) return 'time';
  return PER.test(words) || HANDLING.test(words) ? 'unit' : undefined;
}
