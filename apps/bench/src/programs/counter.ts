import { assign, defineProtocol, message, type Node, type Protocol } from '@roundtable/core';

const beat = message('beat', ['seen']);

/** The flat machine of the bare loop, with every node also broadcasting a word each round. */
export const counter: Protocol<number, undefined> = defineProtocol({
  name: 'counter',
  module: import.meta.url,
  inputs: (rounds: number) => () => rounds,
  context: (_: Node<number>) => ({ seen: 0 }),
  initial: 'counting',
  states: {
    counting: {
      entry: ({ context: { node } }) => node.broadcast(beat, { seen: 0 }),
      on: {
        round: [
          { guard: ({ context: { node, seen } }) => seen + 1 === node.input, target: 'done' },
          {
            actions: assign({
              seen: ({ context: { node, seen } }) => {
                node.broadcast(beat, { seen });
                return seen + 1;
              },
            }),
          },
        ],
      },
    },
    done: { type: 'final' },
  },
});
