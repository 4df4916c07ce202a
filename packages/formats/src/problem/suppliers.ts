// The suppliers' file, and each site's nearest supplier.

import {
  type Distances,
  distanceIn,
  type GraphDistances,
  InputError,
  nearestSuppliers,
  type PointDistances,
  type Problem,
  type Suppliers,
  unitName,
} from '@roundtable/metrics';
import { pick } from '../roles/coordinates.js';
import { doubtsAboutPositions } from '../sense/positions.js';
import { quoteSome } from '../wording.js';
import { listsPoints, readContent } from './content.js';
import { type Draft, isOnGlobe } from './draft.js';
import { readList } from './join.js';
import type { Beside } from './open-all.js';
import { pointsOf, type SitePoints } from './site-files.js';

/** TSPLIB's ways to round a distance in the plane, which no table of x and y can name. */
const ROUNDED = ['EUC', 'CEIL', 'ATT'];
const LENGTHS = ['m', 'km', 'ft', 'mi'];

/**
 * `input` is the input's own content, whose places a list of suppliers may name, and `draft` the
 * same after all other files. Along roads, the nearest are found again later.
 */
export function readSuppliers(
  beside: Beside,
  input: Draft,
  draft: Draft,
  problem: Problem,
): Suppliers {
  const { distances } = problem;
  if (distances.kind === 'graph') return onGraph(beside, input, distances, problem);
  if (distances.kind === 'points') return amongPoints(beside, input, distances);
  return besideTable(beside, draft, problem);
}

function ownPoints({ file, context }: Beside): SitePoints {
  const { sites, distances, unit } = readContent(file, context);
  return { name: nameOf(file), places: sites, distances, unit };
}

const nameOf = (file: Beside['file']): string => ('grid' in file ? file.grid : file).name;

function amongPoints(beside: Beside, input: Draft, distances: PointDistances): Suppliers {
  const { file, context } = beside;
  const sites = distances.sites ?? distances.clients;
  if ('grid' in file && !listsPoints(file, context)) {
    const { indexes, places } = readList(input, 'sites', file.grid, context);
    const clients = pick((input.distances as PointDistances).clients, indexes, distances.dimension);
    return nearestSuppliers(places.ids, { ...distances, clients, sites });
  }
  const own = ownPoints(beside);
  const isPlane = own.distances.kind === 'points' && own.distances.geometry === 'euclidean';
  const like: Distances =
    isPlane && ROUNDED.includes(distances.geometry)
      ? { ...distances, geometry: 'euclidean' }
      : distances;
  const { clients } = pointsOf({ ...input, distances: like }, own);
  context.warnings.push(...doubtsAboutPositions(input, [own], context.options, 'suppliers'));
  return nearestSuppliers(own.places.ids, { ...distances, clients, sites });
}

function onGraph(
  { file, context }: Beside,
  input: Draft,
  distances: GraphDistances,
  { positions }: Problem,
): Suppliers {
  if (!('grid' in file)) {
    throw new InputError(`${file.name} is no table. List the suppliers by the graph's ids.`);
  }
  // Before any other file is joined to it, a graph's sites are its vertices.
  const { indexes, places } = readList(input, 'sites', file.grid, context);
  const sites = distances.sites ?? distances.clients ?? Int32Array.from(input.sites.ids.keys());
  const found = nearestSuppliers(places.ids, {
    ...distances,
    clients: Int32Array.from(indexes),
    sites,
  });
  const isDrawable = places.points && places.points.geometry === positions?.geometry;
  return isDrawable ? { ...found, positions: places.points.coordinates } : found;
}

/** A table has no distances from a supplier, so they are straight lines to the sites' positions. */
function besideTable(beside: Beside, { unit }: Draft, problem: Problem): Suppliers {
  const { file, context } = beside;
  const { geometry, sites } = problem.positions ?? {};
  if (!geometry || !sites || sites.some(Number.isNaN)) {
    throw new InputError(
      '--suppliers needs the position of every site, since the table has no distances from a ' +
        'supplier. Add them in a file for --sites, or put what supplying each site costs for a ' +
        'unit into a column for --handling-column.',
    );
  }
  const own = listsPoints(file, context) ? ownPoints(beside) : undefined;
  const points = own?.distances;
  if (!own || points?.kind !== 'points' || points.geometry !== geometry || points.dimension !== 2) {
    const axes = geometry === 'euclidean' ? 'x and y' : 'latitude and longitude';
    throw new InputError(
      `${nameOf(file)} needs each supplier's ${axes}, as the sites have. Add them.`,
    );
  }
  const found = nearestSuppliers(own.places.ids, { ...points, sites });
  const measured = isOnGlobe(points) ? 'km' : own.unit;
  const factor = lengthFactor(measured, { ...problem, unit });
  const inUnit = factor ? unit : (measured ?? 'the unit of x and y');
  context.warnings.push(
    `${own.name}: the table has no distances from a supplier, so these are straight lines, in ` +
      `${inUnit}. --inbound-cost is for each unit of those.`,
  );
  return { ...found, distances: found.distances.map((distance) => distance * (factor ?? 1)) };
}

/** What turns one unit of length into the problem's. Nothing unless both are known lengths. */
function lengthFactor(from: string | undefined, problem: Problem): number | undefined {
  const symbol = LENGTHS.find((each) => unitName(each) === from);
  const isLength = LENGTHS.some((each) => unitName(each) === problem.unit);
  return symbol && isLength ? distanceIn(problem, `1${symbol}`) : undefined;
}

export function cutOffSites({ sites, suppliers }: Problem): string[] {
  const cutOff = sites.ids.filter((_, site) => suppliers?.distances[site] === Infinity);
  if (cutOff.length === 0) return [];
  return [
    `No supplier has a route to ${quoteSome(cutOff, 3)}, so no site can open there. Check the way ` +
      'there, or add a supplier.',
  ];
}
