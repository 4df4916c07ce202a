// After Luby (1986): an MIS in O(log n) rounds, two to an iteration.
import { assign } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { defineRulingSet, type RulingSet } from './define.js';
import { countIteration, type Iterating, noteIteration } from './iterations.js';
import { broadcastKey, earlierNeighbours, keys } from './keys.js';
import { CHOSEN, COVERED } from './part.js';
import { touchesChosen } from './roster.js';

const hasLeastKey = ({ context }: { context: GraphContext }): boolean =>
  earlierNeighbours(context, context.node.read(keys).holders) === 0;

export const luby: RulingSet = defineRulingSet<Iterating>({
  name: 'luby',
  hops: 1,
  module: import.meta.url,
  ledgers: [keys],
  context: () => ({ iteration: 0 }),
  chart: {
    initial: 'draw',
    states: {
      draw: {
        entry: [assign(countIteration), noteIteration, broadcastKey],
        on: { round: [{ guard: hasLeastKey, target: CHOSEN }, { target: 'listen' }] },
      },
      listen: { on: { round: [{ guard: touchesChosen, target: COVERED }, { target: 'draw' }] } },
    },
  },
});
