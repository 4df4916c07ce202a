import {
  hasSamePoints,
  InputError,
  nearestSuppliers,
  type Positions,
  type Problem,
  reversedOf,
  type Suppliers,
} from '@roundtable/metrics';
import {
  createContext,
  type NamedBytes,
  type Reading,
  type ReadOptions,
  readChoices,
} from '../reading.js';
import { loadNamedSystem, warnOfIdleSystem } from '../tables/layers/projection.js';
import type { Position } from '../tables/layers/shapes.js';
import { checkChoice, quoteSome } from '../wording.js';
import { connectionOf, openWayTo } from './connection.js';
import { drawingOf } from './drawing.js';
import { networkOf } from './network.js';
import { readStreets } from './read-streets.js';
import { snapAll } from './snap.js';
import { cutOffPlaces, farPlaces } from './stray-places.js';
import type { Network } from './tracks.js';

/** If every place is this far from the roads, the two do not match. */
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
  const direction = checkChoice('--direction', options.direction, readChoices.direction);
  const context = {
    ...createContext({ sheet: options.roadsLayer, crs: options.crs }),
    namedSystem: await loadNamedSystem(options.crs),
    layerFlag: '--roads-layer',
  };
  const { warnings } = context;
  const { streets, project } = await readStreets(file, travel, unit === 'minutes', context);
  if (streets.isPlanar && isOnGlobe) {
    throw new InputError(
      `${name} has no known projection, so it cannot be laid over the places. Name its system with --crs, or export it in WGS 84.`,
    );
  }
  // Places given as x and y can only be in the roads' own coordinates.
  const places = given
    .map((place) => (isOnGlobe ? place : (project?.(place) ?? place)))
    .map(([x, y]): Position => [isOnGlobe && x > 180 ? x - 360 : x, y]);
  const elsewhere = (): InputError =>
    new InputError(
      `${name}: its largest connected network is not within ${ELSEWHERE_KM} km of the places. Check that it covers them, and that ` +
        `they have ${isOnGlobe ? 'latitude and longitude the right way round' : 'its coordinates, or name their system with --crs'}.`,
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
  const { clients, sites, suppliers } = problem;
  const ids = [...clients.ids, ...(isOneSet ? [] : sites.ids), ...(suppliers?.ids ?? [])];
  const count = clients.ids.length;
  const firstSite = isOneSet ? 0 : count;
  const firstSupplier = firstSite + sites.ids.length;
  warnings.push(...farPlaces(name, snaps, ids));
  warnings.push(...cutOffPlaces(streets, segments, places, snaps, ids));
  const trapped = ids.filter((_, at) => openWayTo(streets, connection, snaps[at]));
  if (trapped.length > 0) {
    warnings.push(
      `${name}: one-way streets leave no way both to and from ${quoteSome(trapped, 4)}, so those ` +
        'between there and the connected roads were taken as two-way. The map may have a gap, or end too near.',
    );
  }

  const weigh = (km: number, speed: number): number => (unit === 'km' ? km : (60 * km) / speed);
  const isFromSites = direction === 'from-sites';
  const network = networkOf(streets, segments, lengths, snaps, weigh, isFromSites);
  const { graph, starts, ends } = network;
  const hasTwoEnds = starts
    .subarray(0, firstSupplier)
    .some((vertex, place) => vertex !== ends[place]);
  const hasOneWays = segments.some((at) => {
    const { forward, backward } = streets.passages[at];
    return forward * backward === 0 || weigh(1, forward) !== weigh(1, backward);
  });
  const flat = (some: readonly Position[]): Float64Array =>
    Float64Array.from(some.flatMap(([x, y]) => (streets.isPlanar ? [x, y] : [y, x])));
  const positions: Positions = {
    geometry: streets.isPlanar ? 'euclidean' : 'great-circle',
    clients: flat(places.slice(0, count)),
    sites: flat(places.slice(firstSite, firstSupplier)),
  };
  const vertices = {
    clients: starts.slice(0, count),
    sites: isOneSet && !hasTwoEnds ? undefined : ends.slice(firstSite, firstSupplier),
    ...(isOneSet && hasTwoEnds && { samePoints: true }),
  };
  const routed: Reading = {
    ...reading,
    problem: {
      ...problem,
      distances: { kind: 'graph', graph, isDirected: hasOneWays || hasTwoEnds, ...vertices },
      positions,
      ...(suppliers && {
        suppliers: {
          ...suppliersAlong(network, suppliers.ids, firstSite, isFromSites),
          positions: flat(places.slice(firstSupplier)),
        },
      }),
      roads: drawingOf(streets, places),
    },
    format: `${reading.format}, ${unit} by ${travel} on roads${isFromSites ? ', from the sites' : ''}`,
    columns: { ...reading.columns, ...context.columns },
    unit,
    warnings: [...reading.warnings, ...warnings],
  };
  return warnOfIdleSystem(routed, options);
}

/** Goods go from the supplier to the site, whichever way people travel. The suppliers come last. */
function suppliersAlong(
  { graph, starts, ends }: Network,
  ids: readonly string[],
  firstSite: number,
  isTurned: boolean,
): Suppliers {
  const [from, to] = isTurned ? [ends, starts] : [starts, ends];
  return nearestSuppliers(ids, {
    kind: 'graph',
    graph: isTurned ? reversedOf(graph) : graph,
    isDirected: true,
    clients: from.slice(-ids.length),
    sites: to.slice(firstSite, -ids.length),
  });
}

/** The clients, any separate sites and any suppliers, with x or longitude first. */
function placesIn({ distances, suppliers }: Problem): { given: Position[]; isOnGlobe: boolean } {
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
  const all = [...distances.clients, ...(distances.sites ?? []), ...(suppliers?.positions ?? [])];
  const given = Array.from(
    { length: all.length / 2 },
    (_, at): Position =>
      isOnGlobe ? [all[2 * at + 1], all[2 * at]] : [all[2 * at], all[2 * at + 1]],
  );
  return { given, isOnGlobe };
}
