// Who may use a road, and which way, from OpenStreetMap's tags. docs/maps.md says where these
// rules differ from the profiles of OSRM and GraphHopper.
import type { readChoices } from '../reading.js';
import { CAR_SPEEDS, carSpeedOf, minutesOf, SPEEDS, type Tags } from './speeds.js';
import type { Passage } from './streets.js';

export type Travel = (typeof readChoices.travel)[number];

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
/** Not yet there, or no longer, whatever its other tags allow. */
export const UNBUILT = /^(construction|proposed|planned|abandoned|disused|razed|dismantled)$/;

/** The most specific first. */
const ACCESS_KEYS: Readonly<Record<Travel, readonly string[]>> = {
  car: ['motorcar', 'motor_vehicle', 'vehicle', 'access'],
  bike: ['bicycle', 'vehicle', 'access'],
  foot: ['foot', 'access'],
};
const ALLOWED = /(^|;) *(yes|designated|official|permissive|destination|customers|dismount) *(;|$)/;
const REFUSED =
  /(^|;) *(no|private|permit|restricted|military|emergency|agricultural|forestry|delivery|service) *(;|$)/;
/** A lane for these is closed to cars, and says nothing of walkers and cyclists. */
const OTHER_VEHICLES = /(^|;) *(psv|bus|taxi|hgv|goods) *(;|$)/;
/** Any other barrier stops a car. */
const OPEN_TO_CARS =
  /^(no|entrance|arch|cattle_grid|border_control|toll_booth|sally_port|height_restrictor|kerb|((lift|swing|sliding|bump|hampshire)_)?gate)$/;
const BARRIERS = {
  bike: /^(fence|wall|stile|turnstile|kissing_gate)$/,
  foot: /^(fence|wall)$/,
};

export const isRoadClass = (highway: string): boolean =>
  CAR_SPEEDS.has(highway) || PATHS.includes(highway);

/** What the first key with a known value says. */
function accessBy(
  tags: Tags,
  travel: Travel,
  keys: readonly string[] = ACCESS_KEYS[travel],
  suffix = '',
): boolean | undefined {
  for (const key of keys) {
    const value = tags.get(key + suffix);
    if (value === undefined) continue;
    if (ALLOWED.test(value)) return true;
    if (REFUSED.test(value) || (travel === 'car' && OTHER_VEHICLES.test(value))) return false;
  }
  return undefined;
}

export function blocks(tags: Tags, travel: Travel): boolean {
  const barrier = tags.get('barrier');
  if (barrier === undefined) return false;
  const stopsCars = !OPEN_TO_CARS.test(barrier) || tags.get('kerb') === 'raised';
  const stops = travel === 'car' ? stopsCars : BARRIERS[travel].test(barrier);
  return !(accessBy(tags, travel) ?? (!stops && tags.get('locked') !== 'yes'));
}

/** The `highway`, or the class that stands in for it. Empty for what is no way to travel on. */
export function classOf(tags: Tags): string {
  if (/^(ferry|shuttle_train)$/.test(tags.get('route') ?? '')) return 'ferry';
  const isPlatform = ['railway', 'public_transport'].some((key) => tags.get(key) === 'platform');
  return tags.get('highway') ?? (isPlatform || tags.get('man_made') === 'pier' ? 'platform' : '');
}

/** Nothing for a way that is not a road, or is closed to this traveller. */
export function passageOf(tags: Tags, travel: Travel): Passage | undefined {
  const highway = classOf(tags);
  if (highway === '' || !isOpenTo(tags, highway, travel)) return undefined;
  const keys = ACCESS_KEYS[travel];
  const oneWay = oneWayOf(tags, highway, travel);
  const speed = (direction: 'forward' | 'backward', isAgainst: boolean): number => {
    const isOpen = accessBy(tags, travel, keys, `:${direction}`) ?? !isAgainst;
    return isOpen ? speedOf(tags, highway, travel, direction) : 0;
  };
  const forward = speed('forward', oneWay === '-1' || oneWay === 'reversible');
  const backward = speed('backward', /^(yes|true|1|reversible)$/.test(oneWay));
  if (forward + backward === 0) return undefined;
  const isPublic = keys.some((key) => /^(yes|designated|permissive)$/.test(tags.get(key) ?? ''));
  return {
    forward,
    backward,
    isThroughOnly: /^(motorway|ferry)/.test(highway) || tags.get('tunnel') === 'yes',
    isAccessOnly: travel === 'car' && highway === 'track' && !isPublic,
    minutes: highway === 'ferry' ? minutesOf(tags.get('duration')) : 0,
  };
}

function isOpenTo(tags: Tags, highway: string, travel: Travel): boolean {
  const isImpassable = tags.get('impassable') === 'yes' || tags.get('status') === 'impassable';
  if (isImpassable || UNBUILT.test(highway)) return false;
  const isUndrivable =
    highway === 'steps' || tags.get('area') === 'yes' || tags.get('smoothness') === 'impassable';
  if (travel === 'car' && isUndrivable) return false;
  // `access=yes` opens a road to those it is built for, and no footway to cars.
  return (
    accessBy(tags, travel, ACCESS_KEYS[travel].slice(0, -1)) ??
    (accessBy(tags, travel, ['access']) !== false && isBuiltFor(tags, highway, travel))
  );
}

function isBuiltFor(tags: Tags, highway: string, travel: Travel): boolean {
  if (highway === 'ferry') {
    const isForPeople = (tags.has('foot') || tags.has('bicycle')) && tags.get('hgv') !== 'yes';
    return travel === 'foot' || !isForPeople;
  }
  if (travel === 'foot' && /^(yes|both|left|right)$/.test(tags.get('sidewalk') ?? '')) return true;
  if (travel !== 'car') {
    const isForMotors = highway.startsWith('motorway') || tags.get('motorroad') === 'yes';
    return isRoadClass(highway) && !isForMotors;
  }
  const isRough = highway === 'track' && /grade[45]/.test(tags.get('tracktype') ?? '');
  return CAR_SPEEDS.has(highway) && !isRough && tags.get('service') !== 'emergency_access';
}

function oneWayOf(tags: Tags, highway: string, travel: Travel): string {
  const own = ACCESS_KEYS[travel].map((key) => tags.get(`oneway:${key}`)).find(Boolean);
  if (own !== undefined) return own;
  if (travel === 'foot' && highway !== 'steps' && highway !== 'ferry') return 'no';
  const hasContraflow = (side: string): boolean =>
    /^opposite/.test(tags.get(`cycleway${side}`) ?? '') ||
    (side !== '' && /^(no|-1)$/.test(tags.get(`cycleway${side}:oneway`) ?? ''));
  if (travel === 'bike' && ['', ':left', ':right', ':both'].some(hasContraflow)) return 'no';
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
  return carSpeedOf(tags, highway, direction);
}
