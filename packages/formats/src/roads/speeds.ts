// How fast a road is, from OpenStreetMap's tags.

export type Tags = ReadonlyMap<string, string>;

/** Usual speeds in km/h, with junctions and traffic. */
export const CAR_SPEEDS = new Map(
  Object.entries({
    motorway: 90,
    motorway_link: 50,
    trunk: 80,
    trunk_link: 45,
    primary: 60,
    primary_link: 35,
    secondary: 50,
    secondary_link: 30,
    tertiary: 40,
    tertiary_link: 25,
    unclassified: 30,
    road: 30,
    residential: 25,
    service: 15,
    track: 15,
    living_street: 10,
  }),
);
export const SPEEDS = { crawling: 10, bike: 15, foot: 5, steps: 2.5, ferry: 15 };
export const KM_PER_MILE = 1.609344;
/** The share of a posted limit that a car averages. */
const OF_LIMIT = 0.8;
/** The last two name the law that applies where no number is posted. */
const LIMIT_KEYS = ['maxspeed:advisory', 'maxspeed', 'maxspeed:type', 'source:maxspeed'];

/** Limits in km/h that are written as `DE:rural`: the usual one, and the countries that differ. */
const LEGAL_LIMITS = new Map(
  Object.entries<Readonly<Record<string, number>>>({
    urban: { usual: 50, by: 60, ru: 60, za: 60 },
    rural: {
      usual: 90,
      at: 100,
      de: 100,
      za: 100,
      ch: 80,
      dk: 80,
      fr: 80,
      nl: 80,
      no: 80,
      'be-vlg': 70,
    },
    trunk: { usual: 110, at: 100, ch: 100, nl: 100, ro: 100, pl: 120 },
    motorway: {
      usual: 130,
      be: 120,
      ch: 120,
      by: 110,
      no: 110,
      ru: 110,
      gb: 113,
      uk: 113,
      de: 140,
      pl: 140,
    },
    living_street: { usual: 20, de: 7 },
    nsl_single: { usual: 97 },
    nsl_dual: { usual: 113 },
    none: { usual: 140 },
    walk: { usual: 7 },
  }),
);

export function carSpeedOf(tags: Tags, highway: string, direction: string): number {
  for (const key of LIMIT_KEYS) {
    const limit = kmPerHour(tags.get(`${key}:${direction}`) ?? tags.get(key));
    if (limit > 0) return OF_LIMIT * limit;
  }
  return CAR_SPEEDS.get(highway) ?? SPEEDS.crawling;
}

/** Of `50`, `50 km/h`, `30 mph`, `DE:rural` or `DE:zone30`, or the first of several. Else 0. */
export function kmPerHour(given = ''): number {
  if (given === '') return 0;
  const [text] = given.toLowerCase().split(';');
  const [, country = '', rest] = /^(?:([a-z]{2}(?:-[a-z]+)?):)?(?:zone:?)?(.*)/.exec(text) ?? [];
  const legal = LEGAL_LIMITS.get(rest);
  if (legal) return legal[country] ?? legal.usual;
  const [, number = 0, unit] = /^(\d{1,3}(?:\.\d+)?) ?(mph|km\/?h|kph)?$/.exec(rest) ?? [];
  const isInMiles = unit === 'mph' || /^(gb|uk|us)/.test(country);
  return Number(number) * (isInMiles ? KM_PER_MILE : 1);
}

/** Of a `duration`: `45`, `1:30`, `1:30:00` or `PT1H30M`. Else 0. */
export function minutesOf(text = ''): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(\d+):(\d\d?)(?::(\d\d))?$/.exec(text) ??
    /^PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?$/i.exec(text) ??
    [];
  return 60 * Number(hours) + Number(minutes) + Number(seconds) / 60;
}
