import { checkProblem } from './check-problem.js';
import type { Graph } from './graph.js';
import { InputError } from './input-error.js';
import type { Distances, Problem } from './problem.js';
import { nearestSuppliers } from './suppliers.js';

export interface Place {
  /** Default: its position in the list, from 1. */
  readonly id?: string;
  /** Default 1. */
  readonly demand?: number;
  /** Give it for every site or for none. */
  readonly cost?: number;
  /** Of a site. By default it has no limit. */
  readonly capacity?: number;
  /** What a client takes of a capacity. By default its demand. */
  readonly load?: number;
  /** A client's own longest distance. By default that of the solve. */
  readonly reach?: number;
  /** Of a site: the least load that it must take if it is open. Default 0. */
  readonly minLoad?: number;
  /** What a site charges for each unit of demand that it serves. Default 0. */
  readonly handlingCost?: number;
  /** The name of a site's group. By default it is in none. */
  readonly group?: string;
}

export type Point = Place &
  (
    | { readonly x: number; readonly y: number }
    | { readonly lat: number; readonly lon: number }
    | { readonly coordinates: readonly number[] }
  );

export interface Places {
  readonly clients?: readonly Place[];
  /** Default: the clients, if the table is square. */
  readonly sites?: readonly Place[];
}

/** Null, undefined, NaN and Infinity all mean that the pair is unreachable. */
type Cell = number | null | undefined;

const cellValue = (cell: Cell): number => (cell == null || Number.isNaN(cell) ? Infinity : cell);
const unnamed = (length: number): Place[] => Array.from({ length }, () => ({}));
const idsOf = (places: readonly Place[]): string[] => places.map(({ id }, at) => `${id ?? at + 1}`);

function assemble(
  clients: readonly Place[],
  sites: readonly Place[],
  distances: Distances,
): Problem {
  const hasCosts = sites.some(({ cost }) => cost !== undefined);
  return {
    clients: {
      ids: idsOf(clients),
      demands: Float64Array.from(clients, ({ demand = 1 }) => demand),
      ...(clients.some(({ load }) => load !== undefined) && {
        loads: Float64Array.from(clients, ({ demand = 1, load = demand }) => load),
      }),
      ...(clients.some(({ reach }) => reach !== undefined) && {
        reaches: Float64Array.from(clients, ({ reach }) => reach ?? Number.NaN),
      }),
    },
    sites: {
      ids: idsOf(sites),
      costs: hasCosts ? Float64Array.from(sites, ({ cost = Number.NaN }) => cost) : undefined,
      ...(sites.some(({ capacity }) => capacity !== undefined) && {
        capacities: Float64Array.from(sites, ({ capacity = Infinity }) => capacity),
      }),
      ...(sites.some(({ minLoad }) => minLoad !== undefined) && {
        minLoads: Float64Array.from(sites, ({ minLoad = 0 }) => minLoad),
      }),
      ...(sites.some(({ handlingCost }) => handlingCost !== undefined) && {
        handlingCosts: Float64Array.from(sites, ({ handlingCost = 0 }) => handlingCost),
      }),
      ...(sites.some(({ group }) => group !== undefined) && {
        groups: sites.map(({ group }) => `${group ?? ''}`),
      }),
    },
    distances,
  };
}

function coordinatesOf(point: Point): readonly number[] {
  if ('coordinates' in point) return point.coordinates;
  return 'lat' in point ? [point.lat, point.lon] : [point.x, point.y];
}

/**
 * Euclidean or great-circle points. Without `sites`, every client is a candidate site. With
 * `suppliers`, each site draws from the nearest of them.
 */
export function problemFromPoints(
  clients: readonly Point[],
  sites?: readonly Point[],
  suppliers?: readonly Point[],
): Problem {
  if (clients.length === 0) throw new InputError('The problem has no clients. Give at least one.');
  const onSphere = 'lat' in clients[0];
  const dimension = coordinatesOf(clients[0]).length;
  const flatten = (points: readonly Point[]): Float64Array => {
    const odd = points.findIndex(
      (point) => 'lat' in point !== onSphere || coordinatesOf(point).length !== dimension,
    );
    if (odd >= 0) {
      throw new InputError(
        `Point "${idsOf(points)[odd]}" needs the same coordinates as the first.`,
      );
    }
    const lacking = points.findIndex((point) =>
      coordinatesOf(point).some((value) => value == null),
    );
    if (lacking >= 0) {
      throw new InputError(
        `Point "${idsOf(points)[lacking]}" needs x and y, lat and lon, or coordinates.`,
      );
    }
    return Float64Array.from(points.flatMap(coordinatesOf));
  };
  const distances = {
    kind: 'points',
    geometry: onSphere ? 'great-circle' : 'euclidean',
    dimension,
    clients: flatten(clients),
    sites: sites && flatten(sites),
  } as const;
  const problem = assemble(clients, sites ?? clients, distances);
  if (!suppliers) return problem;
  if (suppliers.length === 0)
    throw new InputError('The list of suppliers is empty. Give one, or no list.');
  const legs = {
    ...distances,
    clients: flatten(suppliers),
    sites: distances.sites ?? distances.clients,
  };
  // A search among coordinates that are no numbers would find any supplier.
  checkProblem(assemble(suppliers, sites ?? clients, legs));
  return { ...problem, suppliers: nearestSuppliers(idsOf(suppliers), legs) };
}

/** A row per client and a column per site. */
export function problemFromMatrix(rows: readonly ArrayLike<Cell>[], places: Places = {}): Problem {
  const width = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== width);
  if (ragged >= 0) {
    throw new InputError(`Row ${ragged + 1} has ${rows[ragged].length} cells; row 1 has ${width}.`);
  }
  const values = new Float64Array(rows.length * width);
  for (const [at, row] of rows.entries()) values.set(Array.from(row, cellValue), at * width);
  const { clients = unnamed(rows.length) } = places;
  const { sites = width === rows.length ? clients : unnamed(width) } = places;
  const [clientIds, siteIds] = [idsOf(clients), idsOf(sites)];
  const samePoints =
    width === rows.length && siteIds.every((id, at) => id === clientIds[at] && rows[at][at] === 0);
  return assemble(clients, sites, { kind: 'matrix', values, samePoints });
}

export interface Trip {
  readonly client: string;
  readonly site: string;
  readonly distance: Cell;
}

/** An origin-destination table. `places` adds demands and costs by id. */
export function problemFromPairs(trips: readonly Trip[], places: Places = {}): Problem {
  const side = (end: 'client' | 'site', listed: readonly Place[] = []): [Place[], Int32Array] => {
    const all = [...listed];
    const indexes = new Map(idsOf(listed).map((id, at) => [id, at]));
    const ends = Int32Array.from(trips, ({ [end]: id }) => {
      if (!indexes.has(id)) indexes.set(id, all.push({ id }) - 1);
      return indexes.get(id) ?? 0;
    });
    return [all, ends];
  };
  const [clientPlaces, clients] = side('client', places.clients);
  const [sitePlaces, sites] = side('site', places.sites);
  const values = Float64Array.from(trips, ({ distance }) => cellValue(distance));
  return assemble(clientPlaces, sitePlaces, { kind: 'pairs', clients, sites, values });
}

/** Shortest paths on a graph whose every vertex is a client and a candidate site. */
export function problemFromGraph(
  graph: Graph,
  vertices: readonly Place[] = unnamed(graph.n),
): Problem {
  return assemble(vertices, vertices, { kind: 'graph', graph });
}
