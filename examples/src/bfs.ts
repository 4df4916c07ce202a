import { assign, defineProtocol, message } from '@roundtable/core';

const wave = message('wave');

/**
 * Hops from node 0, by flooding. A node cannot know that the wave will never come, so on a network
 * that is not connected, run it with `until: 'quiet'`.
 */
export const bfs = defineProtocol({
  name: 'bfs',
  module: import.meta.url,
  context: () => ({ hops: Infinity }),
  initial: 'waiting',
  states: {
    waiting: {
      entry: ({ context: { node } }) => node.sleep(),
      always: { guard: ({ context: { node } }) => node.rank === 0, target: 'reached' },
      on: { round: 'reached' },
    },
    reached: {
      type: 'final',
      entry: [
        assign({ hops: ({ context: { node } }) => node.round - 1 }),
        ({ context: { node } }) => node.sendAll(wave),
      ],
    },
  },
  output: ({ context }) => context.hops,
});
