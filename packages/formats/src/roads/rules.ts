// Who may use a road, which way and how fast, from OpenStreetMap's tags.
import type { readChoices } from '../reading.js';
import type { Passage } from './streets.js';

export type Travel = (typeof readChoices.travel)[number];
export type Tags = ReadonlyMap<string, string>;

/** Usual speeds in km/h, with junctions and traffic. */
const CAR_SPEEDS = new Map(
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
const PATHS = [
  'path',
  'cycleway',
  'bridleway',
  'footway',
  'pedestrian',
  'steps',
  'platform',
  'corridor',
];
const SPEEDS = { crawling: 10, bike: 15, foot: 5, steps: 2.5, ferry: 15 };
/** The share of a posted limit that a car averages. */
const OF_LIMIT = 0.8;
export const KM_PER_MILE = 1.609344;

/** The most specific first. */
const ACCESS_KEYS: Readonly<Record<Travel, readonly string[]>> = {
  car: ['motorcar', 'motor_vehicle', 'vehicle', 'access'],
  bike: ['bicycle', 'vehicle', 'access'],
  foot: ['foot', 'access'],
};
const ALLOWED = /(^|;) *(yes|designated|official|permissive|destination|customers|dismount) *(;|$)/;
const REFUSED =
  /(^|;) *(no|private|permit|restricted|military|emergency|agricultural|forestry|delivery) *(;|$)/;
const BARRIERS: Readonly<Record<Travel, RegExp>> = {
  car: /^(fence|wall|bollard|block|stile|turnstile|kissing_gate|(motor)?cycle_barrier|jersey_barrier|bus_trap|sump_buster)$/,
  bike: /^(fence|wall|stile|turnstile|kissing_gate)$/,
  foot: /^(fence|wall)$/,
};

export const isRoadClass = (highway: string): boolean =>
  CAR_SPEEDS.has(highway) || PATHS.includes(highway);

/** What the first key with a known value says. */
function accessBy(tags: Tags, keys: readonly string[], suffix = ''): boolean | undefined {
  for (const key of keys) {
    const value = tags.get(key + suffix);
    if (value === undefined) continue;
    if (ALLOWED.test(value)) return true;
    if (REFUSED.test(value)) return false;
  }
  return undefined;
}

export function blocks(tags: Tags, travel: Travel): boolean {
  const barrier = tags.get('barrier');
  if (barrier === undefined) return false;
  const isOpen = tags.get('locked') !== 'yes' && !BARRIERS[travel].test(barrier);
  return !(accessBy(tags, ACCESS_KEYS[travel]) ?? isOpen);
}

/** Nothing for a way that is not a road, or is closed to this traveller. */
export function passageOf(tags: Tags, travel: Travel): Passage | undefined {
  const highway = tags.get('highway') ?? (tags.get('route') === 'ferry' ? 'ferry' : '');
  if (highway !== 'ferry' && !isRoadClass(highway)) return undefined;
  const keys = ACCESS_KEYS[travel];
  // `access=yes` opens a road to those it is built for, and no footway to cars.
  const named = accessBy(tags, keys.slice(0, -1));
  if (!(named ?? (accessBy(tags, ['access']) !== false && isBuiltFor(tags, highway, travel))))
    return undefined;
  if (travel === 'car' && (tags.get('area') === 'yes' || highway === 'steps')) return undefined;

  const oneWay = oneWayOf(tags, highway, travel);
  const speed = (direction: 'forward' | 'backward', isAgainst: boolean): number => {
    const isOpen = accessBy(tags, keys, `:${direction}`) ?? !isAgainst;
    return isOpen ? speedOf(tags, highway, travel, direction) : 0;
  };
  const forward = speed('forward', oneWay === '-1' || oneWay === 'reversible');
  const backward = speed('backward', /^(yes|true|1|reversible)$/.test(oneWay));
  const isThroughOnly = /^(motorway|ferry)/.test(highway) || tags.get('tunnel') === 'yes';
  return forward + backward > 0 ? { forward, backward, isThroughOnly } : undefined;
}

function isBuiltFor(tags: Tags, highway: string, travel: Travel): boolean {
  if (highway === 'ferry') return travel === 'foot' || !(tags.has('foot') || tags.has('bicycle'));
  if (travel !== 'car') return !highway.startsWith('motorway') && tags.get('motorroad') !== 'yes';
  const isRough = highway === 'track' && /grade[45]/.test(tags.get('tracktype') ?? '');
  return CAR_SPEEDS.has(highway) && !isRough && tags.get('service') !== 'emergency_access';
}

function oneWayOf(tags: Tags, highway: string, travel: Travel): string {
  const own = tags.get(`oneway:${ACCESS_KEYS[travel][0]}`);
  if (own !== undefined || travel === 'foot') return own ?? 'no';
  const hasContraflow = (side: string): boolean =>
    /^opposite/.test(tags.get(`cycleway${side}`) ?? '') ||
    (side !== '' && /^(no|-1)$/.test(tags.get(`cycleway${side}:oneway`) ?? ''));
  if (travel === 'bike' && ['', ':left', ':right'].some(hasContraflow)) return 'no';
  const isImplied =
    highway === 'motorway' || /^(roundabout|circular)$/.test(tags.get('junction') ?? '');
  return tags.get('oneway') ?? (isImplied ? 'yes' : 'no');
}

function speedOf(tags: Tags, highway: string, travel: Travel, direction: string): number {
  if (highway === 'ferry') return SPEEDS.ferry;
  if (highway === 'steps') return SPEEDS.steps;
  if (travel === 'foot') return SPEEDS.foot;
  if (travel === 'bike') {
    const sign =
      tags.get('bicycle') ??
      (/^(footway|pedestrian|platform|corridor)$/.test(highway) ? 'dismount' : '');
    return sign === 'dismount' ? SPEEDS.foot : SPEEDS.bike;
  }
  const limit = kmPerHour(tags.get(`maxspeed:${direction}`) ?? tags.get('maxspeed'));
  return limit ? OF_LIMIT * limit : (CAR_SPEEDS.get(highway) ?? SPEEDS.crawling);
}

/** Of `50`, `50 km/h` or `30 mph`, and 0 for anything else. */
export function kmPerHour(text = ''): number {
  const [, number = 0, unit] = /^(\d{1,3}(?:\.\d+)?) ?(mph|km\/?h|kph)?$/.exec(text) ?? [];
  return Number(number) * (unit === 'mph' ? KM_PER_MILE : 1);
}
