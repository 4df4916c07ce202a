// Every export is a protocol, and worker threads load them from here.
import { assign } from 'xstate';
import { defineProtocol } from '../chart/define.js';
import { message } from '../protocol/message.js';
import type { Node } from '../protocol/node.js';
import type { Protocol } from '../protocol/protocol.js';
import { fold, type Script } from './script.js';

const word = message('word', ['value']);
const parcel = message('parcel', ['a', 'b', 'c', 'd']);

function speak(node: Node<Script>, hash: number): void {
  const { rank, n, round, input } = node;
  const act = input.acts[round - 1];
  if (act === 'shout') node.broadcast(word, { value: hash });
  if (act === 'whisper') node.send((rank + round) % n, word, { value: hash });
  if (act === 'flood') {
    for (let to = 0; to < n; to++) node.send(to, parcel, { a: hash, b: to, c: rank, d: round });
  }
  if (rank < n - 1) return;
  if (act === 'throw') throw new RangeError('the script says so');
  if (act === 'breach') for (const value of [1, 2]) node.send(0, word, { value });
}

function listen(node: Node<Script>, hash: number): number {
  let folded = hash;
  for (const { from, value } of [...node.heard(word), ...node.mail(word)]) {
    folded = fold(folded, from, value);
  }
  for (const { from, a, b, c, d } of node.mail(parcel)) folded = fold(folded, from, a, b, c, d);
  return folded;
}

/** Each node folds all it hears into a hash, which any lost, repeated or misplaced message changes. */
export const scripted: Protocol<Script, number> = defineProtocol({
  name: 'roundtable-conformance',
  module: import.meta.url,
  size: (script: Script) => script.values.length,
  inputs: (script: Script) => () => script,
  context: (node) => ({ hash: fold(0, node.input.values[node.rank], node.input.ballast.at(-1)) }),
  initial: 'acting',
  states: {
    acting: {
      entry: ({ context }) => speak(context.node, context.hash),
      on: {
        round: [
          {
            guard: ({ context: { node } }) => node.round <= node.input.acts.length,
            actions: assign({ hash: ({ context }) => listen(context.node, context.hash) }),
            target: 'acting',
            reenter: true,
          },
          { target: 'done' },
        ],
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => listen(context.node, context.hash),
});
