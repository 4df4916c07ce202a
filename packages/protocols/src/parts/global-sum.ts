import { type Board, defineProtocol, message, type Protocol } from '@roundtable/core';

const term = message('sum.term', ['value']);

const total = (board: Board): number => board.heard(term).value.reduce((a, b) => a + b, 0);

/** On the clique, every node learns the sum of all inputs in one round, added up in rank order. */
export const globalSum: Protocol<readonly number[], number, number> = defineProtocol({
  name: 'global-sum',
  module: import.meta.url,
  size: (values: readonly number[]) => values.length,
  inputs: (values: readonly number[]) => (rank) => values[rank],
  actions: {
    shareTerm: ({ context: { node } }) => node.broadcast(term, { value: node.input }),
  },
  initial: 'sharing',
  states: {
    sharing: { entry: 'shareTerm', on: { round: 'summed' } },
    summed: { type: 'final' },
  },
  output: ({ context: { node } }) => node.common(total),
});
