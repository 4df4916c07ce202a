import { hasSamePoints, InputError, type Positions, type Problem } from '@roundtable/metrics';
import {
  createContext,
  type NamedBytes,
  type Reading,
  type ReadOptions,
  readChoices,
} from '../reading.js';
import type { Position } from '../tables/layers/shapes.js';
import { checkChoice, counted, grouped, quote, quoteSome } from '../wording.js';
import { connectionOf, openWayTo } from './connection.js';
import { drawingOf } from './drawing.js';
import { networkOf } from './network.js';
import { readStreets } from './read-streets.js';
import { type Snap, snapAll } from './snap.js';

/** A place this far from the roads is named. If every place is the second far, they do not match. */
const FAR_KM = 0.5;
const ELSEWHERE_KM = 20;
/** Extracts lose a little at their edges. Less than this share suggests that lines do not meet. */
const CONNECTED_SHARE = 0.8;

/** The same places, with distances along the roads of a file. */
export async function alongRoads(
  reading: Reading,
  file: NamedBytes,
  options: ReadOptions,
): Promise<Reading> {
  const travel = checkChoice('--travel', options.travel, readChoices.travel) ?? 'car';
  const unit = checkChoice('--measure', options.measure, readChoices.measure) ?? 'km';
  const { problem } = reading;
  const { name } = file;
  const { given, isOnGlobe } = placesIn(problem);
  const context = { ...createContext({ sheet: options.roadsLayer }), layerFlag: '--roads-layer' };
  const { warnings } = context;
  const { streets, project } = await readStreets(file, travel, unit === 'minutes', context);
  if (streets.isPlanar && isOnGlobe) {
    throw new InputError(
      `${name} has no known projection, so it cannot be laid over the places. Export it in WGS 84.`,
    );
  }
  // Places given as x and y can only be in the roads' own coordinates.
  const places = given
    .map((place) => (isOnGlobe ? place : (project?.(place) ?? place)))
    .map(([x, y]): Position => [isOnGlobe && x > 180 ? x - 360 : x, y]);
  const elsewhere = (): InputError =>
    new InputError(
      `${name}: its largest connected network is not within ${ELSEWHERE_KM} km of the places. Check that it covers them, and that ` +
        `they have ${isOnGlobe ? 'latitude and longitude the right way round' : 'its projection'}.`,
    );
  if (!streets.isPlanar && !places.every(([, y]) => Math.abs(y) <= 90)) throw elsewhere();

  const lengths = Float64Array.from(streets.from, (_, segment) => streets.lengthOf(segment));
  const connection = connectionOf(streets, lengths);
  const { segments, share } = connection;
  if (!(share > 0)) {
    throw new InputError(
      `${name} has no roads on which to go there and back by ${travel}. Try another --travel, or a wider area.`,
    );
  }
  if (share < CONNECTED_SHARE) {
    warnings.push(
      `${name}: only ${Math.round(100 * share)}% of the roads' length is connected both ways, and ` +
        'routes keep to that part. Roads join only where they share a point.',
    );
  }
  const snaps = snapAll(streets, segments, places);
  if (snaps.every(({ km }) => km > ELSEWHERE_KM)) throw elsewhere();
  const isOneSet = hasSamePoints(problem.distances);
  const { clients, sites } = problem;
  const ids = isOneSet ? clients.ids : [...clients.ids, ...sites.ids];
  warnings.push(...farPlaces(name, snaps, ids));
  const trapped = ids.filter((_, at) => openWayTo(streets, connection, snaps[at]));
  if (trapped.length > 0) {
    warnings.push(
      `${name}: one-way streets leave no way both to and from ${quoteSome(trapped, 4)}, so those ` +
        'between there and the connected roads were taken as two-way. The map may have a gap, or end too near.',
    );
  }

  const weigh = (km: number, speed: number): number => (unit === 'km' ? km : (60 * km) / speed);
  const { graph, vertices } = networkOf(streets, segments, lengths, snaps, weigh);
  const isDirected = segments.some((at) => {
    const { forward, backward } = streets.passages[at];
    return forward * backward === 0 || weigh(1, forward) !== weigh(1, backward);
  });
  const count = clients.ids.length;
  const flat = (some: readonly Position[]): Float64Array =>
    Float64Array.from(some.flatMap(([x, y]) => (streets.isPlanar ? [x, y] : [y, x])));
  const positions: Positions = {
    geometry: streets.isPlanar ? 'euclidean' : 'great-circle',
    clients: flat(places.slice(0, count)),
    sites: flat(places.slice(isOneSet ? 0 : count)),
  };
  const ends = {
    clients: vertices.slice(0, count),
    sites: isOneSet ? undefined : vertices.slice(count),
  };
  return {
    ...reading,
    problem: {
      ...problem,
      distances: { kind: 'graph', graph, isDirected, ...ends },
      positions,
      roads: drawingOf(streets, places),
    },
    format: `${reading.format}, ${unit} by ${travel} on roads`,
    unit,
    warnings: [...reading.warnings, ...warnings],
  };
}

/** The clients and then any separate sites, with x or longitude first. */
function placesIn({ distances }: Problem): { given: Position[]; isOnGlobe: boolean } {
  const isOnGlobe = distances.kind === 'points' && distances.geometry === 'great-circle';
  if (
    distances.kind !== 'points' ||
    distances.dimension !== 2 ||
    !(isOnGlobe || distances.geometry === 'euclidean')
  ) {
    throw new InputError(
      '--roads needs a list of places with latitude and longitude, or x and y. Give one as the input, or leave --roads out.',
    );
  }
  const all = [...distances.clients, ...(distances.sites ?? [])];
  const given = Array.from(
    { length: all.length / 2 },
    (_, at): Position =>
      isOnGlobe ? [all[2 * at + 1], all[2 * at]] : [all[2 * at], all[2 * at + 1]],
  );
  return { given, isOnGlobe };
}

function farPlaces(name: string, snaps: readonly Snap[], ids: readonly string[]): string[] {
  const far = [...snaps.keys()]
    .filter((at) => snaps[at].km > FAR_KM)
    .sort((a, b) => snaps[b].km - snaps[a].km);
  if (far.length === 0) return [];
  const farthest = `${quote(ids[far[0]])}, at ${grouped(Math.round(1000 * snaps[far[0]].km))} m`;
  const others =
    far.length > 1
      ? `, then ${quoteSome(
          far.slice(1).map((at) => ids[at]),
          4,
        )}`
      : '';
  return [
    `${name}: ${counted(far.length, 'place')} ${far.length > 1 ? 'are' : 'is'} more than ${1000 * FAR_KM} m from the connected ` +
      `roads: ${farthest}${others}. The way to the road is not counted. Check the positions, or give a wider area.`,
  ];
}
