import { InputError, type Problem } from '@roundtable/metrics';
import { fieldOf } from '../tables/records.js';
import {
  ownCells,
  ownHeaders,
  type Plan,
  type PlanSource,
  standingOf,
  tripsOf,
} from './plan-tables.js';

type Position = readonly [longitude: number, latitude: number];

/** With more clients, lines hide the map and double a file that is already large. */
const MOST_LINES = 100_000;

interface Globe {
  readonly geometry: string;
  readonly clients: Float64Array;
  readonly sites: Float64Array;
}

export function geographicPoints({ distances, positions }: Problem): Globe {
  if (distances.kind === 'points' && ['great-circle', 'GEO'].includes(distances.geometry)) {
    return { ...distances, sites: distances.sites ?? distances.clients };
  }
  const { geometry, clients, sites } = positions ?? {};
  if (geometry === 'great-circle' && clients && sites) return { geometry, clients, sites };
  throw new InputError(
    'GeoJSON needs latitudes and longitudes of clients and sites, which this input lacks. Write ' +
      '.csv, .xlsx or .json instead.',
  );
}

/** Open sites, clients, suppliers and the lines between them, told apart by the property `role`. */
export function planToGeoJson(source: PlanSource, plan: Plan): string {
  const { problem, unit } = source;
  const { geometry, clients, sites } = geographicPoints(problem);
  const toDegrees = geometry === 'GEO' ? fromDegreesAndMinutes : Number;
  const positionIn = (points: Float64Array, index: number): Position => [
    wrapLongitude(toDegrees(points[2 * index + 1])),
    toDegrees(points[2 * index]),
  ];
  const siteIndexes = new Map(problem.sites.ids.map((id, index) => [id, index]));
  const freePositions = new Map(plan.sites.map((site) => [site.id, ownPosition(site)]));
  const sitePosition = (id: string): Position =>
    freePositions.get(id) ?? positionIn(sites, siteIndexes.get(id) as number);

  const features: string[] = [];
  const add = (shape: object, properties: object): void => {
    features.push(JSON.stringify({ type: 'Feature', geometry: shape, properties }));
  };
  // QGIS takes a property called `id` for the feature's own, which must be unique.
  for (const site of plan.sites) {
    const { id, ...summary } = site;
    add(
      { type: 'Point', coordinates: sitePosition(id) },
      { role: 'site', site: id, ...summary, ...standingOf(plan, site) },
    );
  }
  for (const id of plan.baseline?.closes ?? []) {
    add({ type: 'Point', coordinates: sitePosition(id) }, { role: 'closed site', site: id });
  }
  const { ids: supplierIds = [], positions: supplierPoints } = problem.suppliers ?? {};
  for (const [index, supplier] of supplierIds.entries()) {
    if (!supplierPoints) break;
    const position = positionIn(supplierPoints, index);
    const legs = legsFrom(supplier, plan);
    const demand = legs.reduce((sum, leg) => sum + leg.demand, 0);
    add({ type: 'Point', coordinates: position }, { role: 'supplier', supplier, demand });
    for (const leg of legs.filter(({ distance }) => distance !== 0)) {
      add(lineBetween(position, sitePosition(leg.site)), {
        role: 'supply',
        supplier,
        ...leg,
        unit,
      });
    }
  }
  const trips = tripsOf(problem, plan);
  const headers = ownHeaders(source, [
    'id',
    'role',
    'client',
    'site',
    'distance',
    'demand',
    'unit',
    'share',
    'baseline_site',
    'moved',
  ]);
  // Empty text among numbers would make a GIS take the whole column for text.
  const columns = ownCells(source).map((cells) =>
    cells.some((cell) => typeof cell === 'number')
      ? cells.map((cell) => (cell === '' ? null : cell))
      : cells,
  );
  for (const { index, ...trip } of trips) {
    const properties = { ...trip, demand: problem.clients.demands[index], unit };
    const own = columns.map((cells, column) => [headers[column], cells[index]]);
    const position = positionIn(clients, index);
    add(
      { type: 'Point', coordinates: position },
      { role: 'client', ...properties, ...Object.fromEntries(own) },
    );
    if (trip.site !== null && trip.distance !== 0 && trips.length <= MOST_LINES) {
      add(lineBetween(position, sitePosition(trip.site)), { role: 'assignment', ...properties });
    }
  }
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
}

/** Of a site that stands anywhere. */
function ownPosition(site: Plan['sites'][number]): Position | undefined {
  const [lat, lon] = [fieldOf(site, 'lat'), fieldOf(site, 'lon')];
  return typeof lat === 'number' && typeof lon === 'number' ? [wrapLongitude(lon), lat] : undefined;
}

function legsFrom(
  supplier: string,
  { sites }: Plan,
): { site: string; distance: number; demand: number }[] {
  return sites
    .filter((site) => fieldOf(site, 'supplier') === supplier)
    .map((site) => ({
      site: site.id,
      distance: Number(fieldOf(site, 'supplierDistance')),
      demand: Number(fieldOf(site, 'demand')),
    }));
}

/** TSPLIB writes 38°24′ as 38.24. */
function fromDegreesAndMinutes(angle: number): number {
  const degrees = Math.trunc(angle);
  return degrees + (5 * (angle - degrees)) / 3;
}

function wrapLongitude(longitude: number): number {
  return longitude > 180 ? longitude - 360 : longitude;
}

/** The short way round, cut in two where it crosses the antimeridian (RFC 7946, 3.1.9). */
function lineBetween(from: Position, to: Position): object {
  if (Math.abs(to[0] - from[0]) <= 180) return { type: 'LineString', coordinates: [from, to] };
  const edge = Math.sign(from[0]) * 180;
  const span = to[0] + 2 * edge - from[0];
  const latitude = from[1] + (span === 0 ? 0 : ((edge - from[0]) / span) * (to[1] - from[1]));
  return {
    type: 'MultiLineString',
    coordinates: [
      [from, [edge, latitude]],
      [[-edge, latitude], to],
    ],
  };
}
