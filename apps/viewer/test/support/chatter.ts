// A run with every kind of fault at a known place.
import {
  defineProtocol,
  markLinks,
  message,
  type RunOptions,
  run,
  type Trace,
} from '@roundtable/core';

export const HOSTILE = '</text><img src=x>\u0001';

const ping = message('ping', ['round']);

/** In its first rounds each node pings the next and marks that link. Then it answers. */
const chatter = defineProtocol({
  name: 'chatter',
  inputs: (rounds: number) => () => rounds,
  initial: 'talking',
  states: {
    talking: {
      entry: ({ context: { node } }) => {
        const next = (node.rank + 1) % node.n;
        node.send(next, ping, { round: node.round });
        markLinks(node, node.round > 1 ? [next] : []);
      },
      on: {
        round: [
          { guard: ({ context: { node } }) => node.round > node.input, target: HOSTILE },
          { target: 'talking', reenter: true },
        ],
      },
    },
    [HOSTILE]: { type: 'final' },
  },
  output: ({ context: { node } }) => (node.rank === 0 ? HOSTILE : 'same'),
});

export async function chatted(options: RunOptions<number>): Promise<Trace> {
  const { trace } = await run(chatter, { ...options, trace: true });
  return trace as Trace;
}

export const faulty = (): Promise<Trace> =>
  chatted({
    n: 4,
    instance: 6,
    adversary: {
      delays: [{ link: [0, 1], rounds: [1, 1], by: 2 }],
      cuts: [{ link: [0, 1], rounds: [2, 2] }],
      crashes: [{ node: 2, round: 3, reaches: [3], restarts: 5 }],
      pauses: [{ node: 3, rounds: [5, 6] }],
      stableFrom: 4,
    },
  });
