import { searchedSpace } from './graphs/graph-space.js';
import type { Metric, Space } from './metric.js';
import { pointMetric } from './points/point-metric.js';
import { type Distances, hasSamePoints, limits, type PointDistances } from './problem.js';
import { listedRow } from './tables/listed-row.js';
import { pathTable } from './tables/shortest-paths.js';
import { matrixTable, pairTable, type Table } from './tables/table.js';
import { throughClients } from './tables/through-clients.js';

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
  if (distances.kind === 'graph' && clients * sites > limits.graphVertices ** 2) {
    return searchedSpace(distances);
  }
  const table =
    distances.kind === 'pairs'
      ? pairTable(distances, clients, sites)
      : matrixTable(
          distances.kind === 'graph' ? pathTable(distances) : distances.values,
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
    betweenSites:
      firstClient > 0
        ? throughClients(table, sites)
        : distances.kind === 'graph' && distances.isDirected
          ? shorterWay(table, sites)
          : toSites,
  };
}

/** Between two places of a square table, the shorter of there and back. */
function shorterWay(table: Table, n: number): Metric {
  const values = new Float64Array(n * n);
  for (let site = 0; site < n; site++) {
    const [there, back] = [table.ofClient(site).distances, table.ofSite(site).distances];
    for (let at = 0; at < n; at++) values[site * n + at] = Math.min(there[at], back[at]);
  }
  const shorter = matrixTable(values, n, 0);
  return { row: (site, horizon) => listedRow(shorter.ofClient(site), horizon) };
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
  if (distances.kind === 'graph') return !distances.isDirected;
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
