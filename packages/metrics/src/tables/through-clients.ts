import type { Metric } from '../metric.js';
import { type Entries, listedRow } from './listed-row.js';
import type { Table } from './table.js';

/** Distances between sites where a table gives none: the shortest path through one client. */
export function throughClients(table: Table, sites: number): Metric {
  const shortest = new Float64Array(sites).fill(Infinity);

  const entriesWithin = (site: number, limit: number): Entries => {
    const clients = table.ofSite(site);
    const reached = [site];
    shortest[site] = 0;
    for (let at = 0; at < clients.distances.length; at++) {
      const firstLeg = clients.distances[at];
      if (firstLeg > limit) continue;
      const { ranks, distances } = table.ofClient((clients.ranks?.[at] ?? at) - sites);
      for (let next = 0; next < distances.length; next++) {
        const other = ranks ? ranks[next] : next;
        const path = firstLeg + distances[next];
        if (path > limit || path >= shortest[other]) continue;
        if (shortest[other] === Infinity) reached.push(other);
        shortest[other] = path;
      }
    }
    const ranks = Int32Array.from(reached).sort();
    const distances = Float64Array.from(ranks, (other) => shortest[other]);
    for (const other of ranks) shortest[other] = Infinity;
    return { ranks, distances };
  };

  return {
    row(site, horizon) {
      let known: { limit: number; entries: Entries } | undefined;
      return listedRow((limit) => {
        if (!known || known.limit < limit) known = { limit, entries: entriesWithin(site, limit) };
        return known.entries;
      }, horizon);
    },
  };
}
