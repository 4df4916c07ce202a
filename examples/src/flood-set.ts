import { assign, defineProtocol, message, type Node } from '@roundtable/core';

export interface FloodSetInstance {
  /** What each node proposes. */
  readonly values: readonly number[];
  /** To agree in spite of f crashes takes f + 1. */
  readonly rounds: number;
}

type Proposer = Node<{ value: number; rounds: number }>;

// The decision is the least of the set, so the least is all that needs flooding.
const least = message('least', ['value']);

/** Consensus under crashes: flood what you know, then decide on the least value seen. */
export const floodSet = defineProtocol({
  name: 'flood-set',
  module: import.meta.url,
  size: ({ values }: FloodSetInstance) => values.length,
  inputs:
    ({ values, rounds }: FloodSetInstance) =>
    (rank) => ({ value: values[rank], rounds }),
  context: (node: Proposer) => ({ value: node.input.value }),
  initial: 'flooding',
  states: {
    flooding: {
      entry: ({ context: { node, value } }) => node.broadcast(least, { value }),
      exit: assign({ value: ({ context: { node } }) => Math.min(...node.heard(least).value) }),
      on: {
        round: [
          { guard: ({ context: { node } }) => node.round > node.input.rounds, target: 'decided' },
          { target: 'flooding', reenter: true },
        ],
      },
    },
    decided: { type: 'final' },
  },
  output: ({ context }) => context.value,
});
