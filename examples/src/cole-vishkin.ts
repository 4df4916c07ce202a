import { assign, defineProtocol, message, type Node } from '@roundtable/core';

/** Its input is its parent, or -1 at a root. */
type Vertex = Node<number>;

const paint = message('paint', ['colour']);

/** The rounds that take n colours down to six: about log* n. */
function reductions(n: number): number {
  return n <= 6 ? 0 : 1 + reductions(2 * Math.ceil(Math.log2(n)));
}

function parentColour(node: Vertex): number | undefined {
  return [...node.mail(paint)].find(({ from }) => from === node.input)?.colour;
}

/** The lowest bit in which a colour differs from the parent's, and its value there. */
function reduced(colour: number, parent = colour ^ 1): number {
  const differing = colour ^ parent;
  const bit = 31 - Math.clz32(differing & -differing);
  return 2 * bit + ((colour >> bit) & 1);
}

const freeOf = (taken: readonly number[]): number =>
  [0, 1, 2].findIndex((colour) => !taken.includes(colour));

/**
 * Three colours for a rooted forest or an oriented ring, in log* n + O(1) rounds. The instance is
 * each node's parent, and the network has an edge for each.
 */
export const coleVishkin = defineProtocol({
  name: 'cole-vishkin',
  module: import.meta.url,
  inputs: (parents: readonly number[]) => (rank) => parents[rank],
  context: (node: Vertex) => ({ colour: node.rank, highest: 5 }),
  guards: {
    hasSix: ({ context: { node } }) => node.round > reductions(node.n),
    hasThree: ({ context }) => context.highest === 2,
  },
  actions: {
    show: ({ context: { node, colour } }) => node.sendAll(paint, { colour }),
    reduce: assign({
      colour: ({ context }) => reduced(context.colour, parentColour(context.node)),
    }),
    // Siblings then share a colour, so a node sees two at the most.
    shiftDown: assign({
      colour: ({ context }) => parentColour(context.node) ?? freeOf([context.colour]),
    }),
    dropHighest: assign(({ context: { node, colour, highest } }) => ({
      colour: colour === highest ? freeOf([...node.mail(paint).colour]) : colour,
      highest: highest - 1,
    })),
  },
  initial: 'choosing',
  states: {
    choosing: {
      always: [
        { guard: 'hasThree', target: 'coloured' },
        { guard: 'hasSix', target: 'shifting' },
        { target: 'reducing' },
      ],
    },
    reducing: { entry: 'show', on: { round: { target: 'choosing', actions: 'reduce' } } },
    shifting: { entry: 'show', on: { round: { target: 'dropping', actions: 'shiftDown' } } },
    dropping: { entry: 'show', on: { round: { target: 'choosing', actions: 'dropHighest' } } },
    coloured: { type: 'final' },
  },
  output: ({ context }) => context.colour,
});
