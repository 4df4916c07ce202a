import { type Board, defineProtocol, message } from '@roundtable/core';

const ticket = message('ticket', ['number']);

// Everyone hears the same tickets, so everyone names the same winner. A tie goes to the lower rank.
function winner(board: Board): number {
  return [...board.heard(ticket)].reduce((a, b) => (b.number > a.number ? b : a)).from;
}

export const election = defineProtocol({
  name: 'leader-election',
  module: import.meta.url,
  initial: 'drawing',
  states: {
    drawing: {
      entry: ({ context: { node } }) => node.broadcast(ticket, { number: node.random() }),
      on: {
        round: [
          { guard: ({ context: { node } }) => node.common(winner) === node.rank, target: 'leader' },
          { target: 'follower' },
        ],
      },
    },
    leader: { type: 'final' },
    follower: { type: 'final' },
  },
  output: ({ context: { node } }) => node.common(winner),
});
