import { assign, defineProtocol, message, type Node, type RoundSummary } from '@roundtable/core';

const rumour = message('rumour');

function tellSomeone(node: Node): void {
  const { neighbours } = node;
  if (neighbours.length === 0) return;
  node.send(neighbours[Math.floor(node.random() * neighbours.length)], rumour);
}

/** No node can tell when to stop, but the caller can: those who have not heard are asleep. */
export const allHaveHeard = ({ round, awake, active }: RoundSummary): boolean =>
  round > 1 && awake >= active;

/**
 * Push gossip from node 0: who knows the rumour tells a random neighbour in every round, so a lost
 * message only costs time. A node's output is the round in which the rumour was sent to it.
 */
export const gossip = defineProtocol({
  name: 'gossip',
  module: import.meta.url,
  context: () => ({ heardIn: Infinity }),
  initial: 'ignorant',
  states: {
    ignorant: {
      entry: ({ context: { node } }) => node.sleep(),
      always: { guard: ({ context: { node } }) => node.rank === 0, target: 'telling' },
      on: { round: 'telling' },
    },
    telling: {
      entry: [
        assign({ heardIn: ({ context: { node } }) => node.round - 1 }),
        ({ context: { node } }) => {
          tellSomeone(node);
          node.takeDuty(tellSomeone);
        },
      ],
    },
  },
  output: ({ context }) => context.heardIn,
});
