import { type Board, type Ledger, message } from '@roundtable/core';
import type { Marks } from '@roundtable/metrics';

/**
 * A client's nearest open site, its distance, the distance to the next, and the client's demand.
 * It is sent only when it has changed, which after the first pass few have.
 */
export const status = message('status', ['site', 'first', 'second', 'demand']);

/** By rank. `second` is NaN at a node that has sent none. */
export const statuses: Ledger<Record<'site' | 'first' | 'second' | 'demand', Float64Array>> = {
  initial: (n) => ({
    site: new Float64Array(n),
    first: new Float64Array(n),
    second: new Float64Array(n).fill(Number.NaN),
    demand: new Float64Array(n),
  }),
  update(known, board) {
    const heard = board.heard(status);
    for (const field of status.fields) {
      const [byRank, values] = [known[field], heard[field]];
      for (let at = 0; at < heard.count; at++) byRank[heard.from[at]] = values[at];
    }
    return known;
  },
};

/** The clients' statuses by rank, and what they add up to at each open site. */
export interface Standing {
  readonly site: Int32Array;
  readonly first: Float64Array;
  /** Infinity for a client that has only one open site in reach. */
  readonly second: Marks;
  readonly demand: Float64Array;
  readonly clients: Int32Array;
  /** Clients that could go nowhere else. */
  readonly captives: Int32Array;
  /** What the other clients would pay more if the site closed. */
  readonly loss: Float64Array;
  readonly connectionCost: number;
}

export function standing(board: Board): Standing {
  const { n } = board;
  const known = board.read(statuses);
  const site = new Int32Array(known.site);
  // Copies, since the ledger changes in place and marks must not.
  const [first, second, demand] = [known.first, known.second, known.demand].map((one) =>
    one.slice(),
  );
  const [clients, captives] = [0, 1].map(() => new Int32Array(n));
  const loss = new Float64Array(n);
  let connectionCost = 0;
  for (let client = 0; client < n; client++) {
    if (Number.isNaN(second[client])) continue;
    clients[site[client]]++;
    connectionCost += demand[client] * first[client];
    if (second[client] === Infinity) captives[site[client]]++;
    else loss[site[client]] += demand[client] * (second[client] - first[client]);
  }
  return { site, first, second, demand, clients, captives, loss, connectionCost };
}
