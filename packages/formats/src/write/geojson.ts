import { InputError, type PointDistances, type Problem } from '@roundtable/metrics';

/** What the writers need of a solver's result. JSON output keeps all of it. */
export interface Plan {
  /** In the order of the problem's clients. */
  readonly assignments: readonly {
    readonly client: string;
    readonly site: string;
    readonly distance: number;
  }[];
  /** The open sites. Their other fields become GeoJSON properties. */
  readonly sites: readonly { readonly id: string }[];
}

type Position = readonly [longitude: number, latitude: number];

/** With more clients, lines hide the map and double a file that is already large. */
const MOST_LINES = 100_000;

export function geographicPoints({ distances }: Problem): PointDistances {
  if (distances.kind === 'points' && ['great-circle', 'GEO'].includes(distances.geometry)) {
    return distances;
  }
  throw new InputError(
    'GeoJSON needs latitudes and longitudes, which this input lacks. Write .csv or .json instead.',
  );
}

/** Open sites, clients and the lines between them, told apart by the property `role`. */
export function planToGeoJson(problem: Problem, { sites, assignments }: Plan): string {
  const { geometry, clients, sites: sitePoints = clients } = geographicPoints(problem);
  const toDegrees = geometry === 'GEO' ? fromDegreesAndMinutes : Number;
  const positionIn = (points: Float64Array, index: number): Position => [
    wrapLongitude(toDegrees(points[2 * index + 1])),
    toDegrees(points[2 * index]),
  ];
  const siteIndexes = new Map(problem.sites.ids.map((id, index) => [id, index]));
  const sitePosition = (id: string): Position =>
    positionIn(sitePoints, siteIndexes.get(id) as number);

  const features: string[] = [];
  const add = (shape: object, properties: object): void => {
    features.push(JSON.stringify({ type: 'Feature', geometry: shape, properties }));
  };
  // QGIS takes a property called `id` for the feature's own, which must be unique.
  for (const { id, ...summary } of sites) {
    add({ type: 'Point', coordinates: sitePosition(id) }, { role: 'site', site: id, ...summary });
  }
  assignments.forEach(({ client, site, distance }, index) => {
    const properties = { client, site, distance, demand: problem.clients.demands[index] };
    const position = positionIn(clients, index);
    add({ type: 'Point', coordinates: position }, { role: 'client', ...properties });
    if (distance > 0 && assignments.length <= MOST_LINES) {
      add(lineBetween(position, sitePosition(site)), { role: 'assignment', ...properties });
    }
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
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
