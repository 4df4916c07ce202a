import { type Board, type Ledger, message } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import type { NodeSet } from '../neighbourhood.js';

/** Every node says once that it has decided. The ruling set is complete when all have. */
export const decided = message('decided', ['chosen']);

export interface Roster {
  /** The nodes that have not decided. */
  readonly live: NodeSet;
  readonly liveCount: number;
  /** T so far. */
  readonly chosen: NodeSet;
  /** The first round in which everyone knew that nobody is live. */
  readonly completeAt: number;
}

export const roster: Ledger<Roster> = {
  initial: (n) => ({
    live: new Uint8Array(n).fill(1),
    liveCount: n,
    chosen: new Uint8Array(n),
    completeAt: Infinity,
  }),
  update(previous, board) {
    const heard = board.heard(decided);
    if (heard.count === 0) return previous;
    const live = previous.live.slice();
    const chosen = previous.chosen.slice();
    for (let at = 0; at < heard.count; at++) {
      live[heard.from[at]] = 0;
      chosen[heard.from[at]] = heard.chosen[at];
    }
    const liveCount = previous.liveCount - heard.count;
    return { live, liveCount, chosen, completeAt: liveCount === 0 ? board.round : Infinity };
  },
};

export function isComplete(board: Board): boolean {
  return board.read(roster).liveCount === 0;
}

/** A guard: some neighbour has joined T. */
export function touchesChosen({
  context: { node, neighbours },
}: {
  context: GraphContext;
}): boolean {
  return neighbours.among(node.read(roster).chosen, 1).length > 0;
}
