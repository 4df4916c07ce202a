// The trivial protocol with its loop as a duty: every node broadcasts a word in every round.
import { type Board, defineProtocol, message, type Node, run } from '@roundtable/core';

const [n, rounds] = [Number(process.argv[2]), Number(process.argv[3])];
const beat = message('beat', ['seen']);
const broadcastRound = (node: Node): void => node.broadcast(beat, { seen: node.round });
const isOver = (board: Board): boolean => board.round > rounds;

const counter = defineProtocol({
  name: 'counter',
  initial: 'counting',
  states: {
    counting: {
      entry: ({ context: { node } }) => {
        broadcastRound(node);
        node.takeDuty(broadcastRound, isOver);
      },
      on: { round: 'done' },
    },
    done: { type: 'final' },
  },
});
const { words } = await run(counter, { n });
if (words !== rounds * n * (n - 1)) throw new Error(`${words} words were sent.`);
