import type { PairDistances } from '../problem.js';
import type { Entries } from './listed-row.js';

/** Client-to-site distances, readable from either side. Entries are labelled by rank. */
export interface Table {
  ofClient(client: number): Entries;
  ofSite(site: number): Entries;
}

export function matrixTable(values: Float64Array, sites: number, firstClient: number): Table {
  const clients = values.length / sites;
  const clientRanks = Int32Array.from({ length: clients }, (_, client) => firstClient + client);
  let columns: Float64Array | undefined;
  return {
    ofClient: (client) => ({ distances: values.subarray(client * sites, (client + 1) * sites) }),
    ofSite(site) {
      columns ??= transposed(values, clients, sites);
      return {
        ranks: clientRanks,
        distances: columns.subarray(site * clients, (site + 1) * clients),
      };
    },
  };
}

function transposed(values: Float64Array, rows: number, columns: number): Float64Array {
  const flipped = new Float64Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      flipped[column * rows + row] = values[row * columns + column];
    }
  }
  return flipped;
}

export function pairTable(pairs: PairDistances, clients: number, sites: number): Table {
  // Each stable grouping inherits the order of the one before, which leaves the ranks ascending.
  const unordered = groupBy(pairs.sites, sites, Int32Array.from(pairs.sites.keys()));
  const byClient = groupBy(pairs.clients, clients, unordered.pairs);
  const bySite = groupBy(pairs.sites, sites, byClient.pairs);
  const reader = (groups: Groups, rankOf: (pair: number) => number): ((key: number) => Entries) => {
    const ranks = groups.pairs.map(rankOf);
    const distances = new Float64Array(ranks.length).map((_, at) => pairs.values[groups.pairs[at]]);
    const { starts } = groups;
    return (key) => ({
      ranks: ranks.subarray(starts[key], starts[key + 1]),
      distances: distances.subarray(starts[key], starts[key + 1]),
    });
  };
  return {
    ofClient: reader(byClient, (pair) => pairs.sites[pair]),
    ofSite: reader(bySite, (pair) => sites + pairs.clients[pair]),
  };
}

interface Groups {
  readonly starts: Int32Array;
  readonly pairs: Int32Array;
}

function groupBy(keys: Int32Array, keyCount: number, order: Int32Array): Groups {
  const starts = new Int32Array(keyCount + 1);
  for (const key of keys) starts[key + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const pairs = new Int32Array(order.length);
  for (const pair of order) pairs[next[keys[pair]]++] = pair;
  return { starts, pairs };
}
