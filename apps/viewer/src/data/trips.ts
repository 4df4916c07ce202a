import type { Result } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';

/** A plan, or today's sites. */
export type Service = Pick<Result, 'open' | 'assignments' | 'unserved'>;

/** A client's demand, or a part of it, and where that goes. */
export interface Trip {
  readonly client: number;
  /** An index into `open`. Its length stands for no site, and the distance is then NaN. */
  readonly site: number;
  readonly distance: number;
  readonly share: number;
}

/** Shares that fall short of 1 by less are the rounding of their sum. */
const LEAST_SHARE = 1e-9;

function mismatch(detail: string): never {
  throw new Error(`The result is not one of this problem: ${detail}.`);
}

export function indexer(ids: readonly string[], role: string): (id: string) => number {
  const indexes = new Map(ids.map((id, index) => [id, index]));
  return (id) => indexes.get(id) ?? mismatch(`"${id}" is not ${role}`);
}

/** First the largest trip of each client, in their order, then the other trips of split clients. */
export function tripsOf({ clients }: Problem, { open, assignments, unserved }: Service): Trip[] {
  const openIndex = indexer(open, 'an open site');
  const largest: Trip[] = [];
  const others: Trip[] = [];
  let next = 0;
  let assigned = 0;
  for (const [client, id] of clients.ids.entries()) {
    const own: Trip[] = [];
    for (; assignments[next]?.client === id; next++) {
      const { site, distance, share = 1 } = assignments[next];
      own.push({ client, site: openIndex(site), distance, share });
    }
    if (own.length > 0) assigned++;
    own.sort((a, b) => b.share - a.share);
    const share = own.reduce((rest, trip) => rest - trip.share, 1);
    if (share > LEAST_SHARE) own.push({ client, site: open.length, distance: Number.NaN, share });
    largest.push(own[0]);
    others.push(...own.slice(1));
  }
  const expected = clients.ids.length - (unserved?.length ?? 0);
  if (assigned !== expected) mismatch(`it assigns ${assigned} clients, not ${expected}`);
  if (next < assignments.length) mismatch(`"${assignments[next].client}" is not a client`);
  return largest.concat(others);
}
