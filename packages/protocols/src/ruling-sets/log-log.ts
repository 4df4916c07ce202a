// After the paper's full version (arXiv 1308.2473): a 2-ruling set in expected O(log log n) rounds.
import { assign } from '@roundtable/core';
import { createGather, type GraphContext } from '../gather/gather.js';
import { broadcastDegree, census } from './census.js';
import { defineRulingSet, type RulingSet } from './define.js';
import { countIteration, type Iterating, noteIteration } from './iterations.js';
import { CHOSEN, COVERED } from './part.js';

type Scope = { context: GraphContext };

const isDense = ({ context: { node } }: Scope): boolean => node.common(census).edges > 2 * node.n;

const isSampled = ({ node }: GraphContext): boolean =>
  node.random() < Math.sqrt(node.n / node.common(census).edges);

const gather = createGather({ edgeLimit: (n) => 4 * n });
const toChosen = { guard: gather.isWinner, target: CHOSEN };

export const logLog: RulingSet = defineRulingSet<Iterating>({
  name: 'log-log',
  hops: 2,
  module: import.meta.url,
  ledgers: [gather.ledger],
  context: () => ({ iteration: 0 }),
  chart: {
    initial: 'census',
    states: {
      census: {
        id: 'census',
        entry: broadcastDegree,
        on: { round: [{ guard: isDense, target: 'iteration' }, { target: 'remainder' }] },
      },
      iteration: {
        entry: [assign(countIteration), noteIteration],
        initial: 'gather',
        states: {
          gather: gather.state<Iterating>(isSampled, [
            toChosen,
            { guard: gather.touchesMembers, target: COVERED },
            { target: '#removal' },
          ]),
          removal: { id: 'removal', on: { round: '#census' } },
        },
      },
      remainder: gather.state(() => true, [toChosen, { target: COVERED }]),
    },
  },
});
