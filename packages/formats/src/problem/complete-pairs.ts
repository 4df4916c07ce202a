// What people leave out of a list of pairs among one set of places: the zeros, and the way back.

import type { PairDistances } from '@roundtable/metrics';
import { isName, twinsOf } from '../roles/ids.js';
import type { Table } from '../roles/table.js';
import { quote, quoteSome } from '../wording.js';
import type { Draft } from './draft.js';

export type PairDraft = Draft & { readonly distances: PairDistances };

/** Adds the way back to a table that lists each two places once, and each place's 0 to itself. */
export function completePairs(table: Table, listed: PairDraft): Draft {
  const shared = twinsOf(listed.clients.ids, listed.sites.ids);
  if (shared.every((client) => client < 0)) return listed;
  const draft = bothWays(table, listed, shared);
  const { clients, sites, distances } = draft;
  const twins = draft === listed ? shared : [...sites.ids.keys()];
  const hasOwn = new Set(
    distances.sites.filter((site, pair) => twins[site] === distances.clients[pair]),
  );
  const lacksDiagonal = hasOwn.size === 0;
  const lacking = [...twins.keys()].filter((site) => twins[site] >= 0 && !hasOwn.has(site));
  const isOneSet = sites.ids.length === clients.ids.length && !twins.includes(-1);
  // Clients and sites may be numbered alike without being the same places.
  const added = lacking.filter(
    (site) => isName(sites.ids[site]) || (isOneSet && hasOwn.size === 0),
  );
  if (added.length === 0) {
    if (hasOwn.size === 0) {
      table.warn(
        `${quote(sites.ids[lacking[0]])} is both a client and a site, but no row joins a place to itself, so ` +
          'none can serve itself. If they should, add those rows with distance 0.',
      );
    }
    return { ...draft, lacksDiagonal };
  }
  const names = added.map((site) => sites.ids[site]);
  table.warn(
    `no row joins ${quoteSome(names, 3)} to itself, so that distance was taken for 0, and such a place can serve itself.`,
  );
  const zeros = {
    clients: added.map((site) => twins[site]),
    sites: added,
    values: added.map(() => 0),
  };
  return { ...draft, lacksDiagonal, distances: withPairs(distances, zeros) };
}

function bothWays(table: Table, draft: PairDraft, twins: readonly number[]): PairDraft {
  const { clients, sites, distances } = draft;
  const ids = [...clients.ids];
  const places = twins.map((client, site) => (client < 0 ? ids.push(sites.ids[site]) - 1 : client));
  const n = ids.length;
  if (n < 3 || ![n - 1, n + 1].includes((2 * distances.values.length) / n)) return draft;
  const forth = { ...distances, sites: distances.sites.map((site) => places[site]) };
  const isTrip = (_: number, pair: number): boolean => forth.clients[pair] !== forth.sites[pair];
  const back = {
    clients: forth.sites.filter(isTrip),
    sites: forth.clients.filter(isTrip),
    values: forth.values.filter(isTrip),
  };
  const seen = new Uint8Array(n * n);
  const isOnce = back.clients.every(
    (a, pair) => seen[Math.min(a, back.sites[pair]) * n + Math.max(a, back.sites[pair])]++ === 0,
  );
  if (!isOnce || 2 * back.values.length !== n * (n - 1)) return draft;
  if ([clients, sites].some(({ amounts }) => Object.keys(amounts).length > 0)) {
    table.warn(
      'each two places are listed one way only, so the way back has no route. If it has, add those rows.',
    );
    return draft;
  }
  table.warn('each two places are listed once, so each distance was taken for both ways.');
  return {
    ...draft,
    clients: { ids, amounts: {} },
    sites: { ids, amounts: {} },
    distances: withPairs(forth, back),
  };
}

function withPairs(
  pairs: PairDistances,
  more: Record<'clients' | 'sites' | 'values', ArrayLike<number>>,
): PairDistances {
  const size = pairs.values.length + more.values.length;
  const all = {
    clients: new Int32Array(size),
    sites: new Int32Array(size),
    values: new Float64Array(size),
  };
  for (const column of ['clients', 'sites', 'values'] as const) {
    all[column].set(pairs[column]);
    all[column].set(more[column], pairs.values.length);
  }
  return { kind: 'pairs', ...all };
}
