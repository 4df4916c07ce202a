import { columnName } from '../column-names.js';

/** What a label in a matrix describes, when it names no place. */
export type Attribute = 'cost' | 'amount' | 'summary' | 'detail';

const WORDS: Readonly<Record<Attribute, string>> = {
  cost:
    '(?:fixed|opening|open|setup|site|facility)?costs?|charges?|fees?|rent|capex|' +
    '(?:fix|eroffnungs)?kosten|couts?|costos?|costes?|custos?',
  amount:
    'demands?|weights?|population|pop|inhabitants|quantity|qty|volumes?|orders|sales|units|' +
    'pallets|tonnes|tons|revenue|households|supply|capacity|capacities|bedarf|nachfrage|menge|' +
    'einwohner|kapazitat|demanda|demande',
  summary: '(?:sub)?totals?|totale|totaal|sum|summe|gesamt|average|avg|median|minimum|maximum',
  detail: 'id|zip|zipcode|postcode|postal|plz|code|fips|geoid|index|phone|year|priority|rank',
};
/** Words that leave a label an attribute: `Annual fixed cost per site, EUR`, `POP2000`. */
const QUALIFIER =
  /^(fixed|fixes?|fijos?|opening|open|set|up|setup|start|startup|build|building|operating|annual|yearly|monthly|weekly|daily|grand|max|min|of|to|per|in|the|day|week|month|site|facility|depot|warehouse|store|plant|customer|client|post|eur|usd|gbp|chf|k|kg|(19|20)\d\d)$/;

const KINDS = Object.entries(WORDS).map(
  ([kind, words]) => [kind as Attribute, new RegExp(`^(?:${words})$`)] as const,
);
const SUMMARY = new RegExp(`^(?:${WORDS.summary})$`);
/** Spares the reduction of a million ordinary names. */
const CANDIDATE = new RegExp(`${Object.values(WORDS).join('|')}|[\\u00c0-\\u00ff]`, 'i');

/** The attribute that a label names outright: `Opening costs`, but not `Cost Plus Leeds`. */
export function attributeNamed(label: string): Attribute | undefined {
  if (!CANDIDATE.test(label)) return undefined;
  const { words } = columnName(label);
  const isKnown = (word: string): boolean =>
    QUALIFIER.test(word) || KINDS.some(([, pattern]) => pattern.test(word));
  if (!words.every(isKnown)) return undefined;
  // `Total cost` sums a column, unless it says that it is a cost of opening.
  const isSummary = words.some((word) => SUMMARY.test(word)) && !/fix|open|set.?up/i.test(label);
  return isSummary ? 'summary' : kindAmong(words);
}

/** Whether a cost or an amount is one of the label's words, whatever the others are. */
export function mentionsAmount(label: string): boolean {
  if (!CANDIDATE.test(label)) return false;
  const kind = kindAmong(columnName(label).words);
  return kind === 'cost' || kind === 'amount';
}

function kindAmong(words: readonly string[]): Attribute | undefined {
  return KINDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}

export function isNotes(label: string): boolean {
  return /^(notes?|comments?|remarks?)$/i.test(label);
}
