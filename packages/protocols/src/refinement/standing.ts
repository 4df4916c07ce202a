import { type Board, message } from '@roundtable/core';
import type { Marks } from '@roundtable/metrics';

/** A client's nearest open site, its distance, the distance to the next, and the client's demand. */
export const status = message('status', ['site', 'first', 'second', 'demand']);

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
  const heard = board.heard(status);
  const [site, clients, captives] = [0, 1, 2].map(() => new Int32Array(n));
  const [first, second, demand, loss] = [0, 1, 2, 3].map(() => new Float64Array(n));
  second.fill(Number.NaN);
  let connectionCost = 0;
  for (let at = 0; at < heard.count; at++) {
    const client = heard.from[at];
    site[client] = heard.site[at];
    first[client] = heard.first[at];
    second[client] = heard.second[at];
    demand[client] = heard.demand[at];
    clients[site[client]]++;
    connectionCost += demand[client] * first[client];
    if (second[client] === Infinity) captives[site[client]]++;
    else loss[site[client]] += demand[client] * (second[client] - first[client]);
  }
  return { site, first, second, demand, clients, captives, loss, connectionCost };
}
