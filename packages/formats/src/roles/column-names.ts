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
  capacity: ['capacity'],
  load: [],
  baseline: [],
  keep: [],
  forbid: [],
  group: [],
  handling: [],
  minLoad: [],
  reach: [],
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
  capacity: /^(capacity|capacities|kapazitat|capacite|capacidad|capacidade)$/,
  load: /^loads?$/,
  baseline: /^baseline$/,
  keep: /^(keep|kept|required|mandatory|must|locked|existing|open)$/,
  forbid: /^(forbid|forbidden|excluded?|prohibited|banned|blocked|closed)$/,
  group: /^group$/,
  handling: /^handling$/,
  minLoad: /^minload$/,
  reach: /^reach$/,
  client: /^(client|origin|from|customer|source)$/,
  site: /^(site|destination|dest|to|facility|warehouse|depot|target)$/,
  distance: /^(distance|dist|km|miles)$/,
  x: /^(x|xcoord|easting)$/,
  y: /^(y|ycoord|northing)$/,
  lat: /^(lat|latitude|latitud|breitengrad|intptlat)$/,
  lon: /^(lon|lng|long|longitude|longitud|langengrad|intptlong?)$/,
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

const END_NAMES = {
  client: /^((origin|from|client)|(origin|orig|from|source|src|input|client)(o?id|name|code))$/,
  site: /^((destination|dest|to|site)|(destination|dest|to|target|dst|site)(o?id|name|code))$/,
};
const MEASURE =
  /^(minutes|mins?|hours|seconds|secs|time|traveltime|duration|meters|metres|kilomet(er|re)s)$/;

/** A name that routing tools give to one end of a trip: `from_id`, `DestinationOID`, `InputID`. */
export function namesEnd(role: 'client' | 'site', { key }: ColumnName): boolean {
  return END_NAMES[role].test(key);
}

const STARTS = /^(origin|orig|from|source|src|input)(o?id|name|code)?$/;
const ARRIVALS = /^(destination|dest|to|target|dst)(o?id|name|code)?$/;

/** Whether two headers only say which way a trip goes, and not which end is the site. */
export function nameTrip(start: ColumnName, arrival: ColumnName): boolean {
  return (
    start.words.some((word) => STARTS.test(word)) &&
    arrival.words.some((word) => ARRIVALS.test(word))
  );
}

/** A time or a length of travel. QGIS and ArcGIS call the whole trip's a total. */
export function namesMeasure({ words, key }: ColumnName): boolean {
  return words.some((word) => MEASURE.test(word)) || /^total(cost|length)$/.test(key);
}

export function namesAddress({ words }: ColumnName): boolean {
  return words.some((word) =>
    /^(add?resse?|street|postcode|postal|zip|zipcode|city|town)$/.test(word),
  );
}

export function namesSupplier({ key }: ColumnName): boolean {
  return /^(suppliers?|plants?|factory|factories)(id|name)?$/.test(key);
}

export function namesCapacity(name: ColumnName): boolean {
  return name.key === 'cap' || suggests('capacity', name);
}

/** Any cost of a site, and not only that of opening it. */
export function namesCost({ words }: ColumnName): boolean {
  return words.some((word) =>
    /^(costs?|rent|lease|capex|opex|fees?|charges?|handling)$/.test(word),
  );
}

export function namesCoordinate(name: ColumnName): boolean {
  const isAxis = (['lat', 'lon', 'x', 'y'] as const).some((role) => suggests(role, name));
  return isAxis || name.key === 'coordinates';
}

/** A column that only tells rows apart, whatever its numbers. */
export function namesKey(name: ColumnName): boolean {
  return (
    suggests('id', name) ||
    /^(unnamed\d+|no|nr|row|index|o?id|[fg]id|objectid|osmid|plz|(ansi|zip|post)code|(origin|destination)(oid|rank))$/.test(
      name.key,
    )
  );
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
