import type { Metric } from './metric.js';
import { pointMetric } from './points/point-metric.js';
import { type Distances, hasSamePoints, type PointDistances } from './problem.js';
import { listedRow } from './tables/listed-row.js';
import { shortestPaths } from './tables/shortest-paths.js';
import { matrixTable, pairTable } from './tables/table.js';
import { throughClients } from './tables/through-clients.js';

/** A problem's distances by rank. Site i has rank i, and client j has rank `firstClient + j`. */
export interface Space {
  readonly n: number;
  readonly firstClient: number;
  /** From a client to the sites. */
  readonly toSites: Metric;
  /** From a site to the clients. The same values as `toSites`, read from the other end. */
  readonly toClients: Metric;
  /** Symmetric, unless the problem is an asymmetric matrix of one set of points. */
  readonly betweenSites: Metric;
}

/** Indexing is the costly part, and a solver and its in-thread hosts ask for the same space. */
const spaces = new WeakMap<Distances, Space>();

export function spaceOf(distances: Distances, clients: number, sites: number): Space {
  const space = spaces.get(distances) ?? buildSpace(distances, clients, sites);
  spaces.set(distances, space);
  return space;
}

function buildSpace(distances: Distances, clients: number, sites: number): Space {
  const firstClient = hasSamePoints(distances) ? 0 : sites;
  const n = firstClient + clients;
  if (distances.kind === 'points') {
    const metric = pointMetric(byRank(distances), distances.dimension, distances.geometry);
    return { n, firstClient, toSites: metric, toClients: metric, betweenSites: metric };
  }
  const table =
    distances.kind === 'pairs'
      ? pairTable(distances, clients, sites)
      : matrixTable(
          distances.kind === 'graph' ? shortestPaths(distances.graph) : distances.values,
          sites,
          firstClient,
        );
  const toSites: Metric = {
    row: (rank, horizon) => listedRow(table.ofClient(rank - firstClient), horizon),
  };
  return {
    n,
    firstClient,
    toSites,
    toClients: { row: (rank, horizon) => listedRow(table.ofSite(rank), horizon) },
    betweenSites: firstClient === 0 ? toSites : throughClients(table, sites),
  };
}

function byRank({ clients, sites }: PointDistances): Float64Array {
  if (!sites) return clients;
  const coordinates = new Float64Array(sites.length + clients.length);
  coordinates.set(sites);
  coordinates.set(clients, sites.length);
  return coordinates;
}

/** Whether the two ends of every link agree on its length. */
export function isSymmetric(distances: Distances): boolean {
  if (distances.kind !== 'matrix' || !distances.samePoints) return true;
  const { values } = distances;
  const n = Math.sqrt(values.length);
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < row; column++) {
      if (values[row * n + column] !== values[column * n + row]) return false;
    }
  }
  return true;
}
