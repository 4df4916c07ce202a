import { type Ledger, message } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { type NodeSet, nodeSet } from '../neighbourhood.js';

const key = message('key', ['key']);

export interface Keys {
  readonly holders: NodeSet;
  readonly byRank: Readonly<Float64Array>;
}

export function broadcastKey({ context: { node } }: { context: GraphContext }): void {
  node.broadcast(key, { key: node.random() });
}

/** The random keys of the latest round in which any were drawn. */
export const keys: Ledger<Keys> = {
  initial: (n) => ({ holders: new Uint8Array(n), byRank: new Float64Array(n) }),
  update(previous, board) {
    const heard = board.heard(key);
    if (heard.count === 0) return previous;
    const byRank = new Float64Array(board.n);
    for (let at = 0; at < heard.count; at++) byRank[heard.from[at]] = heard.key[at];
    return { holders: nodeSet(board.n, heard.from), byRank };
  },
};

/** How many of a node's neighbours in `set` come before it: by key, then by rank. */
export function earlierNeighbours({ node, neighbours }: GraphContext, set: NodeSet): number {
  const { byRank } = node.read(keys);
  const { rank } = node;
  let count = 0;
  for (const other of neighbours.among(set)) {
    if ((byRank[other] - byRank[rank] || other - rank) < 0) count++;
  }
  return count;
}
