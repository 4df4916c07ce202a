import type { Role } from '../reading.js';

/** A header, reduced so that case, spacing and punctuation do not matter. */
export interface ColumnName {
  readonly text: string;
  /** The words outside brackets, which hold units: `Fixed cost (EUR)` has `fixed`, `cost`. */
  readonly words: readonly string[];
  readonly key: string;
}

/** The names that give a column its role. */
const NAMES: Readonly<Record<Role, readonly string[]>> = {
  id: ['id'],
  demand: ['demand', 'weight', 'population', 'pop'],
  cost: ['cost', 'openingcost', 'fixedcost'],
  client: ['client', 'origin', 'from'],
  site: ['site', 'destination', 'to'],
  distance: ['distance'],
  x: ['x'],
  y: ['y'],
  lat: ['lat', 'latitude'],
  lon: ['lon', 'lng', 'long', 'longitude'],
};

/** Words that only suggest a role, as in `store_lat` or `POP2000`. */
const HINTS: Readonly<Record<Exclude<Role, 'id'>, RegExp>> = {
  demand: /^(demands?|weights?|population|pop|inhabitants|quantity|qty|volume)$/,
  cost: /^(costs?|rent|capex)$/,
  client: /^(client|origin|from|customer|source)$/,
  site: /^(site|destination|dest|to|facility|warehouse|depot|target)$/,
  distance: /^(distance|dist|km|miles)$/,
  x: /^(x|xcoord|easting)$/,
  y: /^(y|ycoord|northing)$/,
  lat: /^(lat|latitude|latitud|breitengrad)$/,
  lon: /^(lon|lng|long|longitude|longitud|langengrad)$/,
};

const IDENTIFIER = /^(id|name|code|key|label|zip|zipcode|postcode|iata|icao|fips|geoid)$/;
const PLACE =
  /^(city|town|place|location|address|node|point|site|store|depot|warehouse|facility|client|customer|host|tract)$/;
const REGION = /^(state|country|county|region|province|type|category)$/;

export function columnName(text: string): ColumnName {
  const words = text
    .slice(0, 200)
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]|(?<=.)[([].*[)\]]/g, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[a-z\u0370-\u1fff\u3040-\ud7ff]+|\d+/g);
  return { text, words: words ?? [], key: words?.join('') ?? '' };
}

export function isNamedFor(role: Role, name: ColumnName): boolean {
  return NAMES[role].includes(name.key);
}

export function suggests(role: Role, { words }: ColumnName): boolean {
  if (role !== 'id') return words.some((word) => HINTS[role].test(word));
  if (words.some((word) => REGION.test(word))) return false;
  return IDENTIFIER.test(words.at(-1) ?? '') || (words.length === 1 && PLACE.test(words[0]));
}

export function columnsWhere(
  names: readonly ColumnName[],
  holds: (name: ColumnName) => boolean,
): number[] {
  return names.flatMap((name, column) => (holds(name) ? [column] : []));
}

/** The columns that an option means: by exact header, else by reduced header, else by position. */
export function columnsCalled(names: readonly ColumnName[], wanted: string): number[] {
  const exact = columnsWhere(names, ({ text }) => text === wanted.trim());
  if (exact.length > 0) return exact;
  const { key } = columnName(wanted);
  const reduced = columnsWhere(names, (name) => key !== '' && name.key === key);
  if (reduced.length > 0) return reduced;
  return /^[1-9]\d*$/.test(wanted) && Number(wanted) <= names.length ? [Number(wanted) - 1] : [];
}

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
