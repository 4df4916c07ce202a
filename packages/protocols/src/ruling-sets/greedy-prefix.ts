// After Ghaffari, Gouleakis, Konrad, Mitrović and Rubinfeld (2018): the MIS that sequential greedy
// finds in a random order, gathered a prefix of that order at a time.
import { assign, type Board, message } from '@roundtable/core';
import { createGather, type GraphContext } from '../gather/gather.js';
import { type NodeSet, nodeSet } from '../neighbourhood.js';
import { defineRulingSet, type RulingSet } from './define.js';
import { countIteration, type Iterating, noteIteration } from './iterations.js';
import { broadcastKey, earlierNeighbours, keys } from './keys.js';
import { CHOSEN, COVERED } from './part.js';
import { roster } from './roster.js';

const earlier = message('earlier', ['neighbours']);

function broadcastEarlier({ context }: { context: GraphContext }): void {
  const { node } = context;
  node.broadcast(earlier, { neighbours: earlierNeighbours(context, node.read(roster).live) });
}

/** The longest prefix of the live nodes, in key order, that spans at most 2n edges. */
function prefix(board: Board): NodeSet {
  const { from, neighbours } = board.heard(earlier);
  const { byRank } = board.read(keys);
  const order = [...from.keys()].sort((a, b) => byRank[from[a]] - byRank[from[b]] || a - b);
  const ranks: number[] = [];
  let edges = 0;
  for (const at of order) {
    edges += neighbours[at];
    if (edges > 2 * board.n) break;
    ranks.push(from[at]);
  }
  return nodeSet(board.n, ranks);
}

const isInPrefix = ({ node }: GraphContext): boolean => node.common(prefix)[node.rank] === 1;

const gather = createGather({ keys: (board) => board.read(keys).byRank });

export const greedyPrefix: RulingSet = defineRulingSet<Iterating>({
  name: 'greedy-prefix',
  hops: 1,
  module: import.meta.url,
  ledgers: [keys, gather.ledger],
  context: () => ({ iteration: 0 }),
  chart: {
    initial: 'draw',
    states: {
      draw: { entry: broadcastKey, on: { round: 'iteration' } },
      iteration: {
        id: 'iteration',
        entry: [assign(countIteration), noteIteration],
        initial: 'count',
        states: {
          count: { entry: broadcastEarlier, on: { round: 'gather' } },
          gather: gather.state<Iterating>(isInPrefix, [
            { guard: gather.isWinner, target: CHOSEN },
            { guard: gather.touchesWinners, target: COVERED },
            { target: '#removal' },
          ]),
          removal: { id: 'removal', on: { round: { target: '#iteration', reenter: true } } },
        },
      },
    },
  },
});
